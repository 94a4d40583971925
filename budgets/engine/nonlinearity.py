"""The warning `nonlinear`: whether terms of higher order would change u_c (GUM 5.1.2, note)."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from budgets.engine.combination import Combination
from budgets.engine.components import Estimate
from budgets.engine.messages import _, figure
from budgets.engine.propagation import Propagated
from budgets.engine.refusal import Refusal
from budgets.engine.results import Caution
from budgets.engine.tape import Slopes, Tape

_TOLERANCE = 0.05
_STRAIGHT = frozenset({"+", "-", "negate", "kelvin", "celsius"})
_FEW_PRODUCTS = 2_000  # beyond this many multiplications, numpy is faster than dictionaries


class Shape(NamedTuple):
    """Where the result bends in the uncertain inputs. Steps are given by their position on the tape."""

    inputs: tuple[int, ...]  # the uncertain ones that reach the result
    bends: frozenset[int]  # none in a linear model
    steps: tuple[int, ...]  # the bends and all that leads to them
    feeding: frozenset[int]  # the slots that lead to a bend
    multilinear: bool  # and small: it bends only in products whose factors share no input


def shape_of(tape: Tape, uncertain: Sequence[bool]) -> Shape:
    # For each slot, one bit for each uncertain input that it depends on.
    sources = [1 << slot if moves else 0 for slot, moves in enumerate(uncertain)]
    sources += [0] * (len(tape.blank) - len(sources))
    for step in tape.steps:
        for argument in step.arguments:
            sources[step.slot] |= sources[argument]
    reached = {tape.outputs[-1].slot}
    bends: set[int] = set()
    feeding: set[int] = set()
    steps = []
    multilinear, work = True, 0
    for number, (slot, operation, arguments, _equation) in reversed(list(enumerate(tape.steps))):
        if slot not in reached or not sources[slot]:
            continue
        reached.update(arguments)
        name, a, b = operation.name, sources[arguments[0]], sources[arguments[-1]]
        if not (name in _STRAIGHT or (name == "*" and not (a and b)) or (name == "/" and not b)):
            bends.add(number)
            multilinear = multilinear and name == "*" and not a & b
            work += a.bit_count() * b.bit_count()
        if number in bends or slot in feeding:
            steps.append(number)
            feeding.update(arguments)
            work += sources[slot].bit_count()
    inputs = tuple(slot for slot, moves in enumerate(uncertain) if moves and slot in reached)
    small = work <= _FEW_PRODUCTS
    return Shape(inputs, frozenset(bends), tuple(steps[::-1]), frozenset(feeding), multilinear and small)


def warnings(
    tape: Tape,
    shape: Shape,
    estimates: Sequence[Estimate],
    combination: Combination | None,
    values: Sequence[float],
    slopes: Slopes,
    result: Propagated,
) -> list[Caution]:
    if not shape.bends:
        return []
    # Variances are taken relative to u_c², where they can neither overflow nor vanish.
    scale = result.u or result.noise or 1.0
    first, least = (result.u / scale) ** 2, 10 * result.noise / scale
    try:
        second, third = higher_terms(tape, shape, estimates, combination, values, slopes, result, scale)
    except (ArithmeticError, ValueError):
        second, third = math.nan, 0.0
    total = first + second + third
    if not 0 <= total < math.inf:
        return _warning(_("The model bends too sharply here for a first-order u_c to be trusted."))
    root = math.sqrt(total)
    if abs(root - first) > _TOLERANCE * first and math.sqrt(abs(second + third)) > least:
        message = _("Second-order terms would change u_c from %(first)s to about %(second)s.")
        unit = f" {tape.outputs[-1].unit.text}".rstrip()
        return _warning(
            message
            % {"first": figure(f"{result.u:.3g}") + unit, "second": figure(f"{root * scale:.3g}") + unit}
        )
    flat = [slot for slot in shape.inputs if not result.sensitivities[slot] and estimates[slot].u]
    if flat and combination:
        paired = {index for each in combination.correlations for index in (each.first, each.second)}
        flat = [slot for slot in flat if slot not in paired]
    if flat:
        # x³, or a product of three zeros, has no second-order term either.
        shift = _shift(tape, estimates, flat, values) / scale
        beyond_second = shift > max(least, len(flat) * math.sqrt(second))
        if beyond_second and math.hypot(first, shift) > (1 + _TOLERANCE) * first:
            return _warning(_("Inputs with a sensitivity of zero move the result, and u_c leaves them out."))
    return []


def higher_terms(
    tape: Tape,
    shape: Shape,
    estimates: Sequence[Estimate],
    combination: Combination | None,
    values: Sequence[float],
    slopes: Slopes,
    result: Propagated,
    scale: float,
) -> tuple[float, float]:
    """Σ ½f_ij² u_i² u_j² and Σ f_i f_ijj u_i² u_j², each over scale²."""
    factors, divisor = tape.factors, tape.outputs[-1].factor * scale
    spreads = {slot: u * factors[slot] for slot in shape.inputs if (u := estimates[slot].u)}
    if not spreads:
        return 0.0, 0.0
    if shape.multilinear and combination is None:
        return _of_products(tape, shape, spreads, slopes, result.gradient, divisor), 0.0
    from budgets.engine import second_order  # it imports numpy

    adjoints = {slot: slope / divisor for slot, slope in result.gradient.items()}
    return second_order.terms(tape, shape.steps, shape.bends, spreads, combination, values, slopes, adjoints)


def _of_products(
    tape: Tape,
    shape: Shape,
    spreads: dict[int, float],
    slopes: Slopes,
    adjoints: dict[int, float],
    divisor: float,
) -> float:
    """A multilinear model has no f_ii or f_ijj, and each product a·b adds adjoint·∇a·∇bᵀ to its Hessian."""
    nothing: dict[int, float] = {}
    gradients = {slot: {slot: u} for slot, u in spreads.items() if slot in shape.feeding}
    hessian: dict[tuple[int, int], float] = {}
    for number in shape.steps:
        slot, _operation, arguments, _equation = tape.steps[number]
        a = gradients.get(arguments[0], nothing)
        b = gradients.get(arguments[1], nothing) if len(arguments) == 2 else nothing
        if number in shape.bends:
            adjoint = adjoints[slot] / divisor
            for i, x in a.items():
                for j, y in b.items():
                    pair = (i, j) if i < j else (j, i)
                    hessian[pair] = hessian.get(pair, 0.0) + adjoint * x * y
        if slot in shape.feeding:
            by_a, by_b = slopes[number][0], slopes[number][-1]
            gradient = gradients[slot] = {}
            for i, x in a.items():
                gradient[i] = by_a * x
            for j, y in b.items():
                gradient[j] = gradient.get(j, 0.0) + by_b * y
    size = math.hypot(*hessian.values())
    return size * size


def _shift(tape: Tape, estimates: Sequence[Estimate], flat: list[int], values: Sequence[float]) -> float:
    """How far the result moves when the inputs in `flat` move by about their u, either way."""
    output, largest = tape.outputs[-1], 0.0
    for sign in (1, -1):
        moved = [each.value for each in estimates]
        for position, slot in enumerate(flat):
            # Unequal moves, or two inputs in a difference would hide each other.
            moved[slot] += sign * estimates[slot].u * (1 - position / (2 * len(flat)))
        try:
            largest = max(largest, abs(tape.run(moved)[output.slot] - values[output.slot]))
        except Refusal:
            continue
    return largest / output.factor


def _warning(finding: str) -> list[Caution]:
    return [{"code": "nonlinear", "message": finding + " " + _("Check the result by Monte Carlo.")}]
