"""A program that names no columns may not know of the dates of calibration, which release 0.1.0 ignored.

So what cannot be read there is left out with a notice, and refuses nothing.
"""

from collections.abc import Mapping
from datetime import datetime

from django.utils.translation import gettext as _

from instruments.equipment.spreadsheet_import.headers import LAST, NEXT
from instruments.equipment.spreadsheet_import.layout import Offer, Sheet
from instruments.equipment.spreadsheet_import.spellings import Spellings


def _is_date(text: str) -> bool:
    try:
        datetime.fromisoformat(text)
    except ValueError:
        return False
    return True


def without_unreadable_dates(sheet: Sheet, columns: Mapping[str, int]) -> dict[str, int]:
    """The columns to use. It empties the sheet's cells that hold no date, and adds to its warnings."""
    dated = {key: at for key, at in columns.items() if key in (LAST.key, NEXT.key)}
    if not dated:
        return dict(columns)
    spellings = Spellings(sheet, dated)
    for question in spellings.remarks.questions:
        if not isinstance(question, Offer) and question.key not in sheet.answers:
            notice = _(
                "The dates of the last and the next calibration are left out until %(key)s is answered."
            )
            sheet.warnings.append(f"{question.text} {notice % {'key': question.key}}")
            return {key: at for key, at in columns.items() if key not in dated}
    for key, at in dated.items():
        column = sheet.columns[at]
        for row, text in enumerate(spellings.cells[key]):
            if text and not _is_date(text):
                notice = _("Line %(line)d: “%(text)s” under “%(column)s” is no date, and is left out.")
                sheet.warnings.append(
                    notice % {"line": sheet.lines[row], "text": text, "column": column.name}
                )
                column.values[row] = None
    return dict(columns)
