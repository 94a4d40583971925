"""A budget document in, its result out (GUM 8)."""

import math
from dataclasses import dataclass
from functools import lru_cache

from budgets.engine import (
    cautions,
    correlation,
    coverage,
    nonlinearity,
    precision,
    rounding,
    rows,
    schema,
    temperature,
)
from budgets.engine.combination import Combination
from budgets.engine.compiler import compile_model
from budgets.engine.components import Estimate, estimate
from budgets.engine.document import Document, MonteCarlo
from budgets.engine.messages import _
from budgets.engine.propagation import Propagated, propagate
from budgets.engine.refusal import Refusal
from budgets.engine.results import BudgetResult, Caution, Intermediate, MonteCarloResult
from budgets.engine.tape import Tape


def evaluate(document: object) -> BudgetResult:
    """The result of a budget document, ready for JSON. Any fault in the document raises Refusal."""
    return prepare(document).evaluate()


def prepare(document: object) -> "Prepared":
    """The document checked and its model compiled. A fault in its figures shows only on evaluation."""
    budget = schema.parse(Document, document)
    sources = budget.inputs.items()
    units = tuple([(name, source.unit or "") for name, source in sources])
    uncertain = tuple([bool(source.components) for _name, source in sources])
    tape, shape = _compile(budget.model, units, budget.unit, uncertain)
    return Prepared(budget, tape, shape, precision.has_long_numbers(document))


@lru_cache(maxsize=256)
def _compile(
    model: str | tuple[str, ...],
    units: tuple[tuple[str, str], ...],
    unit: str | None,
    uncertain: tuple[bool, ...],
) -> tuple[Tape, nonlinearity.Shape]:
    tape = compile_model(model, units, unit)
    return tape, nonlinearity.shape_of(tape, uncertain)


@dataclass(frozen=True, slots=True)
class Prepared:
    """A valid document with its compiled model. It keeps no figures, and threads may share it."""

    budget: Document
    tape: Tape
    shape: nonlinearity.Shape
    long_numbers: bool = False

    def evaluate(self) -> BudgetResult:
        """The result, ready for JSON, or Refusal."""
        budget, tape = self.budget, self.tape
        estimates = self._estimates()
        correlations = correlation.resolve(budget.correlations, estimates) if budget.correlations else []
        combination = Combination(estimates, correlations) if correlations else None

        values = tape.run([each.value for each in estimates])
        slopes = tape.slopes(values)
        intermediates: list[Intermediate] = []
        for output in tape.outputs[:-1]:
            value, u, *_rest = propagate(tape, output, estimates, values, slopes, combination)
            intermediates.append(
                {"name": output.equation.name, "value": value, "unit": output.unit.text, "u": u}
            )
        output = tape.outputs[-1]
        result = propagate(tape, output, estimates, values, slopes, combination)

        inputs, components = rows.inputs_and_components(estimates, result)
        warnings = precision.warnings(estimates, result, output.unit.text, self.long_numbers)
        warnings += temperature.warnings(tape, values) + cautions.turns_as_angles(tape)
        warnings += cautions.outlying(estimates)
        if combination:
            terms = rows.correlations(combination, result, components)
            dof_eff = combination.effective_dof(result.sensitivities, result.u, result.groups)
            warnings += cautions.correlated_dof(combination, result.groups)
        else:
            terms = []
            dof_eff = coverage.effective_dof([(row["share"], row["dof"]) for row in components if row["dof"]])
        warnings += nonlinearity.warnings(tape, self.shape, estimates, combination, values, slopes, result)

        probability = budget.coverage_probability
        k, U = self._expand(probability, result.u, dof_eff)
        if probability is None:
            warnings += cautions.low_coverage(k, dof_eff)
        simulated = None
        if budget.monte_carlo or budget.coverage.method:
            simulated, notes = self._simulate(estimates, correlations, result, dof_eff)
            warnings += notes
            if budget.coverage.method:
                k, U = _from_interval(simulated["half_width"], result, k)
        reported = rounding.report(result.value, U, budget.rounding.digits, budget.rounding.mode, budget.cmc)
        if reported.raised_to_cmc:
            warnings += cautions.raised_to_cmc(reported.U)

        answer: BudgetResult = {
            "name": output.equation.name,
            "value": result.value,
            "unit": output.unit.text,
            "u_c": result.u,
            "dof_eff": dof_eff if dof_eff < math.inf else None,
            "k": k,
            "probability": probability,
            "U": U,
            "reported": {"value": reported.value, "U": reported.U, "k": _reported_k(k)},
            "inputs": inputs,
            "intermediates": intermediates,
            "components": components,
            "correlations": terms,
            "warnings": warnings,
        }
        if simulated is not None:
            answer["monte_carlo"] = simulated
        return answer

    def _estimates(self) -> list[Estimate]:
        estimates = []
        for name, source in self.budget.inputs.items():
            try:
                if name not in self.tape.used and source.components:
                    raise Refusal(
                        _("The model does not use this input, so its uncertainty would be left out.")
                    )
                estimates.append(estimate(name, source))
            except Refusal as refusal:
                path = ("inputs", name, *refusal.path)
                stated = {"inputs": {name: source.model_dump(exclude_unset=True)}}
                raise Refusal(str(schema.locate(refusal, stated, path)), path) from None
        return estimates

    def _expand(self, probability: float | None, u_c: float, dof_eff: float) -> tuple[float, float]:
        """The coverage factor and the expanded uncertainty (GUM 6.2.1)."""
        try:
            if probability is None:
                k = self.budget.coverage.k or coverage.DEFAULT_K
            else:
                k = coverage.coverage_factor(probability, dof_eff)
            if not math.isfinite(k * u_c):
                raise Refusal(_("It gives a number too large to work with."))
        except Refusal as refusal:
            raise refusal.within("coverage", ("coverage",)) from None
        return k, k * u_c

    def _simulate(
        self,
        estimates: list[Estimate],
        correlations: list[correlation.Correlation],
        result: Propagated,
        dof_eff: float,
    ) -> tuple[MonteCarloResult, list[Caution]]:
        # numpy takes longer to import than most budgets take to evaluate.
        from budgets.engine.monte_carlo import simulate

        settings = self.budget.monte_carlo or MonteCarlo()
        probability = settings.probability or self.budget.coverage_probability or coverage.DEFAULT_PROBABILITY
        return simulate(
            self.tape,
            estimates,
            correlations,
            trials=settings.trials,
            seed=settings.seed,
            probability=probability,
            value=result.value,
            u_c=result.u,
            half_width=self._expand(probability, result.u, dof_eff)[1],
        )


def _from_interval(U: float, result: Propagated, first_order_k: float) -> tuple[float, float]:
    """k and U from half the probabilistically symmetric coverage interval (JCGM 101 7.7)."""
    if not result.u and 10 * result.noise >= U:
        return first_order_k, 0.0
    if not result.u or not math.isfinite(U / result.u):
        message = _(
            "The first-order u_c is zero here, so Monte Carlo gives no coverage factor U/u_c. "
            "Leave out “method”, ask for “monte_carlo”, and report its interval."
        )
        raise Refusal(message).within("coverage", ("coverage", "method"))
    return U / result.u, U


def _reported_k(k: float) -> str:
    return str(int(k)) if k.is_integer() else rounding.significant(k, 3)
