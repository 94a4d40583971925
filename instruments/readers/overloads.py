"""Values beyond a meter's range. They are missing, and a warning names each."""

from typing import cast

from budgets.engine.messages import _
from instruments.readers import number_columns
from instruments.readers.cells import is_overload
from instruments.readers.remarks import Remarks
from instruments.readers.table import Table

# SCPI's 9.9E+37, netCDF's 9.97E+36 and the largest single float, 3.4E+38, all lie above this.
LEAST = 1e30


def message() -> str:
    return _("Column “%(column)s”, line %(lines)s: “%(text)s” marks an overload, and is read as missing.")


def survey(cells: list[str]) -> tuple[number_columns.Numbers | None, list[int]]:
    """A column's numbers, however many of its cells say "OL", and the rows that do."""
    found = number_columns.survey(cells)
    words = set() if found and found.simple else set(filter(is_overload, set(cells)))
    if not words:
        return found, []
    rest = ["" if cell in words else cell for cell in cells]
    found = number_columns.survey(rest) if any(rest) else None
    return found, [row for row, cell in enumerate(cells) if found and cell in words]


def take_out(table: Table, remarks: Remarks) -> None:
    """The overloads that are written as numbers, from any reader's table."""
    for column in table.columns:
        values = cast(list[float | None], column.values)
        if column.kind != "number" or max(map(abs, filter(None, values)), default=0) < LEAST:
            continue
        rows = {row: value for row, value in enumerate(values) if value and abs(value) >= LEAST}
        lines = [table.lines[row] for row in rows]
        remarks.about(message(), lines, f"{next(iter(rows.values())):G}", column.name)
        for row in rows:
            values[row] = None
            if column.texts:
                column.texts[row] = None
