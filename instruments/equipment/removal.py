"""Taking back a customer, an instrument or a standard's certificate that should not be on record."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeVar

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from instruments.equipment.dependents import Record, resting_on
from instruments.equipment.due_dates import refresh_due
from instruments.equipment.services import store_instrument
from instruments.models import Customer, Instrument, StandardCertificate
from instruments.row_validation import logged_rows
from instruments.sessions.calculation import hold_drafts, refresh
from instruments.sessions.services import written_reason
from instruments.standards.certificates import require_entered_once, why_not_change
from labcal.core import audit
from labcal.core.models import User
from labcal.core.permissions import require_recorder

Held = TypeVar("Held", bound=Record)


def why_superseded(record: Record) -> str:
    """A record that another has taken the place of is neither removed, voided nor restored."""
    if isinstance(record, StandardCertificate):
        return why_not_change(record) if record.is_revised else ""
    return record.why_void() if record.merged_into_id else ""


@contextmanager
def _changing(actor: User, record: Held) -> Iterator[Held]:
    """Holds the record. Afterwards the due date and the open sessions follow what was done to it."""
    require_recorder(actor)
    with transaction.atomic():
        owner = record.standard if isinstance(record, StandardCertificate) else record
        # A session that is being submitted at this moment finishes first.
        drafts = hold_drafts(audit.locked(owner)) if isinstance(owner, Instrument) else []
        record = audit.locked(record)
        if why := why_superseded(record):
            raise ValidationError(why)
        yield record
        if isinstance(owner, Instrument) and (instrument := Instrument.every.filter(pk=owner.pk).first()):
            refresh_due(instrument)
        for session in drafts:
            refresh(session)


def whole_state(record: Record) -> dict[str, object]:
    """All that the audit trail must keep of a record that goes."""
    state = audit.stored_values(record)
    if isinstance(record, StandardCertificate):
        state["lines"] = logged_rows(list(record.lines.all()))
    elif isinstance(record, Instrument):
        state["ranges"] = logged_rows(list(record.ranges.all()))
    return {name: value for name, value in state.items() if value not in ("", None, [])}


def remove_record(*, actor: User, record: Record) -> None:
    with _changing(actor, record) as held:
        if resting := resting_on(held):
            listed = ", ".join(f"{each.heading}: {each.count}" for each in resting)
            fault = _("Other records rest on it, so it can be voided but not removed (%(records)s).")
            raise ValidationError(fault % {"records": listed})
        audit.log(actor, gettext_noop("removed"), held, before=whole_state(held))
        if isinstance(held, Instrument):
            held.status_changes.all().delete()
        elif isinstance(held, StandardCertificate):
            audit.log(actor, gettext_noop("certificate removed"), held.standard, after={"number": held})
        held.delete()


def mark_void(actor: User, record: Record, reason: str) -> None:
    """Call it with the record held."""
    record.void_reason = reason
    if isinstance(record, Instrument):
        record.twin = record.pk  # so that it can be registered anew
    elif isinstance(record, StandardCertificate):
        # So that it can be adopted anew. Its number still leads to its source, as a typed copy's does.
        record.source = None
    record.save()
    audit.log(actor, gettext_noop("voided"), record, reason=reason)


def void_record(*, actor: User, record: Held, reason: str) -> Held:
    """It counts as never entered, but stays for the sake of what rests on it. Issued certificates stand."""
    with _changing(actor, record) as held:
        held.require_not_void()
        mark_void(actor, held, written_reason(reason))
    return held


def restore_record(*, actor: User, record: Held) -> Held:
    """Takes a voiding back. It is refused if the same thing has been entered anew meanwhile."""
    with _changing(actor, record) as held:
        if not held.void_reason:
            raise ValidationError(_("This record is not void."))
        before, held.void_reason = held.void_reason, ""
        if isinstance(held, Instrument):
            store_instrument(held, {})
        else:
            if not isinstance(held, Customer):
                require_entered_once(held)
            held.save()
        audit.log(actor, gettext_noop("restored"), held, before={"void_reason": before})
    return held
