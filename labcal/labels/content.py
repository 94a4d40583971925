"""What a label says."""

from dataclasses import dataclass
from datetime import date

from django.db.models import OuterRef, QuerySet, Subquery
from django.utils.translation import gettext as _

from certificates.models import Certificate
from instruments.models import Instrument
from instruments.standards.validity import certificates_in_force, due_by_interval
from labcal.core.models import Lab
from labcal.labels.address import label_path


@dataclass(frozen=True)
class Label:
    address: str
    serial: str
    name: str
    owner: str
    calibration: list[str]


def labels_for(instruments: QuerySet[Instrument], lab: Lab, server: str) -> list[Label]:
    standing = Certificate.objects.filter(
        session__instrument=OuterRef("pk"), status=Certificate.Status.ISSUED, ending=None
    ).order_by("-performed_on", "-id")
    found = (
        instruments.select_related("customer")
        .prefetch_related("certificates")
        .annotate(
            last_day=Subquery(standing.values("performed_on")[:1]),
            last_number=Subquery(standing.values("number")[:1]),
        )
    )
    return [
        Label(
            address=server + label_path(lab, each.pk),
            serial=each.serial,
            name=each.name,
            owner=each.customer.name if each.customer else lab.name,
            calibration=_of_standard(each, lab.today())
            if each.is_standard
            else _calibration(each.last_day, each.last_number),
        )
        for each in found
    ]


def _calibration(day: date | None, number: str = "") -> list[str]:
    # No due date: ISO/IEC 17025 7.8.4.3 bars a customer's label from recommending one.
    return [_("Calibrated %(day)s") % {"day": day.isoformat()}, number] if day else [_("No certificate")]


def _of_standard(standard: Instrument, today: date) -> list[str]:
    """Its user must see the period of validity (ISO/IEC 17025 6.4.8)."""
    latest = next((each for each in certificates_in_force(standard) if each.valid_from <= today), None)
    if latest is None or latest.void:
        return _calibration(None)
    # A label stays on, so it gives the earlier of the two ends even while that is still to come.
    end = min(latest.valid_until, due_by_interval(standard, latest))
    if standard.status != Instrument.Status.IN_SERVICE:
        state = standard.get_status_display()
    elif end < min(today, latest.valid_until):
        state = _("Overdue since %(day)s") % {"day": end.isoformat()}
    else:
        state = _("Valid until %(day)s") % {"day": end.isoformat()}
    return [*_calibration(latest.valid_from, latest.number), state]
