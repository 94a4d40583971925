"""When an instrument or a standard is next due. The date is kept on its row, so that an index finds it."""

from datetime import date, timedelta

from django.core.exceptions import ValidationError
from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext as _

from instruments.models import Instrument, Session, Visit
from instruments.standards.validity import DUE_WITHIN, certificates_in_force, due_by_interval
from instruments.standards.validity import months_after as months_after

# Overdue for longer, an instrument is probably not coming back, and a standard is no longer in use.
INSTRUMENT_LAPSES_AFTER = timedelta(days=90)
STANDARD_LAPSES_AFTER = timedelta(days=365)


def certified_sessions(instrument: Instrument) -> QuerySet[Session]:
    """Those whose certificate is issued, and neither withdrawn nor replaced."""
    return instrument.sessions.filter(certificates__status="issued", certificates__ending__isnull=True)


def check_prior_dates(instrument: Instrument, today: date) -> None:
    last, due = instrument.prior_calibrated_on, instrument.prior_due_on
    if last and last > today:
        fault = _("The date of calibration cannot be in the future. Today is %(day)s.")
        raise ValidationError({"prior_calibrated_on": fault % {"day": today.isoformat()}})
    if last and due and due < last:
        raise ValidationError({"prior_due_on": _("The next calibration must come after this one.")})


def prior_due(instrument: Instrument) -> date | None:
    """By the laboratory's earlier records alone."""
    last, months = instrument.prior_calibrated_on, instrument.interval_months
    return instrument.prior_due_on or (months_after(last, months) if last and months else None)


def _instrument_due(instrument: Instrument) -> date | None:
    calibrations = list(certified_sessions(instrument).values_list("performed_on", "due_on"))
    last = max((day for day, _agreed in calibrations), default=None)
    if last is None or last < (instrument.prior_calibrated_on or last):
        return prior_due(instrument)
    if agreed := [agreed for day, agreed in calibrations if day == last and agreed]:
        return min(agreed)
    return months_after(last, instrument.interval_months) if instrument.interval_months else None


def _standard_due(standard: Instrument) -> date | None:
    latest = next(iter(certificates_in_force(standard)), None)
    # A standard is fit only by a certificate, so even an older one decides.
    if latest is None:
        return prior_due(standard)
    # A void certificate leaves the standard unfit from its first day.
    if latest.void:
        return latest.valid_from
    return min(latest.valid_until, due_by_interval(standard, latest))


def refresh_due(instrument: Instrument) -> None:
    """Call it in the transaction of whatever can move the date, with the instrument held."""
    if instrument.status == Instrument.Status.RETIRED or instrument.void_reason:
        instrument.due_on = None
    else:
        instrument.due_on = (_standard_due if instrument.is_standard else _instrument_due)(instrument)
    Instrument.every.filter(pk=instrument.pk).update(due_on=instrument.due_on)


def due_state(instrument: Instrument, today: date) -> str:
    """Its badge: expired, due, or none while there is time."""
    if not instrument.due_on or instrument.due_on > today + DUE_WITHIN:
        return ""
    return "expired" if instrument.due_on < today else "due"


def _falling_due(today: date, lapse: timedelta, is_standard: bool) -> QuerySet[Instrument]:
    found = Instrument.objects.filter(
        is_standard=is_standard, due_on__range=(today - lapse, today + DUE_WITHIN)
    )
    return found.select_related("customer").order_by("due_on", "id")


def instruments_due(today: date) -> QuerySet[Instrument]:
    """Overdue or due soon, soonest first. One that has come in already needs no reminder."""
    here = Visit.objects.filter(instrument=OuterRef("pk"), returned_on=None)
    return _falling_due(today, INSTRUMENT_LAPSES_AFTER, is_standard=False).exclude(Exists(here))


def standards_due(today: date) -> QuerySet[Instrument]:
    """Those whose certificate or interval has run out or soon will, soonest first."""
    return _falling_due(today, STANDARD_LAPSES_AFTER, is_standard=True)
