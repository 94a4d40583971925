"""A workbook's sheet as a person sees it, for a list whose cells are names more often than numbers."""

import math
import re
from datetime import date

from instruments.readers import limits, number_formats, workbooks
from instruments.readers.appearance import Appearance, Place, appearance_of
from instruments.readers.numerals import Stored
from instruments.readers.remarks import Remarks
from instruments.readers.splitting import Grid

# From here on a spreadsheet shows a number to six digits, and saves no more of it as CSV.
_SHORTENED, _KEPT_DIGITS = 1e11, 6
_UNIT = re.compile(r"[0-9] *((?:[^\W\d_]|[°%‰])\S*)$")


class Shown(str):
    """A cell as the sheet shows it."""

    value: str  # a date in ISO, or a number as `Stored` with all its digits
    unit: str  # what the format shows after the number
    is_guessed: bool  # the file does not say how it is shown
    is_merged: bool  # it belongs to a merged cell that begins in a row above


def _shown(text: str, value: str, unit: str = "", is_guessed: bool = False) -> Shown:
    cell = Shown(text.strip())
    cell.value, cell.unit, cell.is_guessed, cell.is_merged = value, unit, is_guessed, False
    return cell


def _number(value: float, code: str, text: str | None, is_percentage: bool) -> Shown:
    number = number_formats.as_decimal(value).normalize()
    digits = Stored(f"{number.scaleb(2 * is_percentage):f}")
    shown = text or number_formats.shown_number(value, code)
    has_lost_digits = abs(value) >= 10**number_formats.DIGITS or (
        abs(value) >= _SHORTENED and len(number.as_tuple().digits) <= _KEPT_DIGITS and shown == digits
    )
    if has_lost_digits:
        shown = f"{value:.5E}"
    found = _UNIT.search((shown or "").strip())
    unit = "%" if is_percentage else found[1] if found and not found[1].startswith(("E+", "E-")) else ""
    return _shown((shown or "").strip() or digits, digits, unit, shown is None)


def _cell(value: object, place: Place, looks: Appearance) -> str:
    code, text = looks.formats.get(place, ""), looks.texts.get(place)
    if isinstance(value, str):
        return (text or (number_formats.shown_text(value, code) if code and value else value)).strip()
    plain = workbooks.cell_text(value)
    if isinstance(value, bool):
        return plain
    if isinstance(value, int | float) and math.isfinite(value):
        return _number(value, code, text, place in looks.percentages or number_formats.is_percentage(code))
    if isinstance(value, date):
        text = text or number_formats.shown_date(value, code)
    return _shown(text or plain, plain, is_guessed=not text) if plain else ""


def _carried(cell: str) -> Shown:
    copy = _shown(cell, cell)
    vars(copy).update(getattr(cell, "__dict__", {}), is_merged=True)
    return copy


def shown_sheet(data: bytes, remarks: Remarks) -> Grid:
    """A merged cell stands in each of its rows that holds anything else, in its first column."""
    sheets = workbooks.unpack(data)
    name = workbooks.sheet_name(sheets, remarks)
    looks = appearance_of(data, name)
    rows = [
        [_cell(value, (row, column), looks) for column, value in enumerate(values)]
        for row, values in enumerate(sheets[name])
    ]
    filled = [any(row) for row in rows]
    limits.check_cells(sum(max(0, min(bottom, len(rows)) - top) for (top, _left), bottom in looks.merged))
    for (top, left), bottom in looks.merged:
        if top < len(rows) and left < len(rows[top]) and rows[top][left]:
            carried = _carried(rows[top][left])
            for row in rows[top + 1 : bottom + 1]:
                row[left] = carried
    kept = [at for at, is_filled in enumerate(filled) if is_filled]
    return Grid("sheet", [tuple(rows[at]) for at in kept], [at + 1 for at in kept])
