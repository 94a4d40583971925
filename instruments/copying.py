"""The session in which an issued certificate is amended."""

from typing import TypeVar

from django.db import models

from instruments.models import Reading, ReadingChange, Session, Submission
from instruments.results import refresh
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
    points = {point.pk: _copy(point, session=session, budget=None) for point in old.points.order_by("id")}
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
