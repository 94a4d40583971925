"""Units that are stated row by row: in the number's own cell, or in a column beside it."""

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction

from budgets.engine import Refusal
from budgets.engine.dimensions import TEMPERATURE
from budgets.engine.messages import _
from budgets.engine.refusal import excerpt
from budgets.engine.units import convertible, parse_unit
from instruments.readers.cells import bare_unit, is_missing, is_unit, split_mode
from instruments.readers.number_columns import Numbers
from instruments.readers.overloads import LEAST
from instruments.readers.remarks import Remarks
from instruments.readers.table import Column

UNIT_HEAD = re.compile(r"\b(?:units?|uom|einheit|unités?|unidad(?:es)?|ед|единиц[аы])(?![^\W\d_])|单位", re.I)
_VALUE_HEAD = re.compile(r"value|reading|result|wert|значение|показание|读数|[数量]值", re.IGNORECASE)
MOST_UNITS = 20


def stated(columns: list[Column], named: list[bool], numbers: Mapping[int, Numbers]) -> dict[int, list[str]]:
    """For each column of numbers that has them, the unit of each row."""
    found = {index: each.units for index, each in numbers.items() if each.units}
    for index, column in enumerate(columns):
        if column.kind != "text":
            continue
        headed = named[index] and bool(UNIT_HEAD.search(column.name.replace("_", " ")))
        written = {str(cell) for cell in set(column.values) if cell and not is_missing(str(cell))}
        units = {cell: bare_unit(cell).removesuffix(".") for cell in written}
        # A lone capital is more often a channel or a state, and "Unit" also heads a list of devices.
        sure = [unit for unit in units.values() if is_unit(unit) and (headed or unit not in "AKLNSW")]
        if headed:
            sure += [unit for unit in units.values() if unit in ("C", "F") and not {"A", "B"} & written]
        if not sure or (not headed and len(sure) < len(units) / 2):
            continue
        free = [at for at, each in numbers.items() if at not in found and _measures(each.cells)]
        beside = [at for at in ([index - 1, index + 1] if headed else [index - 1]) if at in free]
        valued = [at for at in free if headed and _VALUE_HEAD.search(columns[at].name)]
        before = [at for at in reversed(free) if headed and at < index]
        owners = [at for at in beside if at in valued] or valued or beside or before
        # A column that is only guessed to hold units does not overrule a head.
        if owners and (headed or not columns[owners[0]].unit):
            found[owners[0]] = [units.get(str(cell), "") for cell in column.values]
    return found


def _measures(cells: Sequence[str]) -> bool:
    """Whether a column holds more than the rows' numbers."""
    first = list(cells[:20])
    return any(cells) and all(first != [str(n + start) for n in range(len(first))] for start in (0, 1))


def apply(
    column: Column, units: list[str], lines: list[int], remarks: Remarks, keep_text: bool
) -> list[Column]:
    """Put the column on one unit. Rows that take more than a move of the point become further columns."""
    assert column.texts is not None
    rows: dict[str, list[int]] = {}
    for row, text in enumerate(column.texts):
        if text is not None:
            rows.setdefault(units[row], []).append(row)
    if len(rows) > MOST_UNITS:
        message = _("Column “%(column)s” has more than %(limit)s different units. Split the file.")
        raise Refusal(message % {"column": column.name, "limit": MOST_UNITS})
    counts = Counter({unit: len(own) for unit, own in rows.items() if unit})
    usual, mode = split_mode(counts.most_common(1)[0][0]) if counts else (column.unit, "")
    if column.unit and _shift(usual, column.unit) is None:
        column.name, column.unit = f"{column.name} ({column.unit})", ""
    if column.unit or len(counts) < 2:
        rows.pop("", None)  # the head's unit holds for them, or the only one there is
    column.unit = column.unit or usual
    further = []
    for unit, own in rows.items():
        symbol, own_mode = split_mode(unit)
        shift = _shift(symbol, column.unit) if own_mode == mode else None
        if shift == 0:
            continue
        if shift is None:
            further.append(_moved_out(column, unit, own))
            message = _(
                "Column “%(column)s”, line %(lines)s: the unit changes to “%(text)s”. "
                "These rows are in a column of their own."
            )
        else:
            for row in own:
                sign, digits, exponent = Decimal(column.texts[row] or 0).as_tuple()
                number = Decimal((sign, digits, int(exponent) + shift))
                # An overload must still be known by its size.
                if abs(float(column.texts[row] or 0)) < LEAST:
                    column.values[row], column.texts[row] = float(number), f"{number:f}"
            message = _(
                "Column “%(column)s”, line %(lines)s: the unit changes to “%(text)s”. "
                "These rows are converted to %(unit)s, in this column only."
            ).replace("%(unit)s", excerpt(column.unit).replace("%", "%%"))
        remarks.about(message, [lines[row] for row in own], unit or "—", column.name)
    for each in [] if keep_text else [column, *further]:
        each.texts = None
    return further


def _shift(source: str, target: str) -> int | None:
    """By how many places the point moves, where that is all there is to the conversion."""
    source, target = (
        re.sub(r"(?i)ohms?$", "Ω", re.sub(r"(?i)^k(?=ohm|Ω)", "k", each)) for each in (source, target)
    )
    if source == target:
        return 0
    if not (source and convertible(source, target)):
        return None
    a, b = parse_unit(source), parse_unit(target)
    if a.dimension == TEMPERATURE and a.temperature_scales != b.temperature_scales:
        return None
    shift = round(math.log10(a.factor / b.factor))
    # No meter changes its range by more, so MV beside mV is a slip of the case.
    return shift if abs(shift) <= 6 and a.factor / b.factor == Fraction(10) ** shift else None


def _moved_out(column: Column, unit: str, rows: list[int]) -> Column:
    assert column.texts is not None
    symbol, mode = split_mode(unit)
    other = Column(f"{column.name} {mode}".strip(), symbol, values=[None] * len(column.values))
    other.texts = [None] * len(column.values)
    for row in rows:
        other.values[row], other.texts[row] = column.values[row], column.texts[row]
        column.values[row] = column.texts[row] = None
    return other
