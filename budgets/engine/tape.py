"""A compiled model: a flat list of steps over numbered slots, run forwards and differentiated backwards.

The first slots are the inputs, in coherent units. The rest are the model's literals and one for each step.
"""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import NamedTuple

from budgets.engine.formula import Equation
from budgets.engine.operations import Operation, apply
from budgets.engine.quantities import Term
from budgets.engine.refusal import Refusal
from budgets.engine.units import Unit

Slopes = list[tuple[float, ...]]

_SLOT = itemgetter(0)


class Step(NamedTuple):
    slot: int
    operation: Operation
    arguments: tuple[int, ...]
    equation: Equation


class Output(NamedTuple):
    """What one equation defines, and the unit in which it is reported."""

    equation: Equation
    slot: int
    unit: Unit
    factor: float
    terms: tuple[Term, ...]


@dataclass(frozen=True, slots=True)
class Tape:
    factors: tuple[float, ...]  # from each input's unit to the coherent one
    used: frozenset[str]  # the inputs that the model names
    blank: tuple[float, ...]  # every slot, with the literals filled in
    steps: tuple[Step, ...]
    outputs: tuple[Output, ...]  # the last is the result
    temperature_sums: tuple[tuple[Equation, tuple[Term, ...]], ...]  # those that mix scales
    sea_temperatures: tuple[tuple[Equation, int], ...]  # the slots that PSS-78 is given as t
    temperature_ratios: tuple[tuple[Equation, tuple[Term, ...], tuple[Term, ...]], ...] = ()
    turns_as_angles: tuple[Equation, ...] = ()  # those that may lack a factor of 2π

    def run(self, estimates: Sequence[float]) -> list[float]:
        """The value of every slot, from the inputs' estimates in their own units."""
        values = list(self.blank)
        values[: len(estimates)] = [x * factor for x, factor in zip(estimates, self.factors, strict=True)]
        for slot, operation, arguments, equation in self.steps:
            # Most steps are plain arithmetic on two slots. Only a failure needs `apply`, to say why.
            if len(arguments) == 2:
                try:
                    value = values[slot] = operation.value(values[arguments[0]], values[arguments[1]])
                    if math.isfinite(value):
                        continue
                except (ArithmeticError, ValueError):
                    pass
            try:
                values[slot] = apply(operation, [values[argument] for argument in arguments])
            except Refusal as refusal:
                raise equation.locate(refusal) from None
        return values

    def slopes(self, values: Sequence[float]) -> Slopes:
        """Each step's partial derivatives. One that does not exist is NaN, which a constant can bear."""
        slopes = []
        for slot, operation, arguments, _equation in self.steps:
            try:
                if len(arguments) == 2:
                    slopes.append(operation.slopes(values[slot], values[arguments[0]], values[arguments[1]]))
                else:
                    slopes.append(operation.slopes(values[slot], *[values[each] for each in arguments]))
            except ArithmeticError:
                slopes.append((math.nan,) * operation.arity)
        return slopes

    def gradient(self, slopes: Slopes, output: int) -> dict[int, float]:
        """The derivative of slot `output` by each slot that it depends on, by the chain rule in reverse."""
        gradient = {output: 1.0}
        found, steps = gradient.get, self.steps
        for number in range(bisect_right(steps, output, key=_SLOT) - 1, -1, -1):
            slot, _operation, arguments, _equation = steps[number]
            outer = found(slot)
            if outer is None:
                continue
            if len(arguments) == 2:
                (a, b), (by_a, by_b) = arguments, slopes[number]
                gradient[a] = found(a, 0.0) + outer * by_a
                gradient[b] = found(b, 0.0) + outer * by_b
            else:
                for position, partial in enumerate(slopes[number]):
                    gradient[arguments[position]] = found(arguments[position], 0.0) + outer * partial
        return gradient

    def singular_equation(self, slopes: Slopes, source: int) -> Equation:
        """The first equation in which something has no finite derivative by the slot `source`."""
        reached = {source}
        for step, partials in zip(self.steps, slopes, strict=True):
            for argument, partial in zip(step.arguments, partials, strict=True):
                if argument in reached:
                    if not math.isfinite(partial):
                        return step.equation
                    reached.add(step.slot)
        return self.outputs[-1].equation
