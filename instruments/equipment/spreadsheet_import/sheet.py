"""A spreadsheet's rows, as text under the names of LabCal's fields."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from budgets.fields import refusal_beside
from instruments.readers import read_file
from instruments.readers.table import Cell, Table
from labcal.core.exports import inert

# Even a dry run holds SQLite's one write lock, for which everyone else waits.
MOST_ROWS = 300
MOST_COLUMNS = 100
LARGEST_FILE = 5 * 2**20


@dataclass(frozen=True)
class Row:
    line: int
    cells: Mapping[str, str]

    def __getitem__(self, key: str) -> str:
        return self.cells.get(key, "")

    def has_any(self, keys: Sequence[str]) -> bool:
        return any(self[key] for key in keys)


def read_sheet(content: bytes, name: str, answers: Mapping[str, str] | None = None) -> Table:
    with refusal_beside():
        return read_file(content, name, answers=dict(answers or {}), as_text=True)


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


def _text(cell: Cell) -> str:
    text = "" if cell is None else str(cell).strip()
    # LabCal's own exports put an apostrophe before what a spreadsheet would run.
    return text[1:] if text and inert(text[1:]) == text else text


def rows_of(table: Table, mapping: Mapping[str, int]) -> list[Row]:
    return [
        Row(line, {key: _text(table.columns[column].values[at]) for key, column in mapping.items()})
        for at, line in enumerate(table.lines)
    ]
