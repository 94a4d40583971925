"""The budget document of one point."""

from collections.abc import Mapping
from decimal import Decimal
from itertools import pairwise
from typing import cast

from budgets.assembly import instrument, standards
from budgets.assembly.certified import with_dof
from budgets.assembly.estimates import Estimates, earlier_result
from budgets.assembly.levels import level_of
from budgets.assembly.procedure import Derived, Input
from budgets.assembly.ranges import RangeUsed, range_at
from budgets.assembly.scope import Value, fresh_name
from budgets.assembly.session_data import Lacking, Measured, StandardUse
from budgets.assembly.sharing import share_errors
from budgets.assembly.stability import stability
from budgets.assembly.vocabulary import meaning
from budgets.engine.formula import defined_names
from budgets.engine.messages import _, figure
from budgets.engine.specs import BudgetDocument, ComponentSpec, InputSpec, Origin
from budgets.engine.statistics import mean


class PointAssembly:
    """Raises Lacking, or the engine's Refusal, if the point cannot have a budget yet."""

    def __init__(self, estimates: Estimates, coefficients: Mapping[str, float]) -> None:
        self.estimates, self.coefficients = estimates, coefficients
        self.item, self.bench, self.observed = estimates.item, estimates.bench, estimates.observed
        self.points, self.point = estimates.points, estimates.point
        self.values = {name: estimates.value(name, coefficients) for name in self.item.inputs}
        self.drawn: list[tuple[str, standards.Drawn]] = []
        self.renamed: dict[str, str] = {}
        self.ranges_used: dict[Value, RangeUsed | None] = {}  # by the value that chose them
        self.steps_from_readings: dict[tuple[str, str], Value] = {}  # by input and component

    def range_at(self, level: Value) -> RangeUsed | None:
        return self.ranges_used.setdefault(level, range_at(self.bench.ranges, *level, self.item))

    def _row_results(self) -> list[float]:
        return list(self.estimates.in_rows(self.item.result, self.item.unit, self.coefficients, {}).values())

    def _from_certificate(self, name: str, derived: Derived) -> list[ComponentSpec]:
        certified = self.estimates.certified(derived)
        with certified.named_in_refusals():
            drawn = standards.draw(
                derived, certified, self.estimates.uses(name, derived), self.item.unit_of(name)
            )
        if not derived.at and (printed := self.estimates.certified_correction(name, derived)) is not None:
            drawn[0].component["origin"] |= {"correction": printed, "corrected": derived.correct}
        self.drawn += [(name, each) for each in drawn]
        return [each.component for each in drawn]

    def _from_history(self, name: str, derived: Derived) -> list[ComponentSpec]:
        component = stability(self.bench.histories[derived.role], derived.quantity, self.item.unit_of(name))
        return [{"name": derived.name, **component}]

    def _from_instrument(self, name: str, derived: Derived) -> list[ComponentSpec]:
        source, level = self.item.inputs[name], Value(self.values[name], self.item.unit_of(name))
        # A constant, such as a balance's indication at zero, stays in its own range at every point.
        if source.value is None:
            level = level_of(self.estimates, self.coefficients, level.unit) or level
            self.range_at(level)
        origin: Origin = {"source": "instrument", "instrument_id": self.bench.instrument_id}
        try:
            step, unit = instrument.resolution(self.bench.ranges, *level, self.item)
        except instrument.NoResolution:
            # The resolution is at most the least step between readings. That will do where it only
            # competes with their scatter, which mostly outweighs it.
            step, unit = self._least_step(name), level.unit
            if not (step and derived.larger_of) or self.item.row_by_row:
                raise
            self.steps_from_readings[name, derived.name] = Value(step, unit)
            origin = {"source": "readings", "statement": _("At most the least step between the readings")}
        return [{"name": derived.name, "kind": "resolution", "step": step, "unit": unit, "origin": origin}]

    def _least_step(self, name: str) -> float:
        readings = self.observed[name].steps[-1].values() if name in self.observed else ()
        distinct = sorted({Decimal(repr(reading)) for reading in readings})
        return float(min((higher - lower for lower, higher in pairwise(distinct)), default=0))

    def _from_readings(self, name: str, derived: Derived) -> list[ComponentSpec]:
        def has_run(point: Measured) -> bool:
            return any(point.kept.get(column) for column in derived.columns)

        sources = [self.point]
        if derived.pool_points:
            sources = [point for point in self.points if not point.skipped]
            if empty := [f"{point.nominal:g}" for point in sources if not has_run(point)]:
                waiting = _(
                    "The repeatability is pooled over all points. Still to measure or skip: %(points)s."
                )
                raise Lacking(waiting % {"points": ", ".join(empty)})
        elif derived.borrow and not has_run(self.point):
            lenders = [point for point in self.points if has_run(point) and not point.skipped]
            sources = [
                min(lenders, key=lambda point: abs(point.nominal - self.point.nominal), default=self.point)
            ]
        series = [point.series(column) for point in sources for column in derived.columns]
        first = self.item.columns[derived.columns[0]]
        origin: Origin = {"source": "readings"}
        if sources != [self.point] and not derived.pool_points:
            origin["statement"] = _("The run at the point %(nominal)s") % {
                "nominal": figure(f"{sources[0].nominal:g}")
            }
        labels = ", ".join(self.item.columns[column].label for column in derived.columns)
        return [{**_type_a(derived, series, labels), "unit": first.unit, "origin": origin}]

    def _from_rows(self, name: str, derived: Derived) -> list[ComponentSpec]:
        if self.point.kept.get(derived.unless):
            return []
        component = _type_a(derived, [self._row_results()], self.item.title)
        averaged = derived.averaged or len(component["series"][0])
        return [{**component, "averaged": averaged, "unit": self.item.unit, "origin": {"source": "readings"}}]

    def _components(self, name: str, source: Input) -> list[ComponentSpec]:
        components: list[ComponentSpec] = []
        if source.item:
            result = earlier_result(self.estimates.earlier, source.item)
            earlier: ComponentSpec = {"name": source.label or name, "kind": "standard", "u": result["u_c"]}
            origin: Origin = {"source": "item", "item": source.item}
            components.append({**with_dof(earlier, result["dof_eff"]), "origin": origin})
        for component in source.components:
            if isinstance(component, Derived):
                derive = getattr(self, f"_from_{component.source}")
                components += [_with_options(made, component) for made in derive(name, component)]
                continue
            own_scatter = component.kind == "type_a" and component.s is None and component.series is None
            if own_scatter and len(self.observed[name].rows if name in self.observed else ()) < 2:
                raise _too_few(self.item.columns[source.column].label)
            components.append(cast(ComponentSpec, component.model_dump(exclude_unset=True)))
        return components

    def _input(self, name: str, source: Input) -> InputSpec:
        """What is empty or zero is left out, except the value."""
        entry: InputSpec = {}
        if label := source.label or (self.item.columns[source.column].label if source.column else ""):
            entry["label"] = label
        if name in self.observed:
            entry["readings"] = list(self.observed[name].rows.values())
        else:
            entry["value"] = self.values[name]
        if correction := self.estimates.corrections[name]:
            entry["correction"] = correction
        if unit := self.item.unit_of(name):
            entry["unit"] = unit
        if components := self._components(name, source):
            entry["components"] = components
        return entry

    def _take_mean_of_rows(self, document: BudgetDocument) -> None:
        """The budget is worked out at the columns' means; a constant carries it to the mean of the rows."""
        rows = self._row_results()
        offset = mean(rows) - self.estimates.at_means(self.item.result, self.item.unit, self.coefficients)
        if abs(offset) > 1e-11 * max(map(abs, rows)):
            name = fresh_name("Δ_rows", [*document["inputs"], *defined_names(document["model"])])
            label = _("Mean of the rows' results, less the result at the means")
            document["inputs"][name] = {"label": label, "value": offset, "unit": self.item.unit}
            document["model"][-1] += f" + {name}"

    def standard_readings(self) -> list[StandardUse]:
        """Which inputs of the document were read from which standard: what an impact study needs."""
        found: dict[tuple[str, str, str], StandardUse] = {}
        for name, source in self.item.inputs.items():
            for derived in (each for each in source.derived if each.source == "certificate" and not each.at):
                certified = self.estimates.certified(derived)
                key = name, derived.role, meaning(derived.quantity)
                found[key] = StandardUse(
                    input=self.renamed.get(name, name),
                    # An impact study asks by the name on the standard's certificate.
                    quantity=certified.of_quantity(derived.quantity)[0].own_quantity or derived.quantity,
                    standard_id=certified.standard_id,
                    certificate_id=certified.certificate_id,
                    steps=len(self.estimates.uses(name, derived)),
                    corrected=derived.correct or (key in found and found[key].corrected),
                )
        return list(found.values())

    def document(self) -> BudgetDocument:
        item = self.item
        inputs = {name: self._input(name, source) for name, source in item.inputs.items()}
        document: BudgetDocument = {"model": list(item.model), "unit": item.unit, "inputs": inputs}
        if item.row_by_row:
            self._take_mean_of_rows(document)
        self.renamed = share_errors(document, self.drawn)
        settings = item.model_dump(
            include={"coverage", "rounding", "cmc"}, exclude_unset=True, exclude_none=True
        )
        return document | cast(BudgetDocument, settings)


def _too_few(label: str) -> Lacking:
    return Lacking(_("'%(column)s' needs at least two readings for its repeatability.") % {"column": label})


def _options(derived: Derived, *keys: str) -> ComponentSpec:
    """Those of the keys that the procedure sets. A document's component has the same names for them."""
    return cast(ComponentSpec, derived.model_dump(include=set(keys), exclude_none=True))


def _type_a(derived: Derived, series: list[list[float]], label: str) -> ComponentSpec:
    if any(len(readings) < 2 for readings in series):
        raise _too_few(label)
    component: ComponentSpec = {"name": derived.name, "kind": "type_a", "series": series}
    return component | _options(derived, "averaged", "method")


def _with_options(component: ComponentSpec, derived: Derived) -> ComponentSpec:
    """Changed in place, since `share_errors` finds a component by its identity."""
    if derived.reliability:
        component.pop("dof", None)
    component.update(_options(derived, "larger_of", "dof", "reliability"))
    if derived.times:
        component.setdefault("times", derived.times)
    return component
