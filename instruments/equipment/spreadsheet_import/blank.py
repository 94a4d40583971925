"""An empty workbook with the heads that map by themselves."""

from io import BytesIO

from openpyxl import Workbook
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from instruments.equipment.spreadsheet_import.headers import FIELDS


def blank_workbook(subject: str) -> bytes:
    book, content = Workbook(), BytesIO()
    sheet = book.worksheets[0]
    for at, field in enumerate(FIELDS[subject], 1):
        sheet.cell(1, at, str(field.label)).font = Font(bold=True)
        column = sheet.column_dimensions[get_column_letter(at)]
        column.width = max(14, len(str(field.label)) + 3)
        # As text, or the spreadsheet turns 0042 into 42 and 0.010 into 0.01 as they are typed.
        column.number_format = "@"
    sheet.freeze_panes = "A2"
    book.save(content)
    return content.getvalue()
