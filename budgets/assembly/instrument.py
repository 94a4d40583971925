"""What a procedure takes from the record of the instrument under calibration."""

from collections.abc import Sequence
from decimal import Decimal

from budgets.assembly.procedure import Item
from budgets.assembly.ranges import described, of_one_quantity, range_at
from budgets.assembly.session_data import Lacking, Range
from budgets.engine import Refusal
from budgets.engine.messages import _
from budgets.engine.units import same_zero, scale


class NoResolution(Lacking):
    """The choice of range is not in doubt, but the record states no resolution for it."""


def _plain(number: str) -> str:
    return format(Decimal(number).normalize() + 0, "f")


def nominal_values(item: Item, ranges: Sequence[Range]) -> list[str]:
    points = item.points
    if not points.percent_of_range:
        return [_plain(repr(value)) for value in points.values]
    try:
        spans = of_one_quantity(ranges, points.unit, item).values()
    except Lacking as lacking:
        raise Refusal(lacking.reasons[0]) from None
    tops = [
        span.high * scale(span.unit, points.unit)
        for span in spans
        if span.high is not None and same_zero(span.unit, points.unit)
    ]
    if not tops:
        raise Refusal(
            _(
                "The points of '%(item)s' follow from the top of the instrument's range in '%(unit)s'. "
                "Record that range first."
            )
            % {"item": item.title, "unit": points.unit}
        )
    return [_plain(f"{max(tops) * percent / 100:.15g}") for percent in points.values]


def resolution(ranges: Sequence[Range], value: float, unit: str, item: Item) -> tuple[float, str]:
    """The step and its unit, in the range that holds `value`: the nominal or the reference, not a reading."""
    used = range_at(ranges, value, unit, item)
    if used and (span := used.for_resolution):
        return span.resolution or 0, span.unit
    if used and any(span.resolution for span in of_one_quantity(ranges, unit, item).values()):
        raise NoResolution(
            _("The instrument's record has no resolution for its range (%(range)s). Add it to that range.")
            % {"range": described(used.span)}
        )
    raise NoResolution(
        _("The instrument's record has no resolution in %(unit)s. Add it to the instrument's ranges.")
        % {"unit": unit or _("pure numbers")}
    )


def error_limit(
    ranges: Sequence[Range], value: float, unit: str, item: Item, at: float | None = None
) -> float | None:
    """The instrument's own limit for the indication `value`, in the result's unit.

    It is that of the range which holds `at`, the nominal or the reference; None if there is no such limit.
    """
    try:
        used = range_at(ranges, value if at is None else at, unit, item)
    except Lacking:
        return None
    if not (used and (span := used.for_limit)):
        return None
    relative = abs(value) * scale(unit, item.unit) * (span.error_limit_percent or 0) / 100
    return float(f"{(span.error_limit or 0) * scale(span.unit, item.unit) + relative:.14g}")
