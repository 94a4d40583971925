"""What page and API show of a session: live while it is open, and its frozen copy afterwards."""

from dataclasses import dataclass, field, replace

from budgets.models import Budget
from budgets.presentation.as_read import Worded
from instruments.models import Point, Session
from instruments.sessions import freezing
from instruments.sessions.calculation import Results, calculate
from instruments.sessions.checks import findings
from instruments.sessions.findings import Finding
from instruments.sessions.result_checks import notes
from instruments.snapshot.schema import PointCopy, Snapshot, StandardCopy, TableCopy


@dataclass(frozen=True)
class Worksheet:
    tables: list[TableCopy]
    findings: list[Finding]
    lacks: dict[int, list[str]] = field(default_factory=dict)  # by point
    hints: dict[int, dict[int, str]] = field(default_factory=dict)  # by point and row
    live: Results | None = None
    frozen: Snapshot | None = None

    @property
    def standards(self) -> list[StandardCopy]:
        return self.frozen.standards if self.frozen else freezing.standards(self.live) if self.live else []

    def points(self) -> dict[int, tuple[TableCopy, PointCopy]]:
        return {point.id: (table, point) for table in self.tables for point in table.points}


def worksheet(session: Session) -> Worksheet:
    if session.is_frozen:
        snapshot = session.last_submission().snapshot.as_read()
        return Worksheet(snapshot.tables, list(notes(session, snapshot.tables)), frozen=snapshot)
    results = calculate(session)
    return replace(figures_of(results), findings=findings(results))


def worded_budget(budget: Budget) -> Worded | None:
    """A point's stored budget in the active language. None if its session no longer gives those figures."""
    point = Point.objects.get(budget=budget)
    _table, shown = worksheet(point.session).points()[point.pk]
    if not (shown.budget and shown.result) or shown.result["reported"] != budget.result["reported"]:
        return None
    return shown.budget, shown.result


def figures_of(results: Results) -> Worksheet:
    """Without the findings, which a saved cell does not wait for."""
    lacks = {point.pk: outcome.lacks for point, outcome in results.outcomes()}
    hints = {point.pk: outcome.hints for point, outcome in results.outcomes()}
    return Worksheet(results.tables(), [], lacks, hints, live=results)
