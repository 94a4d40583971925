"""The tables of a result, as rows that are ready for JSON."""

import math
from collections.abc import Sequence
from typing import cast

from budgets.engine.combination import Combination
from budgets.engine.components import Estimate
from budgets.engine.messages import _
from budgets.engine.propagation import Propagated
from budgets.engine.refusal import Refusal
from budgets.engine.results import ComponentResult, CovarianceTerm, InputResult
from budgets.engine.specs import Origin

Rows = list[InputResult] | list[ComponentResult] | list[CovarianceTerm]


def inputs_and_components(
    estimates: Sequence[Estimate], result: Propagated
) -> tuple[list[InputResult], list[ComponentResult]]:
    inputs: list[InputResult] = []
    components: list[ComponentResult] = []
    u_c = result.u
    for each, sensitivity in zip(estimates, result.sensitivities, strict=True):
        source = each.source
        unit = source.unit or ""
        inputs.append(
            {
                "name": each.name,
                "label": source.label or "",
                "value": each.value,
                "correction": source.correction or 0.0,
                "unit": unit,
                "u": each.u,
                "sensitivity": sensitivity,
            }
        )
        for line in each.lines:
            component = line.component
            kind = component.kind
            contribution = abs(sensitivity * line.u)
            ratio = contribution / u_c if line.counted and u_c else 0.0
            components.append(
                {
                    "input": each.name,
                    "name": component.name or kind,
                    "kind": kind,
                    "type": "A" if kind == "type_a" else "B",
                    "distribution": line.distribution,
                    "stated": line.stated,
                    "divisor": line.divisor,
                    "u": line.u,
                    "unit": unit,
                    "sensitivity": sensitivity,
                    "contribution": contribution,
                    "share": ratio * ratio,
                    "dof": line.dof if line.dof < math.inf else None,
                    "counted": line.counted,
                    # A copy, since a prepared document outlives the result.
                    "origin": cast("Origin | None", component.origin and dict(component.origin)),
                }
            )
    for slot in result.undefined:
        inputs[slot]["sensitivity"] = None
    return inputs, components


def correlations(
    combination: Combination, result: Propagated, components: list[ComponentResult]
) -> list[CovarianceTerm]:
    """The covariance terms of GUM 5.2.2, equation 16."""
    rows: list[CovarianceTerm] = []
    for each in combination.correlations:
        u_a, u_b = combination.parts(each)
        c_a, c_b = result.sensitivities[each.first], result.sensitivities[each.second]
        a, b = c_a * u_a, c_b * u_b
        rows.append(
            {
                "inputs": [combination.estimates[each.first].name, combination.estimates[each.second].name],
                "r": each.r,
                "from_readings": each.from_readings,
                "u": [u_a, u_b],
                "sensitivities": [c_a, c_b],
                "term": 2 * each.r * a * b + 0.0,
                "share": 2 * each.r * (a / result.u) * (b / result.u) + 0.0 if result.u else 0.0,
            }
        )
    # Where contributions cancel, a finite u_c no longer vouches for its parts.
    figures = [number for row in rows for number in (row["term"], row["share"])]
    figures += [row["share"] for row in components]
    if not all(map(math.isfinite, figures)):
        too_large = Refusal(_("It gives a number too large to work with."))
        raise too_large.within("correlations", ("correlations",))
    return rows
