"""Writes to customers, instruments and standards: details, status changes and intermediate checks."""

from collections.abc import Sequence
from datetime import date

from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from instruments.equipment.due_dates import check_prior_dates, refresh_due
from instruments.models import Customer, Instrument, IntermediateCheck, MeasuringRange, StatusChange
from instruments.row_validation import checked_rows, logged_rows
from instruments.sessions.calculation import hold_drafts, refresh, refresh_drafts
from labcal.core import audit
from labcal.core.languages import in_lab_language
from labcal.core.models import Lab, User
from labcal.core.permissions import require_recorder


@transaction.atomic
def save_customer(*, actor: User, values: audit.Values, customer: Customer | None = None) -> Customer:
    require_recorder(actor)
    if customer:
        audit.locked(customer).require_not_void()
    return audit.save_record(actor, customer or Customer(), values)


def _state(instrument: Instrument) -> audit.Values:
    return {**audit.stored_values(instrument), "ranges": logged_rows(list(instrument.ranges.all()))}


def store_instrument(instrument: Instrument, values: audit.Values) -> None:
    """Of two requests that register one instrument at once, the later gets the ordinary refusal."""
    audit.assign(instrument, values)
    try:
        with transaction.atomic():
            instrument.save()
    except IntegrityError:
        instrument.clean()  # the other one has committed by now
        raise


@transaction.atomic
def save_instrument(
    *,
    actor: User,
    values: audit.Values,
    ranges: Sequence[audit.Values] | None = None,
    instrument: Instrument | None = None,
    is_standard: bool = False,
) -> Instrument:
    """Without `ranges`, the present ones stay. `is_standard` applies to a new record alone."""
    require_recorder(actor)
    # Held first, as in a merge of customers, so that the owner cannot go meanwhile.
    owner = values.get("customer") and audit.locked(values["customer"])
    instrument = audit.locked(instrument or Instrument(is_standard=is_standard))
    instrument.require_not_void()
    if owner and owner.pk != instrument.customer_id:
        owner.require_not_void("customer")
    before = _state(instrument) if instrument.pk else {}
    if values.get("status", instrument.status) != instrument.status:
        raise ValidationError({"status": _("A change of status needs its date and its reason.")})
    # Held before the change too: drafts that use a standard of its former model may draw on its history.
    drafts = hold_drafts(instrument) if instrument.pk else []
    store_instrument(instrument, values)
    check_prior_dates(instrument, Lab.objects.get().today())
    if ranges is not None:
        rows = checked_rows(MeasuringRange, "ranges", ranges)
        instrument.ranges.all().delete()
        instrument.ranges.add(*rows, bulk=False)
    audit.log_difference(actor, instrument, before, _state(instrument))
    refresh_due(instrument)
    for session in {*drafts, *hold_drafts(instrument)}:
        refresh(session)
    return instrument


def _require_past(day: date, field: str) -> None:
    if day > Lab.objects.get().today():
        raise ValidationError({field: _("The date cannot lie in the future.")})


@transaction.atomic
def change_status(
    *, actor: User, instrument: Instrument, status: str, since: date, reason: str
) -> Instrument:
    """It may be dated back: sessions from that day on are then judged by it."""
    require_recorder(actor)
    instrument = audit.locked(instrument)
    instrument.require_not_void()
    change = audit.assign(
        StatusChange(instrument=instrument, by=actor), {"status": status, "since": since, "reason": reason}
    )
    _require_past(change.since, "since")
    change.save()
    before, instrument.status = instrument.status, instrument.status_changes.all()[0].status
    instrument.save(update_fields=["status"])
    after = {"status": status, "since": change.since}
    audit.log(
        actor,
        gettext_noop("status changed"),
        instrument,
        before={"status": before},
        after=after,
        reason=reason,
    )
    refresh_due(instrument)
    refresh_drafts(instrument)
    return instrument


@transaction.atomic
def record_check(*, actor: User, standard: Instrument, values: audit.Values) -> IntermediateCheck:
    """A check outside its limit suspends the standard, until a person returns it to service."""
    require_recorder(actor)
    standard = audit.locked(standard)
    standard.require_not_void()
    check = audit.assign(IntermediateCheck(standard=standard, by=actor), values)
    _require_past(check.day, "day")
    if float(check.limit) <= 0:
        raise ValidationError({"limit": _("This must be greater than zero.")})
    check.save()
    audit.log(actor, gettext_noop("checked"), standard, after=audit.stored_values(check))
    if not check.passed and standard.status != Instrument.Status.RETIRED:
        # It stands among the reasons that the lab's people write.
        with in_lab_language():
            reason = _("An intermediate check was off by %(deviation)s, beyond its limit of ±%(limit)s.") % {
                "deviation": f"{check.deviation:f} {check.unit}".strip(),
                "limit": f"{check.limit} {check.unit}".strip(),
            }
        # A check entered late must not be overruled by a return to service that knew nothing of it.
        later = standard.status_changes.filter(since__gt=check.day, status=Instrument.Status.IN_SERVICE)
        for day in sorted({check.day, *later.values_list("since", flat=True)}):
            change_status(actor=actor, instrument=standard, status="suspended", since=day, reason=reason)
    return check
