"""The results that the engine returns. At run time each is a plain dictionary, ready for JSON.

A docstring here is also published in the API's schema.
"""

from typing import Literal, NotRequired, TypedDict

from budgets.engine.specs import Curve, Origin


class Reported(TypedDict):
    """As printed: rounded once, and kept as text."""

    value: str
    U: str
    k: str


class InputResult(TypedDict):
    name: str
    label: str
    value: float
    correction: float
    unit: str
    u: float
    sensitivity: float | None  # None where the model has no derivative


class Intermediate(TypedDict):
    name: str
    value: float
    unit: str
    u: float


class ComponentResult(TypedDict):
    input: str
    name: str
    kind: str
    type: Literal["A", "B"]
    distribution: str
    stated: float
    divisor: float
    u: float
    unit: str
    sensitivity: float
    contribution: float
    share: float
    dof: float | None  # None is infinite
    counted: bool
    origin: Origin | None


class CovarianceTerm(TypedDict):
    # Each list has two entries, one for each of the correlated inputs.
    inputs: list[str]
    r: float
    from_readings: bool
    u: list[float]
    sensitivities: list[float]
    term: float
    share: float


class Caution(TypedDict):
    code: str
    message: str


class Histogram(TypedDict):
    low: float
    high: float
    density: list[float]


class MonteCarloResult(TypedDict):
    # Each list is a coverage interval: its lower end, then its upper end.
    mean: float
    u: float
    symmetric: list[float]
    shortest: list[float]
    half_width: float
    agrees: bool
    tolerance: float
    first_order: list[float]
    trials: int
    seed: int
    probability: float
    histogram: Histogram | None


class BudgetResult(TypedDict):
    """Numbers are unrounded. The figures to quote are those under `reported`."""

    name: str
    value: float
    unit: str
    u_c: float
    dof_eff: float | None  # None is infinite
    k: float
    probability: float | None
    U: float
    reported: Reported
    inputs: list[InputResult]
    intermediates: list[Intermediate]
    components: list[ComponentResult]
    correlations: list[CovarianceTerm]
    warnings: list[Caution]
    monte_carlo: NotRequired[MonteCarloResult]


class Prediction(TypedDict):
    value: float
    u: float


class FitHead(TypedDict):
    curve: Curve
    unit: str
    names: NotRequired[list[str]]  # of the coefficients, where they have names


class FitResult(FitHead):
    coefficients: list[float]
    u: list[float]
    covariance: list[list[float]]
    residual_sd: float
    dof: int
    fitted: list[float]
    residuals: list[float]  # fitted − given
    excluded: list[int]
    predictions: NotRequired[list[Prediction]]
