"""Recognises a standard's certificate as one that this laboratory issued, where it was typed, not adopted.

The link is found when it is needed, and not stored: one certificate may have been typed twice, or
have several revisions, and `StandardCertificate.source` says that the lines are the issued ones.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable

from django.core.exceptions import ValidationError
from django.db.models import F, Q
from django.utils.html import format_html
from django.utils.translation import gettext as _

from instruments.models import Instrument, StandardCertificate, Submission
from instruments.standards.validity import certificates_in_force
from labcal.core.models import Lab


def _words(text: str) -> str:
    """Letter case and punctuation are the typist's."""
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", text).casefold()))


def is_of(source: Submission, standard: Instrument) -> bool:
    """By serial number too: it may have been registered as an instrument before it became a standard."""
    calibrated = source.session.instrument
    same_serial = _words(calibrated.serial) == _words(standard.serial)
    return calibrated.pk == standard.pk or (same_serial and not calibrated.is_standard)


def _is_copy(record: StandardCertificate, source: Submission) -> bool:
    """The number is the same, but another issuer may use it too."""
    # What was in use before the calibration was submitted cannot come from it. So no chain is a circle.
    if record.pk and record.submissions.filter(pk__lte=source.pk).exists():
        return False
    issuer = _words(record.issuer)
    names = {_words(source.snapshot.lab.name), _words(Lab.objects.get().name)}
    if not is_of(source, record.standard):
        return issuer in names
    alike = any(name.startswith(issuer) or issuer.startswith(name) for name in names)
    return alike or record.valid_from == source.snapshot.performed_on


def typed_from(records: Iterable[StandardCertificate]) -> list[tuple[StandardCertificate, Submission]]:
    """Those of the records that were typed from a certificate issued here, each with its submission."""
    typed = [record for record in records if not record.source_id]
    numbers = {spelling for record in typed for spelling in (record.number, record.number.upper())}
    standards = {record.standard_id for record in typed}
    standards |= set(Instrument.every.filter(merged_into__in=standards).values_list("pk", flat=True))
    near = Q(certificate__number__in=numbers) | Q(certificate__instrument__in=standards)
    candidates = Submission.objects.filter(near).annotate(number=F("certificate__number")).defer("frozen")
    by_number = defaultdict(list)
    for source in candidates:
        by_number[_words(source.number)].append(source)
    return [
        (record, source)
        for record in typed
        for source in by_number[_words(record.number)]
        if _is_copy(record, source)
    ]


def all_typed() -> list[tuple[StandardCertificate, Submission]]:
    return typed_from(StandardCertificate.objects.filter(source=None).select_related("standard"))


def source_of(record: StandardCertificate) -> Submission | None:
    """The calibration here that it was adopted or typed from."""
    return record.source or next((source for _record, source in typed_from([record])), None)


def records_of(source: Submission, standard: Instrument) -> list[StandardCertificate]:
    """The standard's certificates in force that were adopted or typed from it, newest first."""
    return [record for record in certificates_in_force(standard) if source_of(record) == source]


class _Offer(str):
    """A message that a page follows with a link, and that is plain text anywhere else."""

    link = ""

    def __str__(self) -> str:
        return self

    def __html__(self) -> str:
        return format_html("{} {}", self[:], self.link)


def check_typed(record: StandardCertificate, *, offer_adoption: bool) -> None:
    """Refuses a record that is typed from one of the laboratory's own certificates, and should not be."""
    if not (source := source_of(record)):
        return
    certificate, standard = source.certificate, record.standard
    others = [each for each in records_of(source, standard) if each.pk not in (record.pk, record.revises_id)]
    is_new = not (record.pk or record.revises_id)
    # Where adoption has nothing to make lines of, typing them is the only way.
    adoptable = source.session.instrument_id == standard.pk and any(
        t.calibrates for t in source.snapshot.tables
    )
    if not is_of(source, standard):
        fault = _("This laboratory issued %(number)s for another instrument: %(instrument)s.")
    elif hasattr(certificate, "ending"):
        fault = _("This laboratory has withdrawn or replaced its certificate %(number)s.")
    elif others and is_new:
        fault = _("This laboratory's certificate %(number)s is already on record for this standard.")
    elif offer_adoption and adoptable:
        fault = _(
            "This laboratory issued %(number)s, so it cannot be retyped. "
            "Adopt it instead: on its page, press “Make it the standard's certificate”."
        )
    else:
        return
    offer = _Offer(fault % {"number": certificate.number, "instrument": certificate.instrument})
    offer.link = format_html('<a href="{}">{}</a>', certificate.get_absolute_url(), certificate.number)
    raise ValidationError({"number": offer})
