"""How a standard's corrections have moved over the years, and when they will leave its limit."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from budgets.assembly.certified import Line, Reading, by_part, correction_at, governing_line
from budgets.assembly.vocabulary import meaning, same_name, word
from budgets.engine import Refusal
from budgets.engine.units import convertible, same_zero, scale
from budgets.fields import number
from instruments.models import Instrument, IntermediateCheck
from instruments.standards.validity import certificates_in_force
from labcal.core.charts import ALARM, DAYS_A_YEAR, PALETTE, Chart, Series, as_year

# A straight line through a few certificates says nothing about a later time than this.
HORIZON_YEARS = 50
# Certified points differ a little from year to year: this fraction of their span counts as the same point.
SAME_POINT = 0.02


@dataclass(frozen=True)
class Track:
    """The correction at one certified point, on each certificate that covers it."""

    label: str
    days: list[date]
    corrections: list[float]
    expanded: list[float]
    limit: float | None

    @property
    def line(self) -> statistics.LinearRegression | None:
        if len(set(self.days)) < 2:
            return None
        return statistics.linear_regression([as_year(day) for day in self.days], self.corrections)

    @property
    def per_year(self) -> float | None:
        return self.line.slope if self.line else None

    @property
    def is_outside(self) -> bool:
        return self.limit is not None and abs(self.corrections[-1]) > self.limit * (1 + 1e-12)

    @property
    def leaves_on(self) -> date | None:
        """When the least-squares line reaches the limit that it is heading for."""
        line, last = self.line, as_year(self.days[-1])
        if not (line and line.slope and self.limit) or self.is_outside:
            return None
        year = max(((self.limit if line.slope > 0 else -self.limit) - line.intercept) / line.slope, last)
        return date.fromordinal(round(year * DAYS_A_YEAR)) if year - last <= HORIZON_YEARS else None


@dataclass(frozen=True)
class Drift:
    quantity: str
    unit: str
    tracks: list[Track]

    @property
    def is_outside(self) -> bool:
        return any(track.is_outside for track in self.tracks)

    @property
    def leaves_on(self) -> date | None:
        """When the first point reaches its limit; None if one is outside it already."""
        if self.is_outside:
            return None
        return min(filter(None, (track.leaves_on for track in self.tracks)), default=None)

    @property
    def chart(self) -> Chart:
        shown = self.tracks[:: -(-len(self.tracks) // len(PALETTE))]
        series = [
            Series(
                track.label,
                list(zip(map(as_year, track.days), track.corrections, strict=True)),
                "joined",
                colour,
                track.expanded,
            )
            for track, colour in zip(shown, PALETTE, strict=False)
        ]
        if limits := [track.limit for track in self.tracks if track.limit]:
            series.append(
                Series(_("limit"), [(0, min(limits)), (0, -min(limits))], "levels", ALARM, dashed=True)
            )
        axis = _("Correction with U, %(unit)s") % {"unit": self.unit} if self.unit else _("Correction with U")
        return Chart(
            _("Corrections of %(quantity)s over the years") % {"quantity": self.quantity},
            "",
            axis,
            series,
            dates=True,
        )


def limit_at(standard: Instrument, quantity: str, at: Reading, unit: str) -> float | None:
    spans = [
        span
        for span in standard.ranges.all()
        if convertible(span.unit, at.unit) and same_zero(span.unit, at.unit)
    ]
    spans = [span for span in spans if same_name(span.quantity, quantity)] or spans
    limits = []
    for span in (span for span in spans if span.error_limit or span.error_limit_percent):
        here = at.value * scale(at.unit, span.unit)
        outside = (bool(span.low) and here < float(span.low)) or (bool(span.high) and here > float(span.high))
        size = (number(span.error_limit) or 0) + abs(here) * (number(span.error_limit_percent) or 0) / 100
        limits.append((outside, size * scale(span.unit, unit)))
    return min(limits)[1] if limits else None


def _expanded(lines: Sequence[Line], at: Reading, unit: str) -> float:
    """The printed U or limit, its parts in quadrature."""
    sized = [line for line in lines if line.has_size and line.kind != "resolution"]
    return float(sum(governing_line(part, at, unit).size(at, unit) ** 2 for part in by_part(sized)) ** 0.5)


def _track(
    standard: Instrument, past: Sequence[tuple[date, list[Line]]], line: Line, margin: float, unit: str
) -> Track:
    at = Reading(sum(line.ends) / 2 if line.low is not None else 0, line.unit, margin)
    label = f"{at.value:g} {line.unit}".strip().replace("-", "−") if line.low is not None else _("any value")
    track = Track(label, [], [], [], limit_at(standard, line.quantity, at, unit))
    for day, lines in past:
        lines = [each for each in lines if same_name(each.quantity, line.quantity)]
        try:
            correction, expanded = correction_at(lines, at, unit), _expanded(lines, at, unit)
        except Refusal:
            continue  # that certificate did not reach this point
        if correction is not None:
            track.days.append(day)
            track.corrections.append(correction)
            track.expanded.append(expanded)
    return track


def drifts(standard: Instrument) -> list[Drift]:
    """For each quantity with corrections, at the points of the latest certificate that has any."""
    standing = [each for each in reversed(certificates_in_force(standard)) if not each.void]
    past = [(each.valid_from, each.printed_lines()) for each in standing]
    latest: dict[str, list[Line]] = {}
    for _day, lines in past:
        corrected = [line for line in lines if line.correction is not None]
        for quantity in {meaning(line.quantity) for line in corrected}:
            latest[quantity] = [line for line in corrected if meaning(line.quantity) == quantity]
    found = []
    for lines in latest.values():
        places, unit = [line.low or 0 for line in lines], lines[0].figure_unit
        margin = SAME_POINT * (max(places) - min(places) or abs(places[0]))
        tracks = [_track(standard, past, line, margin, unit) for line in lines]
        if tracks := [track for track in tracks if track.days]:
            found.append(Drift(word(lines[0].quantity), unit, tracks))
    return found


def control_charts(checks: Sequence[IntermediateCheck]) -> list[Chart]:
    """One for each quantity and unit; the limits drawn are the latest check's."""
    groups: dict[tuple[str, str], list[IntermediateCheck]] = {}
    for check in reversed(checks):
        groups.setdefault((meaning(check.quantity), check.unit), []).append(check)
    charts = []
    for (_quantity, unit), group in groups.items():
        places = [(as_year(check.day), float(check.deviation)) for check in group]
        failed = [place for place, check in zip(places, group, strict=True) if not check.passed]
        limit = float(group[-1].limit)
        series = [Series(_("checks"), places, "joined")]
        series += [Series(_("outside its limit"), failed, "dots", ALARM)] if failed else []
        series.append(Series(_("control limits"), [(0, limit), (0, -limit)], "levels", ALARM, dashed=True))
        axis = ", ".join(filter(None, [_("Reading − reference"), unit]))
        charts.append(
            Chart(
                _("Control chart of %(quantity)s") % {"quantity": word(group[0].quantity)},
                "",
                axis,
                series,
                dates=True,
            )
        )
    return charts
