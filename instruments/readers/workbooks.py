"""An xlsx, xls or ods workbook to rows of cells."""

import pickle
import subprocess
import sys
from datetime import date, time, timedelta
from typing import Any

from budgets.engine import Refusal
from budgets.engine.messages import _
from instruments.readers import archives, limits, splitting, unpacker
from instruments.readers.numerals import Stored
from instruments.readers.remarks import Remarks

Sheets = dict[str, list[list[Any]]]
_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SECONDS = 120


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND))


def unpack(data: bytes) -> Sheets:
    """Every sheet from its cell A1, so that a row's place is its number."""
    if data.startswith(_ZIP):
        archives.check(data)
    # -P keeps this folder's modules from shadowing the standard library's.
    command = [sys.executable, "-P", unpacker.__file__, str(limits.CELLS)]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        raise Refusal(_("The workbook takes too long to unpack. Save the sheet as CSV.")) from None
    if done.returncode == unpacker.TOO_LARGE:
        limits.check_cells(limits.CELLS + 1)
    if done.returncode:
        raise Refusal(_("The workbook is damaged, too large when unpacked, or protected by a password."))
    sheets: Sheets = pickle.loads(done.stdout)
    return sheets


def sheet_name(sheets: Sheets, remarks: Remarks, readings: bool = False) -> str:
    """With `readings`, a sheet that has few of the numbers is not the likely choice."""
    sizes = {name: sum(cell != "" for row in rows for cell in row) for name, rows in sheets.items()}
    names = [name for name, size in sizes.items() if size]
    if not names:
        raise Refusal(_("The file is empty."))
    # A cover sheet of a line or two is not the likely choice.
    names.sort(key=lambda name: sizes[name] < 4)
    if readings:
        numbers = {
            name: sum(type(cell) in (int, float) for row in sheets[name] for cell in row) for name in names
        }
        names.sort(key=lambda name: 2 * numbers[name] < max(numbers.values()))
    name = names[0]
    if len(names) > 1:
        text = _("The workbook has several sheets: %(names)s. Which is to be read?")
        name = remarks.ask("sheet", text % {"names": ", ".join(names)}, [(name, name) for name in names])
    return name


def choose_sheet(sheets: Sheets, remarks: Remarks, readings: bool = False) -> splitting.Grid:
    """Its values with all their digits, whatever the sheet shows of them."""
    grid = splitting.Grid("sheet")
    for number, cells in enumerate(sheets[sheet_name(sheets, remarks, readings)], 1):
        if any(row := tuple(map(cell_text, cells))):
            grid.rows.append(row)
            grid.lines.append(number)
    return grid


def cell_text(cell: object) -> str:
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e15 else Stored(repr(cell))
    if isinstance(cell, date | time):
        return cell.isoformat()
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(abs(cell).total_seconds(), 60)
        clock = f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")
        return "-" + clock if cell < timedelta() else clock
    return "" if cell is None else str(cell)
