"""What the report holds: a session's tables, and the points that it sets out in full."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from budgets import engine
from budgets.assembly.procedure import Item, ProcedureFile
from budgets.engine.results import BudgetResult
from instruments.models import Session
from instruments.sessions.freezing import take_snapshot
from instruments.sessions.worksheet import worksheet
from instruments.snapshot.schema import PointCopy, Snapshot, TableCopy
from labcal.core.models import Lab

# A run takes up to a few seconds, and someone is waiting for the file.
MOST_RUNS = 40


@dataclass(frozen=True)
class Simulation:
    """A result with its `monte_carlo` entry, and what the run warns of; or only why there is none."""

    result: BudgetResult | None
    notes: list[str]


@dataclass(frozen=True)
class Detail:
    point: PointCopy
    simulation: Simulation
    with_histogram: bool


@dataclass(frozen=True)
class Part:
    item: Item
    table: TableCopy
    details: list[Detail]


@dataclass(frozen=True)
class Report:
    session: str
    made_on: date
    cautions: list[str]  # why it is not final
    file: ProcedureFile
    snapshot: Snapshot
    parts: list[Part]
    lacks: dict[int, list[str]]
    findings: list[str]


def simulate(point: PointCopy) -> Simulation:
    """With the engine's own trials and seed, so that the figures are those of the budget's page."""
    assert point.budget
    assert point.result
    if "monte_carlo" in point.result:
        return Simulation(point.result, [])
    try:
        result = engine.evaluate({**point.budget, "monte_carlo": {}})
    except engine.Refusal as refusal:
        return Simulation(None, [_("The run was refused: %(why)s") % {"why": refusal}])
    known = {warning["code"] for warning in point.result["warnings"]}
    return Simulation(result, [each["message"] for each in result["warnings"] if each["code"] not in known])


def least_certain(points: list[PointCopy]) -> PointCopy | None:
    return max(points, key=lambda point: point.result["U"] if point.result else -1, default=None)


def _shown(table: TableCopy, chosen: Collection[int]) -> list[PointCopy]:
    measured = [point for point in table.points if point.result]
    if not chosen:
        return measured
    largest = least_certain(measured)
    return [point for point in measured if point.id in chosen] or ([largest] if largest else [])


def _details(points: list[PointCopy], run_all: bool) -> list[Detail]:
    pictured = least_certain(points)
    no_run = Simulation(
        None, [_("Not run, since the report has so many points. Choose this point to run it.")]
    )
    return [
        Detail(point, simulate(point) if run_all or point is pictured else no_run, point is pictured)
        for point in points
    ]


def _cautions(session: Session) -> list[str]:
    if session.is_open:
        return [_("DRAFT: the session is still open, and its figures may change.")]
    if session.state == Session.State.SUBMITTED:
        return [_("DRAFT: the session is submitted, but not yet approved.")]
    if session.state == Session.State.CANCELLED:
        return [_("CANCELLED: the session was cancelled, and its figures were never approved.")]
    return []


def report_of(session: Session, chosen: Collection[int] = ()) -> Report:
    """Every measured point in full; or else the `chosen` ones, and of any other item its largest U."""
    sheet, file = worksheet(session), session.procedure.file
    snapshot = take_snapshot(sheet.live, []) if sheet.live else sheet.frozen
    assert snapshot
    shown = [(table, _shown(table, chosen)) for table in sheet.tables]
    run_all = sum(len(points) for _table, points in shown) <= MOST_RUNS
    return Report(
        session=str(session),
        made_on=Lab.objects.get().today(),
        cautions=_cautions(session),
        file=file,
        snapshot=snapshot,
        parts=[Part(file.item(table.item), table, _details(points, run_all)) for table, points in shown],
        lacks=sheet.lacks,
        findings=[finding.text for finding in sheet.findings if not finding.point],
    )
