"""Writes to the certificates of standards."""

from collections.abc import Sequence
from itertools import combinations

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from budgets.assembly.certified import Line
from budgets.assembly.vocabulary import meaning, same_name
from budgets.engine.units import convertible, same_zero, scale
from budgets.models import procedures_in_use
from instruments.equipment.due_dates import refresh_due
from instruments.models import CertificateLine, Instrument, StandardCertificate
from instruments.readers.dcc import Dcc
from instruments.readers.dcc_results import HUMIDITY
from instruments.row_validation import checked_rows, logged_rows
from instruments.sessions.calculation import hold_drafts, refresh_drafts
from instruments.standards.own_certificates import check_typed
from instruments.standards.validity import certificates_in_force
from labcal.core import audit
from labcal.core.models import User
from labcal.core.permissions import require_recorder


def _overlap(one: Line, other: Line) -> bool:
    """Ranges may nest or meet at an end, and a point may lie within a range."""
    factor = scale(other.unit, one.unit)
    (low, high), (other_low, other_high) = one.ends, (end * factor for end in other.ends)
    if one.is_point or other.is_point:
        return one.is_point and other.is_point and low == other_low
    nests = (low <= other_low and other_high <= high) != (other_low <= low and high <= other_high)
    return max(low, other_low) < min(high, other_high) and not nests


def _conflict(earlier: Line, line: Line) -> tuple[str, str] | None:
    """The field at fault and why, if two lines cannot stand on one certificate."""
    if not same_name(earlier.quantity, line.quantity):
        return None
    if not (convertible(earlier.unit, line.unit) and same_zero(earlier.unit, line.unit)):
        return "unit", _("Line %(line)d gives this quantity in '%(unit)s': another dimension or scale.")
    if not _overlap(earlier, line):
        return None
    same_part = same_name(earlier.part, line.part) and (earlier.kind == "resolution") == (
        line.kind == "resolution"
    )
    if same_part and earlier.has_size and line.has_size:
        return "low", _("This overlaps line %(line)d. If both hold, name them as different parts.")
    if earlier.correction is not None and line.correction is not None:
        return "deviation", _("This overlaps line %(line)d, which gives a deviation too.")
    return None


def _check_together(rows: Sequence[CertificateLine], sign: str) -> None:
    if not rows:
        raise ValidationError(_("A certificate needs at least one line."))
    lines = [row.as_printed(position, sign) for position, row in enumerate(rows, 1)]
    if not sign and any(line.correction is not None for line in lines):
        raise ValidationError({"sign": _("Say whether the deviations are corrections or errors.")})
    faults = {}
    for earlier, line in combinations(lines, 2):
        if conflict := _conflict(earlier, line):
            field, message = conflict
            faults[f"lines.{line.id - 1}.{field}"] = message % {"line": earlier.id, "unit": earlier.unit}
    if faults:
        raise ValidationError(faults)


def units_asked_for() -> dict[str, set[str]]:
    """The units in which the procedures in use read each quantity from a certificate."""
    asked: dict[str, set[str]] = {}
    for file, item in ((each.file, item) for each in procedures_in_use() for item in each.file.items):
        for name, source in item.inputs.items():
            for derived in source.derived:
                for quantity in filter(
                    None, [derived.quantity, *file.translations_of(derived.quantity).values()]
                ):
                    units = asked.setdefault(meaning(quantity), set())
                    units |= {item.unit_of(name), item.unit_of(derived.at or name)}
    return asked


def in_the_labs_units(dcc: Dcc, standard: Instrument) -> list[dict[str, str]]:
    """D-SI has only the per cent for humidity, where a laboratory may write %RH, a unit of its own."""
    units = {each.unit for each in standard.ranges.all()} | units_asked_for().get(HUMIDITY, set())
    own = next((unit for unit in sorted(units) if unit.replace(" ", "").casefold() == "%rh"), "%")
    return [
        line | {"unit": own}
        if (line["quantity"], line["unit"], line["figure_unit"]) == (HUMIDITY, "%", "")
        else line
        for line in dcc.lines
    ]


def _check_dimensions(rows: Sequence[CertificateLine], standard: Instrument) -> None:
    ranges, asked = list(standard.ranges.all()), units_asked_for()
    faults = {}
    for index, row in enumerate(rows):
        own = {each.unit for each in ranges if same_name(each.quantity, row.quantity)}
        wanted = asked.get(meaning(row.quantity), set())
        for units, message in (
            (wanted, _("%(unit)s has the wrong dimension: the procedures take %(quantity)s in %(units)s.")),
            (own, _("%(unit)s has the wrong dimension: the standard measures %(quantity)s in %(units)s.")),
        ):
            if units and not any(convertible(row.unit, unit) for unit in units):
                faults[f"lines.{index}.unit"] = message % {
                    "unit": f"'{row.unit}'" if row.unit else _("A line without a unit"),
                    "quantity": row.quantity,
                    "units": ", ".join(unit or _("pure numbers") for unit in sorted(units)),
                }
    if faults:
        raise ValidationError(faults)


def _state(certificate: StandardCertificate) -> audit.Values:
    return {**audit.stored_values(certificate), "lines": logged_rows(list(certificate.lines.all()))}


def why_not_change(certificate: StandardCertificate, typed: bool = True) -> str:
    if certificate.is_revised:
        return _("This certificate has a later revision. Change that one.")
    if certificate.source_id and typed:
        return _("This laboratory issued this certificate, so it cannot be retyped here.")
    return certificate.why_void()


def require_entered_once(certificate: StandardCertificate) -> None:
    """Call it with the standard held. Twins from before can still be corrected."""
    records = certificates_in_force(Instrument.every.get(pk=certificate.standard_id))
    same = {each.pk for each in records if each.is_same_as(certificate)}
    if same and not same & {certificate.pk, certificate.revises_id}:
        fault = _("This standard already has certificate %(number)s of that day. Correct that one instead.")
        raise ValidationError({"number": fault % {"number": certificate.number}})


def needs_revision(certificate: StandardCertificate) -> bool:
    return certificate.submissions.exists()


def _next_revision(certificate: StandardCertificate, reason: str) -> StandardCertificate:
    if not reason.strip():
        raise ValidationError(
            {
                "reason": _(
                    "A submitted session rests on this certificate. Give the reason for a new revision."
                )
            }
        )
    kept = {
        field.name: getattr(certificate, field.name) for field in certificate._meta.fields if field.editable
    }
    kept |= {
        "id": None,
        "revision": certificate.revision + 1,
        "revises": certificate,
        "revision_reason": reason,
    }
    return StandardCertificate(standard=certificate.standard, **kept)


@transaction.atomic
def save_standard_certificate(
    *,
    actor: User,
    standard: Instrument,
    values: audit.Values,
    lines: Sequence[audit.Values],
    certificate: StandardCertificate | None = None,
    reason: str = "",
    offer_adoption: bool = True,
) -> StandardCertificate:
    """A certificate that a submitted session rests on stays as it is, and gets a new revision.

    One that this laboratory issued is to be adopted. Without `offer_adoption`, a typed copy of it is taken.
    """
    require_recorder(actor)
    standard = audit.locked(standard)
    standard.require_not_void()
    if not standard.is_standard:
        raise ValidationError(_("%(name)s is not one of the laboratory's standards.") % {"name": standard})
    # A session being submitted at this moment finishes first, so that it is seen below.
    hold_drafts(standard)
    before: audit.Values = {}
    if certificate is None:
        certificate = StandardCertificate(standard=standard)
    else:
        certificate = audit.locked(certificate)
        if why := why_not_change(certificate, typed="source" not in values):
            raise ValidationError(why)
        before = _state(certificate)
        if needs_revision(certificate):
            certificate = _next_revision(certificate, reason)
    rows = checked_rows(CertificateLine, "lines", lines)
    audit.assign(certificate, values)
    if not certificate.source_id:
        check_typed(certificate, offer_adoption=offer_adoption)
    require_entered_once(certificate)
    # A copy of a certificate that has ended was just refused, so whatever was void here is gone.
    certificate.void = False
    _check_together(rows, certificate.sign)
    _check_dimensions(rows, standard)
    certificate.save()
    certificate.lines.all().delete()
    certificate.lines.add(*rows, bulk=False)
    audit.log_difference(actor, certificate, before, _state(certificate), reason)
    refresh_due(standard)
    refresh_drafts(standard)
    return certificate
