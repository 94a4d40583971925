"""Where a point lies on the instrument's scale, whatever the instrument reads there."""

from collections.abc import Mapping

from budgets.assembly import figures
from budgets.assembly.estimates import Estimates
from budgets.assembly.scope import Value
from budgets.engine.rounding import strip_noise
from budgets.engine.units import convertible, same_zero, scale

# Of the indication: what its subtraction can leave behind, in a model of many steps.
_NOISE = 1e-14


def _is_like(unit: str, other: str) -> bool:
    return convertible(unit, other) and same_zero(unit, other)


def level_of(estimates: Estimates, coefficients: Mapping[str, float], unit: str) -> Value | None:
    """The nominal value in `unit`, or else the reference value. None if both are of another dimension."""
    item = estimates.item
    if _is_like(item.points.unit, unit):
        return Value(estimates.point.nominal * scale(item.points.unit, unit), unit)
    if not item.calibrates:
        return None
    shown_in = figures.known_units(item)[item.calibrates.indication]
    if not _is_like(shown_in, unit):
        return None
    shown = estimates.at_means(item.calibrates.indication, shown_in, coefficients) * scale(shown_in, unit)
    result = estimates.at_means(item.result, item.unit, coefficients) * scale(item.unit, unit)
    reference = shown - result if item.calibrates.result == "error" else shown + result
    return Value(strip_noise(reference, _NOISE * abs(shown)), unit)
