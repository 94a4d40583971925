"""The drift of every conductivity cell, and its mean and spread."""

import statistics
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

from budgets.engine.families import CONDUCTIVITY
from instruments.coefficients.history import Step, channels, shown
from instruments.models import CoefficientSet, Instrument


@dataclass(frozen=True)
class Cell:
    instrument: Instrument
    steps: list[Step]  # those with a rate, newest first

    @property
    def counted(self) -> Step | None:
        """One rate a cell, so that a cell with a long record weighs no more than another."""
        return next((step for step in self.steps if not step.looks_repaired), None)


@dataclass(frozen=True)
class Spread:
    count: int
    mean: float | None
    deviation: float | None

    @property
    def figures(self) -> list[str]:
        return ["—" if figure is None else shown(figure) for figure in (self.mean, self.deviation)]


def spread(steps: Iterable[Step | None]) -> Spread:
    rates = [step.rate for step in steps if step and step.rate is not None]
    mean = statistics.fmean(rates) if rates else None
    return Spread(len(rates), mean, statistics.stdev(rates) if len(rates) > 1 else None)


def cells() -> list[Cell]:
    """Those that have at least one rate."""
    sets = CoefficientSet.objects.filter(channel=CONDUCTIVITY, instrument__void_reason="").select_related(
        "instrument"
    )
    ordered = sets.order_by("instrument__serial", "instrument_id")
    found = []
    for instrument, own in groupby(ordered, lambda each: each.instrument):
        if steps := [step for step in channels(own)[0].steps if step.rate is not None]:
            found.append(Cell(instrument, steps))
    return found
