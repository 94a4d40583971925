"""The engine's results as pydantic models, for the API's schema and for programs that validate a reply.

Each takes its fields from the record of the same name in `budgets.engine.results`.
"""

from typing import Annotated, Any, get_type_hints

from pydantic import BaseModel, Field, create_model

from budgets.engine import results


def _model(record: type, **replaced: object) -> type[BaseModel]:
    """`replaced` gives the fields that the schema states otherwise: as a type, or as a type and a default."""
    fields: dict[str, Any] = get_type_hints(record) | replaced
    return create_model(record.__name__, __doc__=record.__doc__, __module__=__name__, **fields)


def _list_of(model: type[BaseModel]) -> object:
    return list[model]  # type: ignore[valid-type]


_Pair = tuple[float, float]
_Dof = Annotated[float | None, Field(description="null is infinite.")]

Reported = _model(results.Reported)
InputResult = _model(results.InputResult)
Intermediate = _model(results.Intermediate)
ComponentResult = _model(results.ComponentResult, dof=_Dof, origin=dict[str, object] | None)
CovarianceTerm = _model(results.CovarianceTerm, inputs=tuple[str, str], u=_Pair, sensitivities=_Pair)
Caution = _model(results.Caution)
Histogram = _model(results.Histogram)
MonteCarloResult = _model(
    results.MonteCarloResult, symmetric=_Pair, shortest=_Pair, first_order=_Pair, histogram=Histogram | None
)
BudgetResult = _model(
    results.BudgetResult,
    dof_eff=_Dof,
    reported=Reported,
    inputs=_list_of(InputResult),
    intermediates=_list_of(Intermediate),
    components=_list_of(ComponentResult),
    correlations=_list_of(CovarianceTerm),
    warnings=_list_of(Caution),
    monte_carlo=(MonteCarloResult | None, None),
)
Prediction = _model(results.Prediction)
FitResult = _model(
    results.FitResult,
    names=(list[str] | None, None),
    coefficients=Annotated[list[float], Field(description="The constant first; for a cell, g, h, i and j.")],
    residuals=Annotated[list[float], Field(description="Fitted − given.")],
    predictions=(list[Prediction] | None, None),  # type: ignore[valid-type]
)
