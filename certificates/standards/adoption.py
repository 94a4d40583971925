"""A certificate issued here for one of the lab's own standards becomes that standard's certificate."""

from datetime import date, timedelta
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from budgets.engine import rounding
from budgets.engine.units import scale
from certificates.models import Certificate
from certificates.standards.traceability import chain_of, flattened
from instruments.equipment.due_dates import refresh_due
from instruments.models import StandardCertificate
from instruments.sessions.calculation import refresh_drafts
from instruments.snapshot.schema import PointCopy, TableCopy
from instruments.standards.certificates import save_standard_certificate
from instruments.standards.own_certificates import all_typed, records_of
from labcal.core import audit
from labcal.core.languages import in_english
from labcal.core.models import User


def _final_tables(certificate: Certificate) -> list[TableCopy]:
    """As left where the item has both stages: that is the state in which the standard is used."""
    return list({table.item: table for table in certificate.content.tables if table.calibrates}.values())


def why_not_adopt(certificate: Certificate) -> str:
    standard = certificate.instrument.present
    if not standard.is_standard:
        return _("%(name)s is not one of the laboratory's standards.") % {"name": standard}
    if certificate.standing != Certificate.Status.ISSUED:
        return _("Only a certificate that is issued, and still stands, can become a standard's.")
    if hasattr(certificate.submission, "adopted_as"):
        return _("This is already the standard's certificate.")
    if not _final_tables(certificate):
        return _("Its procedure does not say, under “calibrates”, which quantity the results certify.")
    if any(link.standard.id in standard.ids for link in flattened(chain_of(certificate.content))):
        return _("That would be a loop: these results rest on %(name)s itself.") % {"name": standard}
    return ""


def proposed_validity(certificate: Certificate) -> date:
    months = certificate.instrument.present.interval_months or 12
    return certificate.performed_on + timedelta(int(months * 365.25 / 12))


def _point_line(table: TableCopy, point: PointCopy) -> audit.Values:
    assert table.calibrates
    assert point.result
    reported, dof = point.result["reported"], point.result["dof_eff"]
    places = -int(Decimal(reported["U"]).as_tuple().exponent)
    places -= Decimal(repr(scale(point.result["unit"], table.calibrates.unit))).adjusted()
    error = Decimal(reported["value"]) * (1 if table.calibrates.result == "error" else -1)
    return {
        "low": rounding.to_places(point.indication or 0.0, places),
        "deviation": f"{error + 0:f}",
        "absolute": reported["U"],
        "k": reported["k"],
        "dof": rounding.significant(dof, 3) if dof and dof < 1000 else "",
    }


def _as_one_range(lines: list[audit.Values]) -> audit.Values:
    """With no correction to apply, the largest error joins the largest U (GUM F.2.4.5)."""
    at = sorted((line["low"] for line in lines), key=Decimal)
    U = max(Decimal(line["absolute"]) for line in lines) + max(
        abs(Decimal(line["deviation"])) for line in lines
    )
    return {
        "low": at[0],
        "high": at[-1],
        "absolute": f"{U:f}",
        "k": min((line["k"] for line in lines), key=Decimal),
    }


def _lines(table: TableCopy) -> list[audit.Values]:
    assert table.calibrates
    measured = [point for point in table.points if point.result]
    lines = [_point_line(table, point) for point in measured]
    if not lines:
        return []
    units = {"unit": table.calibrates.unit, "figure_unit": table.result_unit}
    if units["unit"] == units["figure_unit"]:
        del units["figure_unit"]
    lines = [_as_one_range(lines)] if table.calibrates.as_limit else lines
    return [{"quantity": table.calibrates.quantity, **units, **line} for line in lines]


@transaction.atomic
def adopt_certificate(*, actor: User, certificate: Certificate, valid_until: date) -> StandardCertificate:
    """The lines are the figures as printed, and take the place of any that were typed from the PDF."""
    standard = audit.locked(certificate.instrument.present)
    certificate = Certificate.objects.get(pk=certificate.pk)
    if reason := why_not_adopt(certificate):
        raise ValidationError(reason)
    values: dict[str, object] = {
        "issuer": certificate.content.lab.name,
        "number": certificate.number,
        "sign": "error",
    }
    values |= {
        "valid_from": certificate.performed_on,
        "valid_until": valid_until,
        "source": certificate.submission,
    }
    lines = [line for table in _final_tables(certificate) for line in _lines(table)]
    typed = next(iter(records_of(certificate.submission, standard)), None)
    with in_english():
        reason = _("The issued results replace the lines that were typed.") if typed else ""
    return save_standard_certificate(
        actor=actor,
        standard=standard,
        values=values,
        lines=lines,
        certificate=typed,
        reason=reason,
    )


def void_typed_copies(actor: User | None, certificate: Certificate) -> None:
    """Call it in the transaction that withdraws or replaces the certificate."""
    for record, source in all_typed():
        if source.pk == certificate.submission_id:
            standard = audit.locked(record.standard)
            StandardCertificate.objects.filter(pk=record.pk).update(void=True)
            audit.log(actor, gettext_noop("certificate made void"), standard, after={"number": record})
            refresh_due(standard)
            refresh_drafts(standard)
