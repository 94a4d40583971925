"""A spreadsheet's rows, as text under the names of LabCal's fields."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from budgets.engine import Refusal
from budgets.engine.refusal import excerpt
from budgets.fields import refusal_beside
from instruments.equipment.spreadsheet_import.layout import Sheet, find_list
from instruments.equipment.spreadsheet_import.spellings import Spellings
from instruments.readers import decoding, limits, splitting, workbooks
from instruments.readers.remarks import Remarks
from instruments.readers.shown_sheet import shown_sheet
from instruments.readers.table import Table

MOST_ROWS = 30_000
MOST_COLUMNS = 100
LARGEST_FILE = 10 * 2**20


@dataclass(frozen=True)
class Row:
    line: int
    cells: Mapping[str, str]

    def __getitem__(self, key: str) -> str:
        return self.cells.get(key, "")

    def has_any(self, keys: Sequence[str]) -> bool:
        return any(self[key] for key in keys)


def read_sheet(content: bytes, name: str, answers: Mapping[str, str] | None = None) -> Sheet:
    """Every cell is the text that the file shows. What it means depends on the field that it fills."""
    remarks = Remarks(answers)
    with refusal_beside():
        try:
            sheet = find_list(_grid(content, remarks), remarks)
        except Refusal as refusal:
            raise refusal.within(excerpt(name, 100), ()) from None
    sheet.warnings, sheet.questions = remarks.warnings, remarks.questions
    return sheet


def _grid(content: bytes, remarks: Remarks) -> splitting.Grid:
    if workbooks.is_workbook(content):
        grid = shown_sheet(content, remarks)
    else:
        text = decoding.decode(content, remarks)
        limits.check_extent(text.count("\n"), 1)
        grid = splitting.split(text, remarks)
    if not grid.rows:
        raise Refusal(_("The file is empty."))
    return grid


def as_sheet(table: Table) -> Sheet:
    return table if isinstance(table, Sheet) else Sheet(**vars(table))


def check_size(table: Table) -> None:
    if not table.lines:
        raise ValidationError(_("The file has no rows below its heads."))
    if len(table.lines) > MOST_ROWS:
        raise ValidationError(
            _("The file has %(rows)d rows, and one import takes at most %(most)d. Split it into parts.")
            % {"rows": len(table.lines), "most": MOST_ROWS}
        )
    if len(table.columns) > MOST_COLUMNS:
        raise ValidationError(_("The file has more than %(most)d columns.") % {"most": MOST_COLUMNS})


def heads_of(table: Table) -> list[str]:
    return [f"{column.name}, {column.unit}" if column.unit else column.name for column in table.columns]


def rows_in(spellings: Spellings) -> list[Row]:
    columns = spellings.cells.items()
    return [
        Row(line, {key: cells[at] for key, cells in columns}) for at, line in enumerate(spellings.sheet.lines)
    ]


def rows_of(table: Table, mapping: Mapping[str, int]) -> list[Row]:
    return rows_in(Spellings(as_sheet(table), mapping))
