"""Which certificate speaks for a standard on a given day."""

import calendar
from datetime import date, timedelta

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from budgets.assembly.certified import Certified
from budgets.assembly.procedure import ProcedureFile
from budgets.assembly.stability import History
from budgets.assembly.vocabulary import is_known, same_name
from budgets.engine.units import convertible
from instruments.models import Instrument, Standard, StandardCertificate

DUE_WITHIN = timedelta(days=30)


class Unfit(Exception):
    """Why a standard could not be used on a day."""

    def __init__(self, standard: Instrument, why: str) -> None:
        # Translators: `why` is a predicate, such as "has no certificate valid on 2026-03-01".
        super().__init__(_("%(standard)s %(why)s.") % {"standard": standard, "why": why.rstrip(".")})
        self.why = why


def certificates_in_force(standard: Instrument) -> list[StandardCertificate]:
    """Newest first, each in its last revision. One that was voided counts as never entered."""
    certificates = list(standard.certificates.all())
    revised = {certificate.revises_id for certificate in certificates}
    return [each for each in certificates if each.pk not in revised and not each.void_reason]


def certificate_on(standard: Instrument, day: date) -> StandardCertificate:
    """The latest calibration up to that day decides, even if an older certificate runs longer."""
    named = {"day": day.isoformat()}
    if standard.void_reason:
        raise Unfit(standard, _("is void: %(reason)s") % {"reason": standard.void_reason})
    change = next((each for each in standard.status_changes.all() if each.since <= day), None)
    if change and change.status != Instrument.Status.IN_SERVICE:
        why = _("was suspended on %(since)s: %(reason)s")
        if change.status == Instrument.Status.RETIRED:
            why = _("was retired on %(since)s: %(reason)s")
        raise Unfit(standard, why % {"since": change.since.isoformat(), "reason": change.reason})
    latest = next((found for found in certificates_in_force(standard) if found.valid_from <= day), None)
    if latest is None:
        raise Unfit(standard, _("has no certificate valid on %(day)s") % named)
    if latest.void:
        raise Unfit(standard, _("rests on %(number)s, which was withdrawn or replaced") % {"number": latest})
    if latest.valid_until < day:
        named |= {"number": str(latest), "end": latest.valid_until.isoformat()}
        raise Unfit(standard, _("has no certificate valid on %(day)s: %(number)s expired on %(end)s") % named)
    return latest


def months_after(day: date, months: int) -> date:
    """The same day of the month, or the month's last."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    if year > date.max.year:
        return date.max
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def due_by_interval(standard: Instrument, certificate: StandardCertificate) -> date:
    """Never, for a standard without an interval."""
    months = standard.interval_months
    return months_after(certificate.valid_from, months) if months else date.max


def overdue_since(standard: Instrument, certificate: StandardCertificate, day: date) -> date | None:
    """The due date by the standard's interval, if it has passed while the certificate is still valid."""
    due = due_by_interval(standard, certificate)
    return due if due < day <= certificate.valid_until else None


def why_unfit_for(standard: Instrument, file: ProcedureFile, role: str, day: date) -> str:
    """Empty if it is fit. Whether its range reaches a point shows only once that point is measured."""
    try:
        lines = certificate_on(standard, day).lines.all()
    except Unfit as unfit:
        return unfit.why
    for quantity, unit in file.needs_of(role):
        fitting = sorted({line.quantity for line in lines if convertible(line.unit, unit)})
        if any(same_name(file.as_written(name), quantity) for name in fitting):
            continue
        named = {"quantity": ", ".join(filter(None, [file.word(quantity), unit]))}
        # A name of the lab's own may be a slip; a shipped one, such as a bath's uniformity, is meant.
        if own := [name for name in fitting if not is_known(name)]:
            why = _("is not certified for %(quantity)s: its certificate calls the quantity “%(names)s”")
            return why % (named | {"names": ", ".join(own)})
        return _("is not certified for %(quantity)s") % named
    return ""


def same_model(standard: Instrument) -> QuerySet[Standard]:
    if not standard.model:
        return Standard.objects.none()
    alike = Standard.objects.filter(maker__folded=standard.maker, model__folded=standard.model)
    return alike.exclude(pk=standard.pk).order_by("pk")


def history_of(standard: Instrument, day: date) -> History:
    def past(one: Instrument) -> list[Certified]:
        return [
            as_certified(each)
            for each in reversed(certificates_in_force(one))
            if each.valid_from <= day and not each.void
        ]

    others = same_model(standard).prefetch_related("certificates__lines")
    return History(past(standard), [each for other in others for each in past(other)])


def as_certified(certificate: StandardCertificate) -> Certified:
    return Certified(
        standard_id=certificate.standard_id,
        standard=str(certificate.standard),
        certificate_id=certificate.pk,
        number=str(certificate),
        lines=certificate.printed_lines(),
    )
