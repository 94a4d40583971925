"""The errors at one point, from calibration to calibration. Plain Python."""

import math
import statistics
from dataclasses import dataclass
from datetime import date

DAYS_A_MONTH = 365.2425 / 12


@dataclass(frozen=True)
class Result:
    """As the certificate prints them."""

    error: str
    U: str


@dataclass(frozen=True)
class Calibration:
    day: date
    certificate: str
    found: Result | None  # None where it was adjusted with no record of how it came
    left: Result | None = None  # None where it was not adjusted

    @property
    def final(self) -> Result:
        result = self.left or self.found
        assert result
        return result


@dataclass(frozen=True)
class Limits:
    lower: float | None
    upper: float | None

    def hold(self, error: float, margin: float = 0) -> bool:
        """A limit itself is inside, whatever binary arithmetic makes of the sum."""
        low, high = (float(f"{error + side * margin:.12g}") for side in (-1, 1))
        return (self.lower is None or low >= self.lower) and (self.upper is None or high <= self.upper)

    def share(self, error: float) -> float:
        """How much of the way to a limit the error has gone: from their middle, or from 0 to a lone one."""
        if self.lower is not None and self.upper is not None and self.lower < self.upper:
            share = abs(2 * error - self.upper - self.lower) / (self.upper - self.lower)
        elif (lone := self.lower if self.upper is None else self.upper) and self.hold(0):
            share = max(error / lone, 0)
        else:
            share = 1 if self.hold(error) else math.inf
        return round(share, 9)


@dataclass(frozen=True)
class Track:
    """All in one unit, oldest first."""

    item: str
    point: str
    unit: str
    limits: Limits | None
    calibrations: list[Calibration]

    @property
    def days(self) -> list[date]:
        return sorted({each.day for each in self.calibrations})

    @property
    def drift(self) -> float | None:
        """A month: the least-squares slope of the errors, with the step of each adjustment taken out."""
        if len(self.days) < 2:
            return None
        months, errors, adjusted = [], [], 0.0
        for each in self.calibrations:
            came = float((each.found or each.final).error)
            months.append((each.day - self.calibrations[0].day).days / DAYS_A_MONTH)
            errors.append(came - adjusted)
            adjusted += float(each.final.error) - came
        slope = statistics.linear_regression(months, errors).slope
        # What is left of equal errors after the subtractions is no drift.
        return slope if abs(slope) * months[-1] > 1e-9 * max(map(abs, errors)) else 0

    @property
    def months_to_limit(self) -> float:
        """From the last calibration, at its drift."""
        drift, limits = self.drift, self.limits
        limit = (limits.upper if drift > 0 else limits.lower) if drift and limits else None
        if not drift or limit is None:
            return math.inf
        return max((limit - float(self.calibrations[-1].final.error)) / drift, 0)
