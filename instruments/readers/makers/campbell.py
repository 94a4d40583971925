"""Campbell Scientific's TOA5: the station, then names, units and processing, then the records."""

import re

from budgets.engine import Refusal
from budgets.engine.messages import _
from instruments.readers.makers.grid import OPENING, Grid, Options, blank, body, names_at, typed
from instruments.readers.makers.values import unit_of
from instruments.readers.table import Table

MARK = re.compile(r'^\s*"?TOA5\b')
# −7999 is how the two-byte number format stores NAN.
BAD = {"NAN", "NaN", "nan", "INF", "+INF", "-INF", "-7999"}


def find(grid: Grid) -> int | None:
    return next((index for index, row in enumerate(grid.rows[:10]) if row[0] == "TOA5"), None)


def read(grid: Grid, start: int, options: Options) -> Table:
    if len(grid.rows) < start + 3:
        raise Refusal(_("The file has a logger's header but no whole row of readings."))
    # Somebody may have put a title above the names.
    while len(grid.rows) > start + 3 and not any(grid.rows[start + 1][1:]):
        start += 1
    names = names_at(grid, start + 1)
    # The rows of units and processing may be wholly empty, and then are not in the grid.
    first = start + 2
    while first < min(start + 4, len(grid.rows)) and not OPENING.match(grid.rows[first][0]):
        first += 1
    has_units = first == start + 4 or (
        first == start + 3 and grid.lines[start + 2] == grid.lines[start + 1] + 1
    )
    written = (grid.rows[start + 2] if has_units else []) + [""] * len(names)
    units = ["" if unit in ("TS", "RN") else unit_of(unit) for unit in written[: len(names)]]
    rows, warnings = body(grid, first, names, len(names))
    warnings += blank(rows, names, BAD.__contains__)
    table = typed(rows, names, units, options)
    for column in table.columns:
        # The time of a maximum is given the unit of the maximum.
        if column.kind == "time":
            column.unit = ""
    table.warnings += warnings
    return table
