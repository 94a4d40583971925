"""Which of an instrument's ranges is in use at a value. docs/instruments.md states the rule."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from budgets.assembly.certified import NOISE
from budgets.assembly.procedure import Item
from budgets.assembly.session_data import Lacking, Range
from budgets.assembly.vocabulary import meaning, same_name, word
from budgets.engine.messages import _, quantity
from budgets.engine.units import convertible, same_zero, scale


@dataclass(frozen=True)
class RangeUsed:
    """A row that does not state a figure leaves it to the next narrowest, so there may be three rows."""

    index: int  # among all the instrument's ranges
    span: Range
    for_resolution: Range | None
    for_limit: Range | None
    is_outside: bool = False  # of the instrument's only range


@dataclass(frozen=True)
class _Row:
    """A range with its ends in the unit of the value."""

    index: int
    span: Range
    low: float
    high: float

    @property
    def width(self) -> float:
        return _without_noise(abs(self.high - (0 if self.span.low is None else self.low)))


def _without_noise(number: float) -> float:
    """So that 600 mV and 0.6 V are one."""
    return float(f"{number:.14g}")


def _row(index: int, span: Range, unit: str) -> _Row:
    factor = scale(span.unit, unit)
    low = -math.inf if span.low is None else span.low * factor
    return _Row(index, span, low, math.inf if span.high is None else span.high * factor)


def _is_at(end: float, value: float) -> bool:
    return math.isclose(end, value, rel_tol=NOISE)


def _holds(row: _Row, value: float) -> bool:
    return row.low <= value <= row.high or _is_at(row.low, value) or _is_at(row.high, value)


def _yields_its_end(row: _Row, other: _Row, value: float) -> bool:
    """An end that two ranges share belongs to the one nearer zero."""
    inner, outer = (row.low, other.high) if value > 0 else (row.high, other.low)
    return value != 0 and other is not row and _is_at(inner, value) and _is_at(outer, value)


def described(span: Range) -> str:
    low, high = (None if end is None else quantity(end, span.unit) for end in (span.low, span.high))
    if low and high:
        return _("%(low)s to %(high)s") % {"low": low, "high": high}
    if high:
        return _("up to %(high)s") % {"high": high}
    return _("%(low)s and above") % {"low": low} if low else _("any value")


def _is_called(span: Range, names: Sequence[str]) -> bool:
    return any(same_name(span.quantity, name) for name in names)


def candidates(ranges: Sequence[Range], unit: str, item: Item) -> dict[int, Range]:
    """By index, the ranges of the unit's dimension: those of the item's quantity, or its key, or else all."""
    fitting = {
        index: span
        for index, span in enumerate(ranges)
        if convertible(span.unit, unit) and span.only_for in ("", item.key)
    }
    for names in (item.range_names[1:], [item.key]):
        if named := {index: span for index, span in fitting.items() if _is_called(span, names)}:
            return named
    return fitting


def of_one_quantity(ranges: Sequence[Range], unit: str, item: Item) -> dict[int, Range]:
    """The candidates on the unit's temperature scale, if there are any such; never a mix of quantities."""
    found = candidates(ranges, unit, item)
    found = {index: span for index, span in found.items() if same_zero(span.unit, unit)} or found
    unnamed = [span for span in found.values() if not _is_called(span, item.range_names)]
    quantities = {meaning(span.quantity): word(span.quantity) for span in unnamed}
    if len(quantities) > 1:
        raise Lacking(
            _(
                "The instrument has ranges of several quantities that could be meant: %(quantities)s. "
                "On its record, give the ranges that are calibrated here the quantity “%(wanted)s”."
            )
            % {
                "quantities": ", ".join(quantities.values()),
                "wanted": word(item.calibrates.quantity) if item.calibrates else item.title,
            }
        )
    return found


def _step(span: Range, unit: str) -> tuple[float, ...]:
    return (_without_noise((span.resolution or 0) * scale(span.unit, unit)),)


def _limit(span: Range, unit: str) -> tuple[float, ...]:
    return _without_noise((span.error_limit or 0) * scale(span.unit, unit)), span.error_limit_percent or 0


def _narrowest_stating(
    figure_of: Callable[[Range, str], tuple[float, ...]], holding: Sequence[_Row], value: float, unit: str
) -> Range | None:
    stating = [row for row in holding if any(figure_of(row.span, unit))]
    tied = [row.span for row in stating if row.width == stating[0].width]
    if len({figure_of(span, unit) for span in tied}) > 1:
        raise Lacking(
            _(
                "%(value)s lies in equally wide ranges of the instrument, which differ in resolution or "
                "error limit: %(ranges)s. Correct its record, so that one range applies."
            )
            % {"value": quantity(value, unit), "ranges": "; ".join(map(described, tied))}
        )
    return tied[0] if tied else None


def range_at(ranges: Sequence[Range], value: float, unit: str, item: Item) -> RangeUsed | None:
    """The narrowest range that holds the value, which is never a reading of the instrument.

    None if no range has the unit's dimension. Raises Lacking where the record does not settle the choice.
    """
    found = of_one_quantity(ranges, unit, item)
    if not found:
        return None
    rows = [_row(index, span, unit) for index, span in found.items()]
    on_scale = same_zero(rows[0].span.unit, unit)
    holding = [row for row in rows if on_scale and _holds(row, value)]
    holding = [row for row in holding if not any(_yields_its_end(row, other, value) for other in holding)]
    # One range may be written as two rows with the same ends, one for each figure.
    is_only = len({(_without_noise(row.low), _without_noise(row.high)) for row in rows}) == 1
    if not holding and not is_only:
        raise Lacking(
            _("None of the instrument's ranges holds %(value)s. Its record has: %(ranges)s.")
            % {"value": quantity(value, unit), "ranges": "; ".join(map(described, found.values()))}
        )
    in_order = sorted(holding or rows, key=lambda row: row.width)
    return RangeUsed(
        in_order[0].index,
        in_order[0].span,
        for_resolution=_narrowest_stating(_step, in_order, value, unit),
        for_limit=_narrowest_stating(_limit, in_order, value, unit) if on_scale else None,
        is_outside=on_scale and not holding,
    )
