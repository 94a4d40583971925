"""Whether a float's sixteen digits are enough for a budget: 1 THz to the microhertz needs nineteen."""

import math
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from budgets.engine import rounding, units
from budgets.engine.cautions import Warnings
from budgets.engine.components import Estimate
from budgets.engine.decimals import is_beyond_float, parse_decimal
from budgets.engine.messages import _, figure
from budgets.engine.propagation import Propagated

# The code of the warning that the result is worthless, and not only its last digit.
DIGITS_LOST = "digits_lost"
# Of u_c. The last place of a U of two digits is never finer than this.
_NEGLIGIBLE = 0.02


def has_long_numbers(document: Any) -> bool:
    """Whether an input of a valid document, as it was written, has digits that a float drops."""
    for entry in document["inputs"].values() if isinstance(document, dict) else ():
        if not isinstance(entry, dict):
            continue
        readings = entry.get("readings")
        listed = readings if isinstance(readings, list | tuple) else ()
        for number in (entry.get("value"), entry.get("correction"), *listed):
            if type(number) is not float and isinstance(number, str | int | Decimal):
                written = parse_decimal(number) if isinstance(number, str) else str(number)
                if is_beyond_float(written):
                    return True
    return False


def _spacing(estimate: Estimate) -> float:
    """Of the floats behind an estimate. A reading can be far larger than its corrected mean."""
    source = estimate.source
    if not (source.readings or source.correction or estimate.lines):
        return 0.0
    spacing = math.ulp(max(map(abs, source.readings or [source.value or 0.0])))
    spacing += math.ulp(source.correction or 0.0)
    for line in estimate.lines:
        component = line.component
        if component.series and not component.relative:
            factor = units.scale(component.unit or source.unit or "", source.unit or "")
            spacing = max(spacing, factor * math.ulp(max(max(map(abs, each)) for each in component.series)))
    return spacing


def warnings(estimates: Sequence[Estimate], result: Propagated, unit: str, long_numbers: bool) -> Warnings:
    """The warning `rounding_error`, or where the error can exceed u_c, `digits_lost`."""
    # With no uncertainty to compare with, only digits that were written and dropped are news.
    if not (result.u or long_numbers):
        return []
    of_inputs = sum(abs(c) * _spacing(each) for c, each in zip(result.sensitivities, estimates, strict=True))
    error = max(result.noise, of_inputs) / 2  # each rounding is by half a spacing at most
    if not _NEGLIGIBLE * result.u < error < math.inf:
        return []
    code = DIGITS_LOST if error > result.u else "rounding_error"
    message = _(
        "The numbers have more digits than the calculation carries, which is about 16. Rounding can move "
        "the result by %(error)s, and u_c is %(u)s. Enter the values as differences from a nominal value."
    ) % {
        key: f"{figure(rounding.significant(number, 2))} {unit}".strip()
        for key, number in (("error", error), ("u", result.u))
    }
    return [{"code": code, "message": message}]
