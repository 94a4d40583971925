"""The cells of one point, as the bench shows and posts them."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.http import QueryDict
from django.utils.translation import gettext as _

from budgets.assembly.procedure import MOST_READINGS, Column
from instruments.models import Point, Reading
from instruments.sessions.readings import Cell, Entry, takes_column


@dataclass(frozen=True)
class GridCell:
    column: str
    label: str
    row: int
    reading: Reading | None
    typed: str | None = None  # what was refused, shown again in place of what is stored
    fault: str = ""
    hint: str = ""
    flag: str = ""

    @property
    def name(self) -> str:
        return f"{self.row}:{self.column}"

    @property
    def stored(self) -> str:
        return self.reading.text if self.reading else ""

    @property
    def shown(self) -> str:
        return self.stored if self.typed is None else self.typed

    @property
    def note(self) -> str:
        return self.flag if self.stored else self.hint


@dataclass(frozen=True)
class Grid:
    heads: list[tuple[str, Column]]
    rows: list[list[GridCell | None]]
    notes: dict[str, Mapping[str, str]]  # the hints and flags, for the script
    most_rows: int = MOST_READINGS

    @property
    def left_out(self) -> str:
        cells = (cell for row in self.rows for cell in row if cell)
        return " ".join(cell.name for cell in cells if cell.reading and cell.reading.left_out_because)


def posted_entries(point: Point, posted: QueryDict) -> list[Entry]:
    """Only the cells that were changed on screen, so that a colleague's work in the others stands."""
    entries = []
    left_out = str(posted["left_out"]).split() if "left_out" in posted else None
    for name, text in posted.items():
        prefix, _colon, cell = name.partition(":")
        row, _colon, column = cell.partition(":")
        was = str(posted.get(f"was:{cell}", ""))
        if prefix == "cell" and row.isdecimal() and len(row) < 9 and text != was:
            was_left_out = None if left_out is None else cell in left_out
            entries.append(Entry(point.pk, column, int(row), str(text), was, was_left_out=was_left_out))
    return entries


def overtaken(point: Point, posted: QueryDict) -> list[str]:
    """A warning for each cell that was posted as it was shown, but holds something else by now.

    A plain form cannot tell a cell that was left alone from one in which the same number was typed again.
    """
    warnings = []
    for reading in point.readings.select_related("entered_by"):
        name = f"{reading.row}:{reading.column}"
        was = posted.get(f"was:{name}")
        if was and was != reading.text and posted.get(f"cell:{name}") == was:
            warning = _(
                "%(person)s has meanwhile changed %(cell)s from %(old)s to %(new)s, and that change stands. "
                "If you meant to enter %(old)s, type it again."
            )
            cell = f"{point.definition.columns[reading.column].label} [{reading.row}]"
            new = reading.text or _("(empty)")
            warnings.append(warning % {"person": reading.entered_by, "cell": cell, "old": was, "new": new})
    return warnings


def build_grid(
    point: Point, refused: Mapping[Cell, tuple[str, str]], hints: Mapping[str, str], flags: Mapping[str, str]
) -> Grid:
    """`refused` holds the typed text and the reason for each cell that could not be saved."""
    columns = {name: column for name, column in point.definition.columns.items() if takes_column(point, name)}
    readings = {(reading.column, reading.row): reading for reading in point.readings.all()}
    lengths = {name: column.readings for name, column in columns.items()}
    filled = [(column, row) for (column, row), reading in readings.items() if reading.text]
    for column, row in [*filled, *((column, row) for _point, column, row in refused)]:
        if column in lengths:
            # A column of repeats that is full offers one cell more.
            spare = columns[column].readings > 1 and point.session.is_open
            lengths[column] = min(max(lengths[column], row + spare), MOST_READINGS)

    def cell(name: str, row: int) -> GridCell | None:
        if row > lengths[name]:
            return None
        typed, fault = refused.get((point.pk, name, row), (None, ""))
        hint, flag = hints.get(f"{row}:{name}", ""), flags.get(f"{row}:{name}", "")
        return GridCell(name, columns[name].label, row, readings.get((name, row)), typed, fault, hint, flag)

    rows = [[cell(name, row) for name in columns] for row in range(1, max(lengths.values(), default=0) + 1)]
    return Grid(list(columns.items()), rows, {"hints": hints, "flags": flags})
