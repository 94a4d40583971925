"""What a session knows, as plain data: the assembly never sees a database record."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from budgets.assembly.certified import Certified
from budgets.assembly.stability import History
from budgets.engine.specs import FitDocument

# Any of the dictionaries in `budgets.engine.specs` and `budgets.engine.results`, which new code should name.
Document = dict[str, object]


class Lacking(Exception):
    """Why a point has no budget yet."""

    def __init__(self, *reasons: str) -> None:
        super().__init__(*reasons)
        self.reasons = list(reasons)


@dataclass(frozen=True)
class Range:
    """One measuring range of the instrument."""

    quantity: str
    unit: str
    low: float | None = None
    high: float | None = None
    resolution: float | None = None
    error_limit: float | None = None
    error_limit_percent: float | None = None
    # An item's key, in a trial, where each item has a sample of its own.
    only_for: str = field(default="", kw_only=True)


@dataclass(frozen=True)
class Measured:
    """The readings at one point, by column and row."""

    id: int
    nominal: float
    kept: Mapping[str, Mapping[int, float]]
    left_out: Mapping[str, Sequence[int]] = field(default_factory=dict)
    skipped: bool = False
    unfitted: bool = False  # it has a budget, but stays out of the fit

    def series(self, column: str) -> list[float]:
        return [value for _row, value in sorted(self.kept.get(column, {}).items())]


@dataclass(frozen=True)
class Calibration:
    """An earlier set of the instrument's coefficients."""

    day: date
    form: str
    values: Mapping[str, str]
    rows: FitDocument


@dataclass(frozen=True, eq=False)
class StandardUse(Mapping[str, object]):
    """An input of a budget that is a standard's reading, or the sum of `steps` of them.

    It can also be read by key, since release 0.1.0 gave it as a dictionary.
    """

    input: str
    quantity: str  # as the standard's certificate names it
    standard_id: int
    certificate_id: int
    steps: int
    corrected: bool

    def __getitem__(self, key: str) -> object:
        return vars(self)[key]

    def __iter__(self) -> Iterator[str]:
        return iter(vars(self))

    def __len__(self) -> int:
        return len(vars(self))


@dataclass(frozen=True)
class Bench:
    instrument_id: int
    ranges: Sequence[Range] = ()
    coefficients: Mapping[str, float] = field(default_factory=dict)
    # By role: the certificate valid on the day, or the reason why there is none.
    standards: Mapping[str, Certified | str] = field(default_factory=dict)
    # By role, where the procedure asks for a standard's history.
    histories: Mapping[str, History] = field(default_factory=dict)
    # By channel, oldest first, since the last repair. None in a trial, which has `coefficients` instead.
    calibrations: Mapping[str, Sequence[Calibration]] | None = None
    day: date | None = None
    repaired: bool = False
