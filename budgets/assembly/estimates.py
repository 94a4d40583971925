"""The value of each input at one point, corrected, and any formula worked out from them."""

from collections.abc import Mapping, Sequence
from functools import cached_property

from budgets.assembly import standards
from budgets.assembly.certified import Certified, Reading
from budgets.assembly.observations import by_row, observe
from budgets.assembly.procedure import Derived, Input, Item
from budgets.assembly.scope import Scope, Value, needed_for, value_of, values_by_row
from budgets.assembly.session_data import Bench, Lacking, Measured
from budgets.engine.messages import _
from budgets.engine.results import BudgetResult
from budgets.engine.statistics import mean

# The results of earlier items by key: that of the item's one point, or why there is none.
Earlier = Mapping[str, BudgetResult | str]


def earlier_result(earlier: Earlier, key: str) -> BudgetResult:
    result = earlier[key]
    if isinstance(result, str):
        raise Lacking(result)
    return result


def given_value(source: Input, point: Measured, earlier: Earlier, coefficients: Mapping[str, float]) -> float:
    """The value of an input that has no readings."""
    if source.nominal:
        return point.nominal
    if source.item:
        return float(earlier_result(earlier, source.item)["value"])
    if source.coefficient in coefficients:
        return coefficients[source.coefficient]
    if source.value is None:
        raise Lacking(
            _("The instrument's record lacks the coefficient %(name)s.") % {"name": source.coefficient}
        )
    return source.value


class Estimates:
    """Raises Lacking, or the engine's Refusal. Each call takes the coefficients, as a fit renews them."""

    def __init__(
        self, item: Item, bench: Bench, points: Sequence[Measured], point: Measured, earlier: Earlier
    ):
        self.item, self.bench, self.points, self.point, self.earlier = item, bench, points, point, earlier
        roles = (
            derived.role for source in item.inputs.values() for derived in source.derived if derived.role
        )
        unfit = [found for role in dict.fromkeys(roles) if isinstance(found := bench.standards[role], str)]
        try:
            self.observed = observe(item, point, points)
        except Lacking as lacking:
            raise Lacking(*unfit, *lacking.reasons) from None
        if unfit:
            raise Lacking(*unfit)
        self.means = {name: mean(found.rows.values()) for name, found in self.observed.items()}
        self.corrections = {
            name: sum(self.certified_correction(name, each) or 0.0 for each in source.derived if each.correct)
            for name, source in item.inputs.items()
        }

    def value(self, name: str, coefficients: Mapping[str, float]) -> float:
        """Before its correction."""
        if name in self.means:
            return self.means[name]
        return given_value(self.item.inputs[name], self.point, self.earlier, coefficients)

    def uses(self, name: str, derived: Derived) -> standards.Uses:
        name = derived.at or name
        if name not in self.observed:
            steps = [[self.value(name, self.bench.coefficients)]]
        elif self.item.row_by_row and by_row(self.item, name):
            steps = [list(step.values()) for step in self.observed[name].steps]
        elif len(self.observed[name].steps) == 1:
            steps = [[self.means[name]]]
        else:
            steps = [[mean(step.values())] for step in self.observed[name].steps]
        return [
            [Reading(value, self.item.unit_of(name), derived.margin, derived.interpolate) for value in step]
            for step in steps
        ]

    def certified(self, derived: Derived) -> Certified:
        certified = self.bench.standards[derived.role]
        assert isinstance(certified, Certified)
        return certified

    def certified_correction(self, name: str, derived: Derived) -> float | None:
        certified = self.certified(derived)
        with certified.named_in_refusals():
            return standards.correction(derived, certified, self.uses(name, derived), self.item.unit_of(name))

    def _scope(self, formula: str, coefficients: Mapping[str, float], more: Scope) -> Scope:
        names = needed_for(formula, tuple(self.item.model)).names
        scope = {name: more[name] for name in names if name in more}
        for name in (name for name in names if name in self.item.inputs):
            scope[name] = Value(
                self.value(name, coefficients) + self.corrections[name], self.item.unit_of(name)
            )
        return scope

    def at_means(self, formula: str, unit: str | None, coefficients: Mapping[str, float]) -> float:
        return value_of(formula, self._scope(formula, coefficients, {}), unit, self.item.model)

    def _corrections_by_row(self, name: str, derived: Derived) -> dict[int, float]:
        """Empty unless the certificate is looked up in each row, at this input or at another."""
        at = derived.at or name
        if not (self.item.row_by_row and at in self.observed and by_row(self.item, at)):
            return {}
        certified, unit = self.certified(derived), self.item.unit_of(name)
        steps_by_row = zip(*self.uses(name, derived), strict=True)
        return {
            row: standards.correction(derived, certified, [[step] for step in steps], unit) or 0.0
            for row, steps in zip(self.observed[at].rows, steps_by_row, strict=True)
        }

    @cached_property
    def _own_corrections(self) -> dict[str, dict[int, float]]:
        """By input and row, where rows have corrections of their own. Their mean is in `corrections`."""
        found = {}
        for name, source in self.item.inputs.items():
            parts = [(each, self._corrections_by_row(name, each)) for each in source.derived if each.correct]
            common = sum(self.certified_correction(name, each) or 0.0 for each, own in parts if not own)
            if varying := [own for _each, own in parts if own]:
                found[name] = {row: common + sum(own[row] for own in varying) for row in varying[0]}
        return found

    @cached_property
    def _rows_of(self) -> dict[str, dict[int, float]]:
        return {name: found.rows for name, found in self.observed.items() if by_row(self.item, name)}

    def _in_row(self, name: str, row: int, coefficients: Mapping[str, float]) -> float:
        value = self._rows_of[name][row] if name in self._rows_of else self.value(name, coefficients)
        own = self._own_corrections.get(name)
        return value + (own[row] if own else self.corrections[name])

    def in_rows(
        self, formula: str, unit: str, coefficients: Mapping[str, float], more: Scope
    ) -> dict[int, float]:
        """The formula for each row that has the readings which it needs."""
        scope = self._scope(formula, coefficients, more)
        with_rows = self._own_corrections | self._rows_of
        varying = [name for name in scope if name in with_rows]
        held = [set(with_rows[name]) for name in varying or with_rows]
        rows = sorted(set.intersection(*held)) if held else []
        columns = {name: [self._in_row(name, row, coefficients) for row in rows] for name in varying}
        return dict(
            zip(rows, values_by_row(formula, scope, unit, self.item.model, columns, len(rows)), strict=True)
        )
