"""An instrument's history, from the certificates that still stand."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal

from django.db.models import F, Max, prefetch_related_objects

from budgets.assembly.certified import Reading
from budgets.assembly.vocabulary import word
from budgets.engine import rounding
from budgets.engine.units import convertible
from budgets.models import Procedure
from instruments.equipment.due_dates import certified_sessions
from instruments.intervals.proposal import Proposal, propose
from instruments.intervals.tracks import DAYS_A_MONTH, Calibration, Limits, Result, Track
from instruments.models import Instrument, PastResult
from instruments.snapshot.schema import Setpoint
from instruments.standards.drift import drifts, limit_at

MOST_CALIBRATIONS = 40


@dataclass(frozen=True)
class ItemHistory:
    """One item of one procedure, in one unit."""

    title: str
    unit: str
    is_error: bool  # else a result of another kind, such as a repeatability
    tracks: list[Track]

    @property
    def last_day(self) -> date:
        return max(track.days[-1] for track in self.tracks)

    def measured_last(self) -> list[Track]:
        last_day = self.last_day
        return [track for track in self.tracks if track.days[-1] == last_day]


def _either_way(limit: float | None) -> Limits | None:
    return Limits(-float(f"{limit:.12g}"), float(f"{limit:.12g}")) if limit else None


def _limits(instrument: Instrument, row: PastResult) -> Limits | None:
    """Those that the certificate judged it by, or else those on its record today."""
    if row.lower is not None or row.upper is not None:
        return Limits(row.lower, row.upper)
    if row.indication is None or not convertible(row.indication_unit, row.unit):
        return None
    return _either_way(
        limit_at(instrument, row.quantity, Reading(row.indication, row.indication_unit), row.unit)
    )


def _setpoint(row: PastResult) -> Setpoint:
    return Setpoint(row.nominal, row.nominal_unit)


def _track(instrument: Instrument, title: str, rows: list[PastResult]) -> Track:
    calibrations: dict[int, Calibration] = {}
    for row in rows:
        so_far = calibrations.get(row.submission_id) or Calibration(row.day, row.number, None)
        result = Result(row.error, row.expanded)
        calibrations[row.submission_id] = (
            replace(so_far, left=result) if row.as_left else replace(so_far, found=result)
        )
    last = rows[-1]
    point = _setpoint(last).label.replace("-", "−")
    return Track(title, point, last.unit, _limits(instrument, last), list(calibrations.values()))


def histories(instrument: Instrument) -> list[ItemHistory]:
    prefetch_related_objects([instrument], "ranges")
    sessions = certified_sessions(instrument).order_by("-performed_on", "-id")[:MOST_CALIBRATIONS]
    rows = PastResult.objects.filter(submission__session__in=sessions.values("pk")).annotate(  # type: ignore[no-redef]
        day=F("submission__session__performed_on"),
        number=F("submission__certificate__number"),
        procedure=F("submission__session__procedure"),
    )
    items: dict[tuple[str, ...], dict[tuple[Decimal, str], list[PastResult]]] = {}
    rows = rows.order_by("day", "submission", "id")
    procedures = Procedure.objects.in_bulk({row.procedure for row in rows})
    for row in rows:
        points = items.setdefault((procedures[row.procedure].key, row.item, row.unit, row.nominal_unit), {})
        points.setdefault(_setpoint(row).key, []).append(row)
    found = []
    for points in items.values():
        last = max((each[-1] for each in points.values()), key=lambda row: row.day)
        title = procedures[last.procedure].file.item(last.item).title
        tracks = [_track(instrument, title, points[key]) for key in sorted(points)]
        found.append(ItemHistory(title, last.unit, bool(last.quantity), tracks))
    return found


def _in_use(items: list[ItemHistory], interval: int | None) -> list[Track]:
    """Without the points and the procedures that have been given up."""
    newest = max((item.last_day for item in items), default=date.max)
    recent = (
        item for item in items if newest - item.last_day < timedelta((interval or 12) * DAYS_A_MONTH / 2)
    )
    return [track for item in recent for track in item.measured_last()]


def _plain(number: float) -> str:
    return f"{Decimal(rounding.significant(number, 6)).normalize():f}"


def _certified_elsewhere(standard: Instrument) -> list[Track]:
    return [
        Track(
            word(drift.quantity),
            track.label,
            drift.unit,
            _either_way(track.limit),
            [
                Calibration(day, "", Result(_plain(-correction), _plain(expanded)))
                for day, correction, expanded in zip(
                    track.days, track.corrections, track.expanded, strict=True
                )
            ],
        )
        for drift in drifts(standard)
        for track in drift.tracks
    ]


def _repaired_on(instrument: Instrument) -> date | None:
    days = (
        certified_sessions(instrument).filter(repaired=True).aggregate(day=Max("performed_on"))["day"],
        instrument.coefficient_sets.filter(starts_history=True).aggregate(day=Max("day"))["day"],
    )
    return max(filter(None, days), default=None)


def proposal_for(instrument: Instrument, items: list[ItemHistory] | None = None) -> Proposal:
    """`items` saves loading its `histories` again."""
    tracks = _in_use(histories(instrument) if items is None else items, instrument.interval_months)
    if instrument.is_standard:
        # On a tie the laboratory's own results count: only they tell how it was found before an adjustment.
        tracks = max(
            (tracks, _certified_elsewhere(instrument)),
            key=lambda each: max((track.days[-1] for track in each), default=date.min),
        )
    return propose(tracks, instrument.interval_months, _repaired_on(instrument))
