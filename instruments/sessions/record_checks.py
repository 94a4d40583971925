"""Checks of the records around a session: its standards, its customer and the laboratory."""

from collections.abc import Iterator, Sequence

from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from instruments.models import ReadingChange, Session
from instruments.sessions.calculation import RoleFilled
from instruments.sessions.findings import Finding, Level
from instruments.sessions.languages import missing_translation
from instruments.sessions.particulars import withheld
from instruments.standards.validity import overdue_since
from labcal.core.models import Lab


def untranslated(session: Session, language: str) -> Iterator[Finding]:
    if text := missing_translation(session.procedure.written, language):
        yield Finding(Level.INFORMS, text)


def _standards(session: Session, roles: Sequence[RoleFilled], lab: Lab) -> Iterator[Finding]:
    # A first entry only: a later correction of a typing error says nothing of when the work was done.
    entries = ReadingChange.objects.filter(reading__point__session=session, old="")
    entered = entries.aggregate(last=Max("at"))["last"]
    entered_on = entered and timezone.localdate(entered, lab.now().tzinfo)
    for standard, certificate in {role.standard: role.certificate for role in roles}.items():
        if not (standard and certificate):
            continue
        days = (certificate.valid_from, session.performed_on)
        for voided in standard.certificates.filter(valid_from__range=days).exclude(void_reason=""):
            if not voided.is_same_as(certificate):
                text = _("Certificate %(void)s of %(standard)s is void, so %(number)s is used.")
                named = {"void": voided, "standard": standard, "number": certificate}
                yield Finding(Level.INFORMS, text % named)
        if due := overdue_since(standard, certificate, session.performed_on):
            text = _(
                "%(standard)s was overdue on the date of calibration: by its interval it was due on %(due)s."
            ) % {"standard": standard, "due": due.isoformat()}
            yield Finding(Level.ACKNOWLEDGE, text, f"overdue:{standard.pk}:{due.isoformat()}")
        if entered_on and entered_on > certificate.valid_until:
            text = _(
                "Readings were entered on %(entered)s, after the certificate of %(standard)s expired on "
                "%(end)s. Check that the date of calibration, %(day)s, is right."
            ) % {
                "entered": entered_on.isoformat(),
                "standard": standard,
                "end": certificate.valid_until.isoformat(),
                "day": session.performed_on.isoformat(),
            }
            yield Finding(Level.INFORMS, text)


def _addresses(session: Session, lab: Lab) -> Iterator[str]:
    if not lab.address.strip():
        yield _("The laboratory has no address on record, so the certificate prints none.")
    if (customer := session.customer) and not customer.address.strip():
        yield _("The customer has no address on record, so the certificate prints none.")
    if lab.verifies_only_locally:
        yield _(
            "The certificate prints the verification address %(address)s, which no customer can open. "
            "A manager can change it in the laboratory's settings."
        ) % {"address": lab.public_url}


def _of_another_customer(session: Session) -> Iterator[str]:
    texts = {
        "site": _("The site was entered for another customer, so it is not named. Edit it to print it."),
        "remarks": _(
            "The remarks were entered for another customer, so they are not printed. Edit them to print them."
        ),
        "due_on": _("The next calibration was agreed with another customer, so its date is not printed."),
        "visit": _(
            "The instrument was received from another customer, so the order number and the receipt are not "
            "printed. If that was a slip, correct the customer of the visit."
        ),
    }
    return (texts[name] for name in withheld(session))


def record_findings(session: Session, roles: Sequence[RoleFilled]) -> Iterator[Finding]:
    lab, file, kind = Lab.objects.get(), session.procedure.file, session.instrument.kind
    for record in filter(None, [session.instrument, session.customer]):
        if record.void_reason:
            yield Finding(Level.BLOCKS, record.why_void())
    yield from _standards(session, roles, lab)
    texts = [*_addresses(session, lab), *_of_another_customer(session)]
    if file.instrument_kind and not file.is_for(kind):
        text = _("The procedure is meant for another kind of instrument (%(meant)s), not for “%(kind)s”.")
        texts.append(text % {"meant": file.word(file.instrument_kind), "kind": file.word(kind)})
    yield from (Finding(Level.INFORMS, text) for text in texts)
    customer = session.customer
    yield from untranslated(session, (customer and customer.language) or lab.language)
