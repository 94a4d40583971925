"""A session's results beside those of the instrument's last certificate."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from instruments.models import Session, Submission
from instruments.snapshot.schema import TableCopy


@dataclass(frozen=True)
class Comparison:
    """Of reported figures, so that a reviewer can check it from the two certificates."""

    point: int
    title: str
    place: str
    unit: str
    then: Decimal
    U_then: Decimal
    now: Decimal
    U_now: Decimal

    @property
    def change(self) -> Decimal:
        return self.now - self.then

    @property
    def cells(self) -> list[str]:
        return [f"{figure:f}" for figure in (self.then, self.U_then, self.now, self.U_now, self.change)]

    @property
    def is_far(self) -> bool:
        """Beyond the root sum of squares of the two U: a normalised error above 1."""
        return self.change**2 > self.U_then**2 + self.U_now**2


def last_calibration(session: Session) -> Submission | None:
    """By the same procedure, up to the day of the work; not withdrawn, replaced or being amended."""
    earlier = Submission.objects.filter(
        session__instrument=session.instrument_id,
        session__procedure__key=session.procedure.key,
        session__performed_on__lte=session.performed_on,
        certificate__isnull=False,
        certificate__ending__isnull=True,
    ).exclude(session=session)
    if session.amends_id:
        earlier = earlier.exclude(pk=session.amends_id)
    return earlier.order_by("session__performed_on", "id").last()


def compare(earlier: Sequence[TableCopy], tables: Sequence[TableCopy]) -> list[Comparison]:
    """As the instrument was found now, against how it was left then."""
    left = {
        (table.item, table.setpoint(point).key, point.result["unit"]): point.result["reported"]
        for table in sorted(earlier, key=lambda table: table.stage == "as_left")
        for point in table.points
        if point.result
    }
    found = []
    for table in (table for table in tables if table.stage != "as_left"):
        for point in table.points:
            if not point.result:
                continue
            unit, now = point.result["unit"], point.result["reported"]
            if then := left.get((table.item, table.setpoint(point).key, unit)):
                figures = map(Decimal, (then["value"], then["U"], now["value"], now["U"]))
                place = table.setpoint(point).label
                found.append(Comparison(point.id, table.title, place, unit, *figures))
    return found
