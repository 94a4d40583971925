"""Readings that deserve a second look. A flag only tells: the reading is kept, and counts."""

from collections.abc import Sequence
from decimal import Decimal
from statistics import median_low

from django.utils.translation import gettext as _

from budgets.assembly.instrument import resolution
from budgets.assembly.procedure import Item
from budgets.assembly.scope import Value
from budgets.assembly.session_data import Lacking, Range
from budgets.engine.outliers import outliers
from budgets.engine.units import scale
from instruments.bench.spread import Counted, places_of
from instruments.sessions.nominal import columns_at_nominal, is_far


def _indication(item: Item) -> str:
    source = item.inputs.get(item.calibrates.indication) if item.calibrates else None
    return source.column if source else ""


def _step(item: Item, name: str, ranges: Sequence[Range], nominal: float, reference: float) -> float:
    """The instrument's resolution in the column's unit; 0 if unknown, or if another instrument is read."""
    if name != _indication(item):
        return 0
    unit = item.columns[name].unit
    at_nominal = name in columns_at_nominal(item)
    value = nominal * scale(item.points.unit, unit) if at_nominal else reference
    try:
        step, step_unit = resolution(ranges, value, unit, item)
    except Lacking:
        return 0
    return step * scale(step_unit, unit)


def flags(
    item: Item,
    readings: Counted,
    nominal: float,
    nominals: Sequence[float],
    ranges: Sequence[Range],
    used: Value | None = None,
) -> dict[str, str]:
    """The words for each flagged cell, by its name in the grid. `used` is the budget's resolution."""
    found: dict[str, list[str]] = {}
    at_nominal = columns_at_nominal(item)
    for name, texts in readings.items():
        rows, values = list(texts), [float(text) for text in texts.values()]
        step = _step(item, name, ranges, nominal, median_low(values))
        if used and name == _indication(item):
            step = used.number * scale(used.unit, item.columns[name].unit)
        marks = [(_("Far from the other readings."), [rows[index] for index in outliers(values, step)])]
        if name in at_nominal:
            factor = scale(item.columns[name].unit, item.points.unit)
            far = [row for row, text in texts.items() if is_far(float(text) * factor, nominal, nominals)]
            marks.append((_("Far from the nominal value."), far))
        if step:
            shown = places_of(format(Decimal(f"{step:.12g}").normalize(), "f"))
            long = [row for row, text in texts.items() if places_of(text) > shown]
            marks.append((_("More digits than the instrument shows."), long))
        for words, marked in marks:
            for row in marked:
                found.setdefault(f"{row}:{name}", []).append(words)
    return {cell: " ".join(words) for cell, words in found.items()}
