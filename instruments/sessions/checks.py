"""What a technician is told before submitting, and a reviewer before approving."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from django.db.models import Min
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from budgets.assembly.procedure import Limits
from budgets.engine import messages
from instruments import conformity
from instruments.conformity.words import outcome_words
from instruments.models import Session
from instruments.sessions.approvers import authors
from instruments.sessions.authority import authority_findings
from instruments.sessions.calculation import Results
from instruments.sessions.findings import Finding, Level
from instruments.sessions.previous_result import compare, last_calibration
from instruments.sessions.record_checks import record_findings
from instruments.sessions.result_checks import far_results, notes
from instruments.sessions.services import impossible_conditions
from instruments.snapshot.schema import TableCopy
from labcal.core.models import Lab


def _barred_approvers(session: Session) -> Iterator[Finding]:
    """This blocks only their own approval, so the session can still be submitted."""
    reviewers = [person for person in authors(session) if person.may_review]
    if reviewers and not Lab.objects.get().one_person:
        measured = set(session.contributors())
        for person in reviewers:
            text = _("%(person)s opened or changed this session, so someone else must approve it.")
            if person in measured:
                text = _("%(person)s entered or changed readings, so someone else must approve this session.")
            yield Finding(Level.INFORMS, text % {"person": person})


def _blocks(results: Results) -> Iterator[Finding]:
    problems = [role.problem for role in results.roles if role.problem]
    impossible = impossible_conditions(results.session).values()
    yield from (Finding(Level.BLOCKS, problem) for problem in [*problems, *dict.fromkeys(impossible)])
    for point, outcome in results.outcomes():
        if lacks := [lack for lack in outcome.lacks if lack not in problems]:
            yield Finding(Level.BLOCKS, f"{point}: {' '.join(lacks)}", point=point)
    for item in (item for item in results.items if item.problem):
        measured = not all(results.points[outcome.id].skipped_because for outcome in item.points)
        yield from [Finding(Level.BLOCKS, f"{item.item.title}: {item.problem}")] * measured
    if all(point.skipped_because for point in results.points.values()):
        yield Finding(Level.BLOCKS, _("Every point is skipped."))


def _room_finding(key: str, name: str, texts: list[str], limits: Limits, unit: str) -> Iterator[Finding]:
    if not texts:
        yield Finding(Level.REASON, _("%(name)s was not recorded.") % {"name": name}, key)
    for text in dict.fromkeys(texts):
        for limit, sign, message in (
            (limits.min, -1, _("%(name)s was %(value)s, below the method's limit of %(limit)s.")),
            (limits.max, 1, _("%(name)s was %(value)s, above the method's limit of %(limit)s.")),
        ):
            if limit is not None and sign * (float(text) - limit) > 0:
                figures = {
                    "name": name,
                    "value": f"{messages.figure(text)} {unit}",
                    "limit": messages.figure(f"{limit:g}") + f" {unit}",
                }
                yield Finding(Level.REASON, message % figures, f"{key}:{text}")


def _place(session: Session) -> Iterator[Finding]:
    file = session.procedure.file
    yield from _room_finding(
        "temperature", _("The room temperature"), session.temperatures, file.room.temperature, "°C"
    )
    yield from _room_finding(
        "humidity", _("The room humidity"), session.humidities, file.room.humidity, "%RH"
    )


def _too_few_readings(results: Results) -> Iterator[Finding]:
    for point, outcome in results.outcomes():
        if outcome.document is None:
            continue
        for name, column in point.definition.columns.items():
            count = sum(
                reading.column == name and not reading.left_out_because
                for reading in results.readings[point.pk]
            )
            if 0 < count < column.readings:
                text = ngettext(
                    "%(point)s: '%(column)s' has %(count)d reading; the method asks for %(asked)d.",
                    "%(point)s: '%(column)s' has %(count)d readings; the method asks for %(asked)d.",
                    count,
                )
                figures = {"point": point, "column": column.label, "count": count, "asked": column.readings}
                yield Finding(Level.REASON, text % figures, f"readings:{point.pk}:{name}", point)


def _reversals(results: Results) -> Iterator[Finding]:
    """The order of the work is the order in which each point got its first reading."""
    for item in {item.points[0].id: item for item in results.items}.values():
        if item.item.points.order != "one_direction":
            continue
        measured = [outcome.id for outcome in item.points if outcome.document]
        taken = (
            results.session.points.filter(pk__in=measured)
            .annotate(first=Min("readings__id"))
            .order_by("first")
        )
        nominals = [point.nominal for point in taken]
        if len({float(later) > float(earlier) for earlier, later in pairwise(nominals)}) > 1:
            text = _("The points were not taken in one direction: %(order)s.")
            order = f"{messages.figures(nominals)} {item.item.points.unit}".strip()
            yield Finding(
                Level.REASON,
                text % {"order": order},
                f"order:{item.item.key}" + ":as_left" * taken[0].as_left,
            )


def _skipped(results: Results) -> Iterator[Finding]:
    """One deviation for each reason, which may cover many points."""
    places: dict[tuple[str, bool], list[str]] = {}
    for point in results.points.values():
        if point.skipped_because:
            places.setdefault((point.skipped_because, results.is_unreported(point)), []).append(str(point))
    for (reason, unreported), skipped in places.items():
        text = _("Measured and not reported: %(points)s.") if unreported else _("Skipped: %(points)s.")
        yield Finding(Level.REASON, text % {"points": "; ".join(skipped)}, reason=reason)


def _unreported(results: Results) -> Iterator[Finding]:
    """Skipping a point can turn a Fail into a Pass, so the reviewer is told what it gave."""
    skipped = {pk: point for pk, point in results.points.items() if results.is_unreported(point)}
    if not skipped:
        return
    resumed = results.resumed(skipped)
    lacks = {point.pk: outcome.lacks for point, outcome in resumed.outcomes()}
    for table in resumed.tables():
        for copy in (each for each in table.points if each.id in skipped):
            named = {"point": str(skipped[copy.id])}
            if table.fit:
                named["point"] = _("%(place)s, as left") % {"place": named["point"]}
            if not copy.result:
                text = _("%(point)s has readings, and is not reported. They give no result: %(why)s")
                named["why"] = " ".join(lacks[copy.id])
            else:
                text = _("%(point)s was measured and is not reported. Its result is %(result)s.")
                reported = copy.result["reported"]
                value, U = messages.figure(reported["value"]), messages.figure(reported["U"])
                named["result"] = f"{value} ± {U} {copy.result['unit']}".strip()
            if copy.conformity:
                text = _(
                    "%(point)s was measured and is not reported. Its result is %(result)s, "
                    "and its verdict would be: %(verdict)s."
                )
                named["verdict"] = outcome_words(copy.conformity.outcome)
            yield Finding(Level.INFORMS, text % named, point=skipped[copy.id])


def deviations(results: Results) -> list[Finding]:
    return [*_place(results.session), *_too_few_readings(results), *_reversals(results), *_skipped(results)]


def remarks_on(results: Results, tables: Sequence[TableCopy]) -> list[Finding]:
    """All that technician and reviewer are both told, but for what stops a submission and the deviations."""
    session, last = results.session, last_calibration(results.session)
    return [
        *authority_findings(session),
        *_unreported(results),
        *notes(session, tables),
        *far_results(session, compare(last.snapshot.tables, tables) if last else []),
        *record_findings(session, results.roles),
    ]


def gravest_first(found: Sequence[Finding]) -> list[Finding]:
    return sorted(found, key=lambda finding: list(Level).index(finding.level))


def findings(results: Results) -> list[Finding]:
    session, tables = results.session, results.tables()
    return gravest_first(
        [
            *_blocks(results),
            *(Finding(Level.BLOCKS, fault) for fault in conformity.findings(session, tables)),
            *deviations(results),
            *remarks_on(results, tables),
            *_barred_approvers(session),
        ]
    )
