"""How the inputs are drawn: alone, with their simultaneous readings, or through a copula."""

import math
from collections.abc import Sequence
from typing import Protocol

import numpy as np

from budgets.engine.components import Estimate
from budgets.engine.correlation import Correlation, groups, is_own_scatter, own_scatter
from budgets.engine.messages import _
from budgets.engine.monte_carlo.scores import draw_scores, factorise
from budgets.engine.monte_carlo.shapes import DRAW_COST, Array, Shape, draw_sum, shapes_of
from budgets.engine.refusal import excerpt
from budgets.engine.results import Caution

_CONVOLUTION_COST = 10_000_000
_JOINT_COST = 20


class Joint(Protocol):
    def draw(self, generator: np.random.Generator, size: int) -> dict[int, Array]: ...


class Simultaneous:
    """The scatter of simultaneous readings: a multivariate t (JCGM 102 5.3.2) of n − 1 degrees of freedom."""

    def __init__(self, scales: dict[int, float], correlations: Sequence[Correlation], dof: float) -> None:
        self.scales, self.dof = scales, dof
        row = {index: position for position, index in enumerate(scales)}
        matrix = np.identity(len(row))
        for a, b, r, _from_readings in correlations:
            matrix[row[a], row[b]] = matrix[row[b], row[a]] = r
        self.factor = factorise(matrix)

    def draw(self, generator: np.random.Generator, size: int) -> dict[int, Array]:
        t = draw_scores(self.factor, generator, size)
        t *= np.sqrt(self.dof / generator.chisquare(self.dof, size))
        return {index: row * scale for (index, scale), row in zip(self.scales.items(), t, strict=True)}


class Draws:
    """The inputs' deviations from their estimates, in coherent units.

    Making one is cheap, so that its cost can be refused. `join` then prepares the correlated inputs.
    """

    def __init__(
        self, estimates: Sequence[Estimate], factors: Sequence[float], correlations: Sequence[Correlation]
    ) -> None:
        self.estimates, self.factors = estimates, factors
        shapes = {index: shapes_of(each.lines, factors[index]) for index, each in enumerate(estimates)}
        self.shapes = {index: own for index, own in shapes.items() if own}
        self.correlations = [each for each in correlations if self._has_effect(each)]
        self.groups = groups(self.correlations)
        self.correlated = {index for group in self.groups for index in group}
        self.alone = {index: own for index, own in self.shapes.items() if index not in self.correlated}
        self.joints: list[Joint] = []

    @property
    def cost_per_trial(self) -> int:
        draws = sum(DRAW_COST[shape.family] * shape.terms for own in self.shapes.values() for shape in own)
        return draws + sum(len(group) * (_JOINT_COST + len(group) // 4) for group in self.groups)

    @property
    def cost_to_join(self) -> int:
        tabled = [self.shapes[index] for index in self.correlated]
        sums = sum(sum(2 * shape.terms.bit_length() - 1 for shape in own) - 1 for own in tabled)
        return _CONVOLUTION_COST * sums

    def join(self) -> list[Caution]:
        """Prepare each group of correlated inputs, and give the warnings about what will be drawn."""
        warnings = []
        for group in self.groups:
            members = set(group)
            within = [each for each in self.correlations if each.first in members]
            if all(each.from_readings for each in within):
                self._join_readings(group, within)
            else:
                warnings += self._join_stated(group, within)
        heavy = [index for index, own in self.shapes.items() if not all(each.has_variance for each in own)]
        if heavy:
            message = _(
                "A component of %(names)s has 2 degrees of freedom or fewer, so its t-distribution has no "
                "standard deviation. The Monte Carlo u and mean say nothing here: use the intervals."
            )
            warnings.append({"code": "monte_carlo_dof", "message": message % {"names": self._names(heavy)}})
        return warnings

    def together(self, generator: np.random.Generator, size: int) -> dict[int, Array]:
        """The deviations of all the correlated inputs."""
        drawn: dict[int, Array] = {}
        for joint in self.joints:
            drawn |= joint.draw(generator, size)
        for index in sorted(drawn.keys() & self.alone.keys()):
            drawn[index] += self.single(index, generator, size)
        return drawn

    def single(self, index: int, generator: np.random.Generator, size: int) -> Array:
        return draw_sum(self.alone[index], generator, size)

    def _has_effect(self, correlation: Correlation) -> bool:
        pair = correlation[:2]
        if not all(index in self.shapes for index in pair):
            return False
        if correlation.from_readings:
            return all(own_scatter(self.estimates[index]) for index in pair)
        return correlation.r != 0

    def _join_readings(self, group: list[int], correlations: list[Correlation]) -> None:
        dof = len(self.estimates[group[0]].source.readings or ()) - 1.0
        scales = {index: own_scatter(self.estimates[index]) * self.factors[index] for index in group}
        self.joints.append(Simultaneous(scales, correlations, dof))
        for index in group:
            others = [line for line in self.estimates[index].lines if not is_own_scatter(line)]
            rest = shapes_of(others, self.factors[index])
            self.shapes[index] = [Shape("t", scales[index], dof), *rest]
            if rest:
                self.alone[index] = rest

    def _join_stated(self, group: list[int], correlations: list[Correlation]) -> list[Caution]:
        from budgets.engine.monte_carlo.copula import Copula  # it needs scipy, which is slow to import

        whole = [
            each._replace(r=each.r * self._scatter_part(each.first) * self._scatter_part(each.second))
            if each.from_readings
            else each
            for each in correlations
        ]
        copula = Copula({index: self.shapes[index] for index in group}, whole)
        self.joints.append(copula)
        messages = []
        if copula.missed:
            worst, reached = max(copula.missed, key=lambda miss: abs(miss[0].r - miss[1]))
            message = _(
                "The distributions of %(names)s cannot be drawn with the correlation %(wanted)s. "
                "The Monte Carlo trials have %(reached)s."
            )
            figures = {"wanted": f"{worst.r:.4g}", "reached": f"{reached:.4g}"}
            messages.append(message % {"names": self._names(worst[:2]), **figures})
        if any(each.from_readings for each in correlations):
            message = _(
                "Stated correlations and correlations from readings both connect %(names)s. The Monte Carlo "
                "trials keep their shapes and correlations, but do not draw the readings from one "
                "multivariate t, so the intervals are approximate."
            )
            messages.append(message % {"names": self._names(group)})
        return [{"code": "monte_carlo_correlation", "message": message} for message in messages]

    def _scatter_part(self, index: int) -> float:
        """The own scatter's part of the input's standard deviation as drawn, where a t is wider than u."""
        lines = [line for line in self.estimates[index].lines if line.counted]
        widths = [
            line.u * (math.sqrt(1 + 2 / (line.dof - 2)) if line.distribution == "t" and line.dof > 2 else 1)
            for line in lines
        ]
        own = [width for line, width in zip(lines, widths, strict=True) if is_own_scatter(line)]
        return math.hypot(*own) / math.hypot(*widths)

    def _names(self, indices: Sequence[int]) -> str:
        return excerpt(", ".join(self.estimates[index].name for index in indices))
