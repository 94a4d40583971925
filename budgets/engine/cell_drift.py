"""How far a conductivity cell has drifted between two calibrations. Conductivities are in S/m."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from budgets.engine import seabird, water
from budgets.engine.messages import _
from budgets.engine.refusal import Refusal
from budgets.engine.specs import FitDocument

# The method's bath, which stands in for one whose rows are not on record.
SALINITY = 35.0
TEMPERATURES = (25.0, 20.0, 15.0, 10.0, 5.0, 1.0, -1.6)

Coefficients = Mapping[str, float]


@dataclass(frozen=True)
class BathRow:
    frequency_hz: float
    t: float
    conductivity: float


@dataclass(frozen=True)
class Comparison:
    conductivities: list[float]  # of the bath, where each difference was taken
    differences: list[float]  # old coefficients − new
    per_month: float | None
    postslope: float  # data worked out with the old coefficients are divided by it
    from_old_bath: bool


def wet_rows(rows: FitDocument | None) -> list[BathRow]:
    """A fit document's rows, without the dry cell and those left out of the fit."""
    if not rows:
        return []
    columns = zip(rows["frequency_hz"], rows["t"], rows["conductivity"], strict=True)
    every = [BathRow(*map(float, row)) for row in columns]
    excluded = set(rows.get("exclude") or ())
    return [row for index, row in enumerate(every) if row.conductivity > 0 and index not in excluded]


def nominal_rows(form: str, coefficients: Coefficients) -> list[BathRow]:
    """What a cell with these coefficients would show in the method's bath."""
    baths = [(t, water.conductivity(SALINITY, t, 0) / 10) for t in TEMPERATURES]
    return [BathRow(seabird.frequency_for(form, coefficients, C, t), t, C) for t, C in baths]


def compare(
    form: str,
    old: Coefficients,
    new: Coefficients,
    *,
    old_rows: FitDocument | None,
    new_rows: FitDocument | None,
    months: float,
) -> Comparison:
    def shown(coefficients: Coefficients, rows: list[BathRow]) -> list[float]:
        return [seabird.conductivity(form, coefficients, row.frequency_hz, row.t) for row in rows]

    old_bath, new_bath = wet_rows(old_rows), wet_rows(new_rows) or nominal_rows(form, new)
    by_old, by_new = shown(old, new_bath), shown(new, new_bath)
    differences = [before - after for before, after in zip(by_old, by_new, strict=True)]
    if old_bath:
        postslope = seabird.postslope(shown(new, old_bath), [row.conductivity for row in old_bath])
    else:
        postslope = seabird.postslope(by_new, by_old)
    if not all(map(math.isfinite, [postslope, *differences])):
        raise Refusal(_("These two sets of coefficients cannot be compared."))
    return Comparison(
        conductivities=[row.conductivity for row in new_bath],
        differences=differences,
        per_month=seabird.monthly_rate(differences, months) if months else None,
        postslope=postslope,
        from_old_bath=bool(old_bath),
    )
