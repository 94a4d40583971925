"""Keeping the temperature scales apart. No offset is applied unasked, so a mixture must be noticed."""

import math
from collections.abc import Iterator, Sequence

from budgets.engine import water
from budgets.engine.messages import _, figure
from budgets.engine.quantities import Term, scale_of
from budgets.engine.results import Caution
from budgets.engine.tape import Output, Tape
from budgets.engine.unit_table import CELSIUS, FAHRENHEIT, KELVIN

# No correction or difference in an ordinary laboratory is this many kelvins.
_LOOKS_THERMODYNAMIC = 150.0
# Liquid helium, at 4.2 K, is the coldest bath in common use.
_CRYOGENIC = 4.0


def is_on_scale(terms: Sequence[Term], scale: str) -> bool:
    """Whether a sum of these terms can be a temperature in °C, or in K, as a function needs it."""
    scales = {term.scale for term in terms}
    if scale not in scales or FAHRENHEIT in scales:
        return False
    if scale == CELSIUS:
        return _cancel([term for term in terms if term.from_kelvin])
    return _cancel([term for term in terms if term.scale == CELSIUS])


def warnings(tape: Tape, values: Sequence[float]) -> list[Caution]:
    """The warnings `temperature_scale` and `pss78_range`, each message once."""
    found = dict.fromkeys(_scale_messages(tape, values), "temperature_scale")
    low, high = water.PSS78_TEMPERATURES
    for equation, slot in tape.sea_temperatures:
        if not low - water.SLACK <= values[slot] <= high + water.SLACK:
            message = _("%(name)s uses PSS-78 at %(t)s °C, beyond the −2 to 35 °C for which it is defined.")
            found[message % {"name": equation.name, "t": figure(f"{values[slot]:.6g}")}] = "pss78_range"
    return [{"code": code, "message": message} for message, code in found.items()]


def _scale_messages(tape: Tape, values: Sequence[float]) -> Iterator[str]:
    for equation, terms in tape.temperature_sums:
        levels = _levels(terms, values)
        if len(levels) > 1:
            yield _(
                "%(name)s adds or subtracts temperatures in %(first)s and in %(second)s. No offset was "
                "applied: give them on one scale, or convert with kelvin() or celsius()."
            ) % {"name": equation.name, "first": levels[0], "second": levels[1]}
    for equation, *pair in tape.temperature_ratios:
        first, second = (_levels(terms, values) for terms in pair)
        if len(first) == len(second) == 1 and (
            scales := [scale for scale in first + second if scale != KELVIN]
        ):
            yield _(
                "%(name)s divides one temperature by another, with a value in %(scale)s. That is right only "
                "for differences: for a ratio of temperatures, convert with kelvin()."
            ) % {"name": equation.name, "scale": max(scales)}
    for output in tape.outputs:
        levels = _levels(output.terms, values) if output.terms else []
        if len(levels) == 1 and _changes_scale(output, levels[0], values[output.slot]):
            yield _(
                "%(name)s seems to be a temperature in %(scale)s, but is reported in %(unit)s. No offset "
                "was applied, which is right only for a difference."
            ) % {"name": output.equation.name, "scale": levels[0], "unit": output.unit.text}


def _changes_scale(output: Output, scale: str, value: float) -> bool:
    small_difference = output.factor < 0.5 and abs(value) < 1  # a few mK are no reading on any scale
    # 20 °C − 0 °C is a difference, however unlike in size its terms are.
    difference = scale != KELVIN and _cancel([term for term in output.terms if term.scale == scale])
    return scale != scale_of(output.unit.temperature_scales) and not (small_difference or difference)


def _levels(terms: Sequence[Term], values: Sequence[float]) -> list[str]:
    """The scales whose zero is still in the sum: those whose terms do not make a plain difference."""
    levels = []
    for scale in (CELSIUS, KELVIN, FAHRENHEIT):
        own = [term for term in terms if term.scale == scale]
        if scale == KELVIN:
            large = [term for term in own if term.from_kelvin or values[term.slot] >= _LOOKS_THERMODYNAMIC]
            # 300 K − 77 K is a difference, though one term alone looks thermodynamic.
            cancelled = _cancel(large) or _cancel([term for term in own if values[term.slot] > _CRYOGENIC])
        else:
            # Terms far smaller than the largest are corrections to it.
            largest = max((abs(values[term.slot]) for term in own), default=0.0)
            cancelled = _cancel([term for term in own if abs(values[term.slot]) >= largest / 10])
        if not cancelled:
            levels.append(scale)
    return levels


def _cancel(terms: Sequence[Term]) -> bool:
    return math.isclose(sum(term.weight for term in terms), 0, abs_tol=1e-9)
