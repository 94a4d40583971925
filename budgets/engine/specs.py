"""The documents that LabCal assembles for the engine. At run time each is a plain dictionary.

A document that a person wrote may be looser, with numbers as text. `document` and `fit_document` check both.
"""

from typing import Literal, Required, TypedDict

Curve = Literal["polynomial", "seabird_conductivity"]


class Origin(TypedDict, total=False):
    """Where a component came from. The engine only passes it on, so a person's own may have other keys."""

    source: Literal["certificate", "history", "instrument", "readings", "item"]
    statement: str
    standard_id: int
    standard: str
    certificate_id: int
    certificate: str  # its number
    line: int
    uses: Literal["shared", "independent"]
    correction: float  # as the certificate gives it
    corrected: bool  # whether that correction was applied
    instrument_id: int
    item: str


class ComponentSpec(TypedDict, total=False):
    name: str
    kind: Required[str]
    u: float
    U: float
    k: float
    probability: float
    half_width: float
    beta: float
    step: float
    series: list[list[float]]
    s: float
    n: int
    averaged: int
    method: Literal["range"]
    unit: str
    relative: bool
    dof: float
    reliability: float
    times: int
    larger_of: str
    origin: Origin


class InputSpec(TypedDict, total=False):
    """It has either a value or readings."""

    label: str
    value: float
    readings: list[float]
    correction: float
    unit: str
    components: list[ComponentSpec]


class CoverageSpec(TypedDict, total=False):
    k: float
    probability: float
    method: Literal["monte_carlo"]


class RoundingSpec(TypedDict, total=False):
    digits: Literal[1, 2, "auto"]
    mode: Literal["nearest", "up"]


class MonteCarloSpec(TypedDict, total=False):
    trials: int
    seed: int
    probability: float


class BudgetDocument(TypedDict, total=False):
    title: str
    model: Required[list[str]]
    unit: str
    inputs: Required[dict[str, InputSpec]]
    correlations: list[list[str | float]]
    coverage: CoverageSpec
    rounding: RoundingSpec
    cmc: float
    monte_carlo: MonteCarloSpec


class FitDocument(TypedDict, total=False):
    """The curve decides which keys there are. A calibration whose rows are not on record has none."""

    curve: Curve
    exclude: list[int]
    # A polynomial:
    degree: int
    x: list[float]
    y: list[float]
    at: list[float]
    # A conductivity cell:
    form: str
    t: list[float]
    frequency_hz: list[float]
    conductivity: list[float]
    ctcor: float
    wbotc: float
