"""Taking back what was added to the method's points: a single point, or the whole of "as left".

The method's own points are never removed. They are skipped, and the certificate says so.
"""

from collections.abc import Sequence
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from budgets.assembly.instrument import nominal_values
from budgets.assembly.procedure import Item
from budgets.models import Budget
from instruments.models import Point, Reading, Session
from instruments.sessions.calculation import refresh
from instruments.sessions.services import held_open, held_point, require_own_nominal
from labcal.core import audit
from labcal.core.languages import in_english
from labcal.core.models import User


def added_points(session: Session, item: Item) -> list[Point]:
    """Those that the method does not ask for, as found and as left, oldest first."""
    points = list(session.points.filter(item=item.key).order_by("id"))
    found = [point for point in points if not point.as_left]
    if item.points.percent_of_range:
        # The range may have been edited since. A session begins with the method's points.
        own = found[: len(item.points.values)]
    else:
        nominals = set(map(Decimal, nominal_values(item, [])))
        own = [point for point in found if Decimal(point.nominal) in nominals]
    repeated = {Decimal(point.nominal) for point in own if not point.skipped_because}
    own += [point for point in points if point.as_left and Decimal(point.nominal) in repeated]
    return [point for point in points if point not in own]


def is_added(point: Point) -> bool:
    return point in added_points(point.session, point.definition)


def _held_added(actor: User, point: Point) -> Point:
    point = held_point(held_open(actor, point.session), point)
    if not is_added(point):
        raise ValidationError(_("This is one of the method's points. It can be skipped, with a reason."))
    return point


def _have_readings(points: Sequence[Point]) -> bool:
    return Reading.objects.filter(point__in=points).exclude(text="").exists()


def _remove(session: Session, points: Sequence[Point]) -> None:
    Budget.objects.filter(point__in=points).delete()
    session.points.filter(pk__in=[point.pk for point in points]).update(removed_at=timezone.now())
    refresh(session)


@transaction.atomic
def correct_nominal(*, actor: User, point: Point, nominal: str) -> Point:
    """For an added point that was mistyped, as found and as left alike. Its readings stay with it."""
    point = _held_added(actor, point)
    session, was = point.session, Decimal(point.nominal)
    for each in (each for each in added_points(session, point.definition) if Decimal(each.nominal) == was):
        with in_english():
            before, typed = str(each), each.nominal
        require_own_nominal(audit.assign(each, {"nominal": nominal}))
        if each.nominal != typed:
            each.save(update_fields=["nominal"])
            Budget.objects.filter(point=each).delete()  # it is made anew, under the new name
            action = gettext_noop("point corrected")
            audit.log(actor, action, session, before={"point": before}, after={"point": each})
    return refresh(session).points[point.pk]


@transaction.atomic
def remove_point(*, actor: User, point: Point) -> None:
    """An added point that holds no reading. Readings that were cleared stay in its cells' history."""
    point = _held_added(actor, point)
    session = point.session
    if _have_readings([point]):
        raise ValidationError(
            _("This point has readings. Correct its nominal value, or clear its readings and then remove it.")
        )
    if not session.points.filter(item=point.item, as_left=False).exclude(pk=point.pk).exists():
        raise ValidationError(_("An item needs at least one point."))
    audit.log(actor, gettext_noop("point removed"), session, after={"point": point})
    _remove(session, [point])


def empty_as_left(session: Session) -> list[tuple[str, str]]:
    """The items, by key and title, whose as-left points hold no reading."""
    points = session.points.filter(as_left=True)
    empty = set(points.values_list("item", flat=True))
    empty -= set(points.filter(readings__text__gt="").values_list("item", flat=True)) if empty else set()
    return [(item.key, item.title) for item in session.procedure.file.items if item.key in empty]


@transaction.atomic
def remove_as_left(*, actor: User, session: Session, item: str) -> None:
    """Takes back `measure_as_left`: the results as found are again the only ones."""
    session = held_open(actor, session)
    points = [point for point in session.points.filter(as_left=True) if point.item == item]
    if not points:
        raise ValidationError({"item": _("This item has no as-left points.")})
    if _have_readings(points):
        raise ValidationError(_("The as-left points have readings. Clear those first."))
    audit.log(actor, gettext_noop("as-left points removed"), session, after={"item": item})
    _remove(session, points)
