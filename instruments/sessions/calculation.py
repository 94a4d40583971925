"""Reads a session from the database into a `Job`, has it worked out, and stores its budgets."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from copy import copy
from dataclasses import dataclass, field, replace

from django.db.models import Q, QuerySet, prefetch_related_objects
from django.utils.translation import gettext as _

from budgets import engine
from budgets.assembly.certified import Certified
from budgets.assembly.entered_rows import as_range
from budgets.assembly.outcomes import ItemOutcome, Known, PointOutcome
from budgets.assembly.session_data import Bench, Calibration, Range
from budgets.engine.messages import language
from budgets.models import Budget
from instruments.models import Instrument, Point, Reading, Session, SessionStandard, StandardCertificate
from instruments.sessions.point_order import in_order
from instruments.snapshot.job import Job, JobPoint, is_unreported, work_out_job
from instruments.snapshot.schema import ReadingCopy, TableCopy
from instruments.snapshot.tables import judged_tables
from instruments.standards.validity import Unfit, as_certified, certificate_on, history_of, same_model
from labcal.core.languages import in_english


@dataclass(frozen=True)
class RoleFilled:
    key: str
    label: str
    standard: Instrument | None = None
    certificate: StandardCertificate | None = None
    problem: str = ""


@dataclass(frozen=True)
class Results:
    session: Session
    roles: list[RoleFilled]
    points: dict[int, Point]
    readings: dict[int, list[ReadingCopy]]  # by point
    items: list[ItemOutcome]
    bench: Bench
    language: str = field(default_factory=language)
    known: Known = field(default_factory=dict)

    def as_read(self, shown: int | None = None) -> "Results":
        """The same figures, worded in the active language. With `shown`, only that point's budget is."""
        if self.language == language():
            return self
        file, roles = self.session.procedure.file, self.roles
        if any(role.problem for role in roles):
            roles = fill_roles(self.session)
        roles = [replace(role, label=file.roles[role.key].label) for role in roles]
        known = {
            key: replace(each, is_worded=False) if shown in (None, each.id) else each
            for key, each in self.known.items()
        }
        return _worked_out(self.session, roles, self.points, self.readings, self.bench, known)

    def resumed(self, skipped: Collection[int]) -> "Results":
        """As it would be if these points were not skipped."""
        points = {pk: copy(point) for pk, point in self.points.items()}
        for pk in skipped:
            points[pk].skipped_because = ""
        return _worked_out(self.session, self.roles, points, self.readings, self.bench, {})

    def is_unreported(self, point: Point) -> bool:
        return is_unreported(self.session.procedure.file, _job_point(point, self.readings[point.pk]))

    def tables(self) -> list[TableCopy]:
        return judged_tables(_job(self.session, self.points, self.readings, self.bench), self.items)

    def outcomes(self) -> Iterator[tuple[Point, PointOutcome]]:
        """Each point once: as left, where a fit gives it two outcomes."""
        last = {outcome.id: outcome for item in self.items for outcome in item.points}
        return ((self.points[pk], outcome) for pk, outcome in last.items())


def fill_roles(session: Session) -> list[RoleFilled]:
    chosen = {use.role: use.standard for use in session.roles.select_related("standard")}
    filled = []
    for key, role in session.procedure.file.roles.items():
        standard, certificate, problem = chosen.get(key), None, ""
        if standard is None:
            problem = _("No standard is chosen for the role '%(role)s'.") % {"role": role.label}
        else:
            try:
                certificate = certificate_on(standard, session.performed_on)
            except Unfit as unfit:
                problem = f"{role.label}: {unfit}"
        filled.append(RoleFilled(key, role.label, standard, certificate, problem))
    return filled


def ranges_of(instrument: Instrument) -> list[Range]:
    return [as_range(span.entered) for span in instrument.ranges.all()]


def _calibrations(session: Session) -> dict[str, list[Calibration]]:
    """The sets on record up to the day of the work. A later entry for one day supersedes an earlier."""
    if not any(item.coefficients for item in session.procedure.file.items):
        return {}
    recorded = session.instrument.coefficient_sets.filter(day__lte=session.performed_on).order_by("day", "id")
    if session.amends_id:
        # What the amended certificate itself put on record is no earlier calibration.
        recorded = recorded.exclude(source=session.amends_id)
    channels: dict[str, list[Calibration]] = defaultdict(list)
    for each in {(each.channel, each.day): each for each in recorded}.values():
        if each.starts_history:
            channels[each.channel].clear()
        channels[each.channel].append(Calibration(each.day, each.form, each.values, each.rows))
    return channels


def calculate(session: Session) -> Results:
    """In the active language."""
    roles = fill_roles(session)
    points = {point.pk: point for point in in_order(session.procedure.file, session.points.all())}
    readings: dict[int, list[ReadingCopy]] = {pk: [] for pk in points}
    filled = Reading.objects.filter(point__session=session).exclude(text="")
    for pk, column, row, text, reason in filled.values_list(
        "point", "column", "row", "text", "left_out_because"
    ):
        readings[pk].append(ReadingCopy(column, row, text, reason))
    prefetch_related_objects([role.certificate for role in roles if role.certificate], "lines")
    bench = Bench(
        session.instrument_id,
        ranges_of(session.instrument),
        calibrations=_calibrations(session),
        day=session.performed_on,
        repaired=session.repaired,
    )
    return _worked_out(session, roles, points, readings, bench, {})


def _job_point(point: Point, readings: list[ReadingCopy]) -> JobPoint:
    return JobPoint(
        point.pk,
        point.item,
        point.nominal,
        readings,
        point.as_left,
        point.skipped_because,
        point.unfitted_because,
    )


def _job(
    session: Session, points: dict[int, Point], readings: dict[int, list[ReadingCopy]], bench: Bench
) -> Job:
    plain = [_job_point(point, readings[pk]) for pk, point in points.items()]
    return Job(session.procedure.file, bench, plain, session.conformity)


def _worked_out(
    session: Session,
    roles: list[RoleFilled],
    points: dict[int, Point],
    readings: dict[int, list[ReadingCopy]],
    bench: Bench,
    known: Known,
) -> Results:
    standards: dict[str, Certified | str] = {
        role.key: as_certified(role.certificate) if role.certificate else role.problem for role in roles
    }
    remembered = {derived.role for derived in session.procedure.file.derived() if derived.source == "history"}
    histories = {
        role.key: history_of(role.standard, session.performed_on)
        for role in roles
        if role.standard and role.key in remembered
    }
    bench = replace(bench, standards=standards, histories=histories)
    items = work_out_job(_job(session, points, readings, bench), known)
    return Results(session, roles, points, readings, items, bench, known=known)


def refresh(session: Session) -> Results:
    """Bring the stored budgets into line. Call it in the transaction of the change, with the session held.

    What is stored is English, whoever saves it, and so are the results: see `Results.as_read`.
    """
    with in_english():
        return _refresh(session)


def _keep_order(points: list[Point]) -> None:
    """Pages and imports then find the points in the order in which they are calculated."""
    moved = [point for position, point in enumerate(points) if point.position != position]
    for position, point in enumerate(points):
        point.position = position
    Point.objects.bulk_update(moved, ["position"], batch_size=200)


def _refresh(session: Session) -> Results:
    results = calculate(session)
    _keep_order(list(results.points.values()))
    stored = Budget.objects.filter(point__session=session).defer("result").in_bulk()
    for point, outcome in results.outcomes():
        budget = stored.get(point.budget_id)
        if outcome.document is None:
            if budget:
                budget.delete()
                point.budget = None
        elif not budget or (budget.document, budget.engine_version) != (outcome.document, engine.VERSION):
            budget = budget or Budget(title=f"{session}: {point}", stands_alone=False)
            budget.document = outcome.document
            budget.save()
            if point.budget_id != budget.pk:
                point.budget = budget
                point.save(update_fields=["budget"])
    return results


def drafts_of(instrument: Instrument) -> QuerySet[Session]:
    """The open sessions that calibrate this instrument, use it, or may borrow its history."""
    uses = SessionStandard.objects.filter(Q(standard=instrument) | Q(standard__in=same_model(instrument)))
    involved = Q(instrument=instrument) | Q(pk__in=uses.values("session"))
    return Session.objects.filter(involved, state__in=Session.OPEN).order_by("pk")


def hold_drafts(instrument: Instrument) -> list[Session]:
    return list(drafts_of(instrument).select_for_update(no_key=True))


def refresh_drafts(instrument: Instrument) -> None:
    for session in hold_drafts(instrument):
        refresh(session)


def refresh_outdated_drafts() -> None:
    """After an upgrade, drafts follow the new engine; nothing submitted does."""
    outdated = Budget.objects.exclude(engine_version=engine.VERSION).filter(
        point__session__state__in=Session.OPEN
    )
    for session in Session.objects.filter(pk__in=outdated.values("point__session")).select_for_update():
        refresh(session)
