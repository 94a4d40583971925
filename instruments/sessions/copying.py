"""The session in which an issued certificate is amended."""

from collections.abc import Sequence
from decimal import Decimal
from typing import TypeVar

from django.core.exceptions import ValidationError
from django.db import models, transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from budgets.assembly.instrument import nominal_values
from budgets.assembly.procedure import Item
from budgets.assembly.session_data import Range
from budgets.engine import Refusal
from budgets.models import newest_approved
from instruments.conformity.services import set_conformity
from instruments.conformity.statement import carried_over
from instruments.models import Customer, Instrument, Point, Reading, ReadingChange, Session, Submission
from instruments.sessions.added_points import added_points
from instruments.sessions.calculation import ranges_of, refresh
from instruments.sessions.services import held_open, open_session
from labcal.core import audit
from labcal.core.models import User

Record = TypeVar("Record", bound=models.Model)


def _copy(record: Record, **changes: object) -> Record:
    fields = [field for field in record._meta.fields if not field.primary_key and field.name not in changes]
    return type(record)(**{field.attname: getattr(record, field.attname) for field in fields}, **changes)


def copy_for_amendment(
    actor: User, submission: Submission, reason: str, keeps_customer: bool = False
) -> Session:
    """Readings keep their authors, order and history, so whoever measured still cannot approve."""
    old = submission.session
    session = _copy(
        old,
        state=Session.State.DRAFT,
        operator=actor,
        amends=submission,
        amendment_reason=reason,
        keeps_customer=keeps_customer,
    )
    session.save()
    for record in [*old.roles.all(), *old.notes.all()]:
        _copy(record, session=session).save()
    # In the order of their ids, since the first holds what is entered once for the item.
    every = Point.with_removed.filter(session=old).order_by("id")
    points = {point.pk: _copy(point, session=session, budget=None) for point in every}
    for point in points.values():
        point.save()
    originals = Reading.objects.filter(point__session=old).order_by("id")
    readings = {each.pk: _copy(each, point=points[each.point_id]) for each in originals}
    Reading.objects.bulk_create(readings.values())
    changes = ReadingChange.objects.filter(reading__point__session=old)
    ReadingChange.objects.bulk_create(
        _copy(each, reading=readings[each.reading_id], operation="") for each in changes
    )
    # A reason for too few readings is kept under its point's id.
    renamed = {f":{old_id}:": f":{point.pk}:" for old_id, point in points.items()}
    session.reasons = {
        next((key.replace(was, now) for was, now in renamed.items() if was in key), key): text
        for key, text in old.reasons.items()
    }
    session.save(update_fields=["reasons"])
    audit.log_difference(actor, session, {}, {"amends": old}, reason)
    refresh(session)
    return session


def can_measure_as_left(session: Session) -> list[tuple[str, str]]:
    """The items, by key and title. One with a fit has its as-left results from its new coefficients."""
    begun = set(session.points.filter(as_left=True).values_list("item", flat=True))
    return [
        (item.key, item.title)
        for item in session.procedure.file.items
        if not item.fit and item.key not in begun
    ]


@transaction.atomic
def measure_as_left(*, actor: User, session: Session, item: str) -> Point:
    """What was measured so far becomes "as found", and its points are listed again. Returns the first."""
    session = held_open(actor, session)
    if item not in dict(can_measure_as_left(session)):
        raise ValidationError(
            {"item": _("This item has its as-left results already, or is not in the procedure.")}
        )
    found = session.points.filter(item=item, skipped_because="")
    if not found.filter(readings__text__gt="").exists():
        raise ValidationError(_("Enter the readings as found first."))
    again = Point.objects.bulk_create(
        Point(session=session, item=item, nominal=each.nominal, as_left=True) for each in found
    )
    audit.log(actor, gettext_noop("as-left points added"), session, after={"item": item})
    refresh(session)
    return again[0]


def last_session(instrument: Instrument) -> Session | None:
    return instrument.sessions.exclude(state=Session.State.CANCELLED).order_by("-performed_on", "-id").first()


def _points_again(like: Session, item: Item, ranges: Sequence[Range]) -> list[str]:
    """All of the method's points, skipped last time or not, and then those that were added."""
    former = next((each for each in like.procedure.written.items if each.key == item.key), None)
    if former is None or former.points.unit != item.points.unit:
        return []
    added = added_points(like, former)
    try:
        own = nominal_values(item, ranges)
    except Refusal:
        if former.points != item.points:
            return []  # `open_session` says what the instrument's record lacks
        found = like.points.filter(item=item.key, as_left=False).order_by("id")
        own = [point.nominal for point in found if point not in added]
    known = set(map(Decimal, own))
    others = {Decimal(point.nominal): point.nominal for point in added}
    return own + [nominal for value, nominal in others.items() if value not in known]


@transaction.atomic
def calibrate_again(*, actor: User, like: Session) -> Session:
    """Today, by the procedure's present version, with the same standards, added points and limits.

    The site is the same too, unless the instrument has come to the laboratory. A new owner takes over
    neither the site nor the limits and rule, which were agreed with the former one.
    """
    procedure = newest_approved().get(key=like.procedure.key)
    standards = {use.role: use.standard for use in like.roles.all() if use.role in procedure.file.roles}
    instrument, printed = audit.locked(like.instrument), like.submissions.last()
    former = printed.snapshot.customer.id if printed else like.customer_id
    same_site, same_owner = (
        Customer.are_one(like.entered_for.get(name, former), instrument.customer_id)
        for name in ("site", "conformity")
    )
    is_here = instrument.visits.filter(returned_on=None).exists()
    session = open_session(
        actor=actor,
        instrument=instrument,
        procedure=procedure,
        values={"site": like.site if same_site and not is_here else ""},
        standards=standards,
        points={
            item.key: _points_again(like, item, ranges_of(instrument)) for item in procedure.written.items
        },
    )
    if same_owner and (statement := carried_over(like.conformity, like.procedure.file, procedure.file)):
        return set_conformity(actor=actor, session=session, statement=statement)
    return session
