"""A logger's file as rows of cells, from text or from a sheet, and its readings as a table."""

import csv
import io
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from budgets.engine import Refusal
from budgets.engine.messages import _
from instruments.readers import limits
from instruments.readers.columns import build_table
from instruments.readers.makers.values import flagged, left_out
from instruments.readers.numerals import Stored
from instruments.readers.table import Table

HEAD = 400  # rows searched for a header: BenchLink first lists its channels, one to a row
# A row opens with its number or its time.
OPENING = re.compile(r"[-+]?\d|\w{3,9}[.,]? +\d|\w{3,9}, \w{3,9} \d")


@dataclass
class Options:
    answers: Mapping[str, str] | None
    keep_text: bool


@dataclass
class Grid:
    rows: list[list[str]]
    lines: list[int]
    separator: str = "sheet"


def separator_of(header: str) -> str:
    # Names may hold commas without being quoted, where something else separates them.
    bare = re.sub(r'"[^"]*"', "", header)
    return next((each for each in "\t;|" if each in bare), ",")


def from_text(text: str, separator: str, whole: bool = True) -> Grid:
    grid = Grid([], [], separator)
    cells_seen = 0
    # Line by line, so that a stray quote cannot swallow the rows below it.
    for number, line in enumerate(io.StringIO(text, newline=None), 1):
        try:
            cells = next(csv.reader([line.rstrip("\n\x1a")], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            if not whole:
                break
            raise Refusal(_("Line %(line)d cannot be split into cells.") % {"line": number}) from None
        limits.check_extent(len(grid.rows), 1)
        limits.check_cells(cells_seen := cells_seen + len(cells))
        if any(cells := [cell.strip() for cell in cells]):
            grid.rows.append(cells)
            grid.lines.append(number)
    return grid


def _text(cell: Any) -> str:
    if isinstance(cell, float):
        return Stored(repr(cell).removesuffix(".0"))
    if isinstance(cell, datetime):
        # A sheet keeps time as a fraction of a day, which is no finer than a millisecond.
        cell = min(cell, datetime.max.replace(microsecond=0, tzinfo=cell.tzinfo))
        cell += timedelta(microseconds=round(cell.microsecond, -3) - cell.microsecond)
        return str(cell.isoformat(" "))
    return "" if cell is None else str(cell).strip()


def from_sheet(rows: list[list[Any]]) -> Grid:
    grid = Grid([], [])
    for number, row in enumerate(rows, 1):
        if any(cells := [_text(cell) for cell in row]):
            grid.rows.append(cells)
            grid.lines.append(number)
    return grid


def names_at(grid: Grid, start: int) -> list[str]:
    names = list(grid.rows[start])
    while names and not names[-1]:
        names.pop()
    return names


def body(grid: Grid, first: int, names: list[str], least: int) -> tuple[Grid, list[str]]:
    """The rows of readings. One with too few or too many cells may have them under the wrong names."""
    width = len(names)
    limits.check_extent(len(grid.rows) - first, width)
    # Where the columns were moved, the time no longer opens a row.
    timed = next((at for at, name in enumerate(names) if re.match(r"Date[- ]Time|TIMESTAMP", name)), 0)
    kept, dropped = Grid([], [], grid.separator), []
    for row, line in zip(grid.rows[first:], grid.lines[first:], strict=True):
        if row[0] and row[0] == names[0] and (row[:width] != names or any(row[width:])):
            raise Refusal(_("Another log, with other columns, begins on line %(line)d.") % {"line": line})
        stamped = OPENING.match(next(filter(None, row))) or (
            1 < timed < len(row) and OPENING.match(row[timed])
        )
        if len(row) < least or any(row[width:]) or not stamped or not any(row[1:]):
            dropped.append(line)
        else:
            kept.rows.append(row[:width] + [""] * (width - len(row)))
            kept.lines.append(line)
    if not kept.rows:
        raise Refusal(_("The file has a logger's header but no whole row of readings."))
    return kept, left_out(dropped)


def blank(grid: Grid, names: list[str], bad: Callable[[str], object]) -> list[str]:
    """Empties the cells that hold a bad-value flag."""
    counts = [0] * len(names)
    for row in grid.rows:
        for index, cell in enumerate(row):
            if bad(cell):
                row[index] = ""
                counts[index] += 1
    return [warning for each in zip(names, counts, strict=True) for warning in flagged(*each)]


def typed(
    grid: Grid, names: list[str], units: list[str], options: Options, day_first: bool | None = None
) -> Table:
    return build_table(
        names,
        units,
        grid.rows,
        grid.lines,
        answers=options.answers,
        keep_text=options.keep_text,
        day_first=day_first,
        separator=grid.separator,
    )
