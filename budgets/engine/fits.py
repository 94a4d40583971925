"""Curve fits: a fit document in; coefficients, their covariance and the residuals out."""

import math
import sys
from collections.abc import Sequence
from decimal import Decimal, localcontext
from typing import Any

from budgets.engine import seabird
from budgets.engine.fit_document import Polynomial, SeabirdConductivity, read_fit, singular
from budgets.engine.least_squares import CONTEXT, ZERO, Singular, Solution, Vector, denoised, dot, norm, solve
from budgets.engine.messages import _
from budgets.engine.refusal import Refusal
from budgets.engine.results import FitHead, FitResult


def evaluate_fit(document: object) -> FitResult:
    """The result of a fit document, ready for JSON. Raises only Refusal."""
    fit = read_fit(document)
    with localcontext(CONTEXT):
        return _polynomial(fit) if isinstance(fit, Polynomial) else _cell(fit)


def _polynomial(fit: Polynomial) -> FitResult:
    x, y, count = _decimals(fit.x), _decimals(fit.y), fit.degree + 1
    # Powers about the middle of the data are far from parallel, wherever the data lie.
    used = _without(x, fit.exclude)
    centre = (min(used) + max(used)) / 2
    rows = [_powers(each - centre, count) for each in x]
    solution = _solve(rows, y, fit.exclude, "x")
    # The binomial theorem gives each coefficient of x from those of x − centre.
    shifts = _powers(-centre, count)
    weights = [
        [math.comb(n, k) * shifts[n - k] if n >= k else ZERO for n in range(count)] for k in range(count)
    ]
    result = _result({"curve": fit.curve, "unit": ""}, solution, weights, rows, y, fit.exclude)
    if fit.at is not None:
        result["predictions"] = [
            {"value": _float(solution.value(terms)), "u": _float(norm(solution.components(terms)))}
            for terms in (_powers(each - centre, count) for each in _decimals(fit.at))
        ]
    return result


def _cell(fit: SeabirdConductivity) -> FitResult:
    rows = []
    for hertz, t in zip(_decimals(fit.frequency_hz), fit.t, strict=True):
        f = hertz * Decimal(repr(seabird.kilohertz_factor(fit.form, fit.wbotc, t)))
        # The divisor goes into the design, so that what is least is the residuals in S/m.
        divisor = Decimal(repr(seabird.divisor(fit.form, fit.ctcor * t)))
        rows.append([f**power / divisor for power in seabird.POWERS])
    y, count = _decimals(fit.conductivity), len(seabird.NAMES)
    solution = _solve(rows, y, fit.exclude, "frequency_hz")
    weights = [[Decimal(n == k) for n in range(count)] for k in range(count)]
    head: FitHead = {"curve": fit.curve, "unit": "S/m", "names": list(seabird.NAMES)}
    return _result(head, solution, weights, rows, y, fit.exclude)


def _solve(rows: Sequence[Vector], y: Vector, exclude: list[int], key: str) -> Solution:
    try:
        return solve(_without(rows, exclude), _without(y, exclude))
    except Singular:
        raise singular(key, len(rows[0])) from None


def _result(
    head: FitHead,
    solution: Solution,
    weights: Sequence[Vector],
    rows: Sequence[Vector],
    y: Vector,
    exclude: list[int],
) -> FitResult:
    """`weights` makes each reported coefficient out of the solution's."""
    components = [solution.components(each) for each in weights]
    u = [norm(each) for each in components]
    pairs = list(zip(components, u, strict=True))
    fitted = [solution.value(row) for row in rows]
    return {
        **head,  # type: ignore[typeddict-item]  # mypy would have it hold the optional predictions too
        "coefficients": [_float(solution.value(each)) for each in weights],
        "u": [_float(each) for each in u],
        "covariance": [[_float(denoised(dot(a, b), u_a * u_b)) for b, u_b in pairs] for a, u_a in pairs],
        "residual_sd": _float(solution.residual_sd),
        "dof": solution.dof,
        "fitted": [_float(each) for each in fitted],
        "residuals": [
            _float(denoised(ours - given, abs(given))) for ours, given in zip(fitted, y, strict=True)
        ],
        "excluded": sorted(exclude),
    }


def _without(rows: Sequence[Any], exclude: list[int]) -> list[Any]:
    excluded = set(exclude)
    return [row for index, row in enumerate(rows) if index not in excluded]


def _powers(base: Decimal, count: int) -> Vector:
    powers = [Decimal(1)]
    while len(powers) < count:
        powers.append(powers[-1] * base)
    return powers


def _decimals(numbers: Sequence[float]) -> Vector:
    # The shortest text of a float is the number that was typed: 0.1, not its binary neighbour.
    return [Decimal(repr(number)) for number in numbers]


def _float(number: Decimal) -> float:
    if not number:
        return 0.0
    rounded = float(number)
    if not sys.float_info.min <= abs(rounded) <= sys.float_info.max:
        raise Refusal(_("A result of the fit is too large or too small to be held. Use other units."))
    return rounded
