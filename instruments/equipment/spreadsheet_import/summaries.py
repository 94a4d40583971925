"""Every value of a new record, in words, as the dry run shows it."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from instruments.equipment.spreadsheet_import.headers import CUSTOMER, LAST, NEXT
from instruments.models import CertificateLine, Customer, Instrument, MeasuringRange


def _labelled(label: object, value: object) -> str:
    return _("%(label)s: %(value)s") % {"label": label, "value": value} if value else ""


def customer_summary(customer: Customer) -> list[str]:
    shown = {"name": "", "language": customer.get_language_display()}
    shown["beside_english"] = _("yes") if customer.beside_english else ""
    facts = (_labelled(field.label, shown.get(field.key, getattr(customer, field.key))) for field in CUSTOMER)
    return list(filter(None, facts))


def range_summary(span: MeasuringRange) -> str:
    parts = [str(span)]
    if span.low and not span.high:
        parts.append(_("from %(low)s") % {"low": f"{span.low} {span.unit}".strip()})
    if span.error_limit:
        parts.append(_("error limit ±%(limit)s") % {"limit": f"{span.error_limit} {span.unit}".strip()})
    if span.error_limit_percent:
        parts.append(_("error limit ±%(percent)s %% of reading") % {"percent": span.error_limit_percent})
    if span.unit and not (span.low or span.high or span.resolution or span.error_limit):
        parts.append(span.unit)
    return ", ".join(parts)


def line_summary(line: CertificateLine, sign: str) -> str:
    label = _("Error of indication") if sign == "error" else _("Correction")
    deviation = line.deviation and f"{line.deviation} {line.figure_unit or line.unit}".strip()
    unit = "" if line.low or line.absolute or line.deviation else line.unit
    return "; ".join(filter(None, [str(line).removesuffix(": "), _labelled(label, deviation), unit]))


def instrument_summary(instrument: Instrument, ranges: list[MeasuringRange]) -> list[str]:
    """Its kind, model and serial number are in its name."""
    owner = "" if instrument.is_standard else str(instrument.customer or _("The laboratory's own"))
    facts = [instrument.maker, owner, str(Instrument.Status(instrument.status).label)]
    if (months := instrument.interval_months) is not None:
        facts.append(
            ngettext("interval %(months)d month", "interval %(months)d months", months) % {"months": months}
        )
    more = [_labelled(field.label, getattr(instrument, field.key)) for field in (LAST, NEXT)]
    if instrument.due_on and not instrument.prior_due_on:
        more.append(_labelled(_("Due on"), instrument.due_on))
    if instrument.notes:
        more.append(_labelled(_("Notes"), instrument.notes))
    return [", ".join(filter(None, facts)), *map(range_summary, ranges), *filter(None, more)]
