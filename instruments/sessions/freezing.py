"""The copy of a session that a submission keeps: English, with its wording in the other languages."""

import hashlib
from collections.abc import Callable, Sequence
from copy import copy
from typing import TypeVar

from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils import translation
from django.utils.translation import gettext as _

from budgets import engine
from budgets.assembly.procedure import ProcedureFile
from budgets.assembly.vocabulary import is_known, word
from budgets.engine.messages import ENGLISH, OPEN_MARK, figure, language, using_decimal_mark
from instruments.conformity import rule_of
from instruments.models import Customer, MeasuringRange, Session, Submission, Visit
from instruments.sessions import checks
from instruments.sessions.calculation import Results, calculate
from instruments.sessions.differences import Difference, compared, differences
from instruments.sessions.particulars import particulars
from instruments.sessions.printed import entries
from instruments.snapshot import schema as copies
from instruments.snapshot.translations import NotOnlyWording, wording_of
from labcal.core.languages import in_english
from labcal.core.models import Lab

Copy = TypeVar("Copy", bound=copies.Snapshot)


def tables(results: Results) -> list[copies.TableCopy]:
    return results.tables()


def standards(results: Results) -> list[copies.StandardCopy]:
    return [
        copies.StandardCopy(
            id=role.standard.pk,
            role=role.label,
            name=role.standard.name,
            serial=role.standard.serial,
            certificate_id=role.certificate.pk,
            certificate_number=str(role.certificate),
            issuer=role.certificate.issuer,
            valid_until=role.certificate.valid_until,
        )
        for role in results.roles
        if role.standard and role.certificate
    ]


def _contact(customer: Customer | None) -> str:
    return ", ".join(filter(None, [customer.contact, customer.email])) if customer else ""


def _receipt(visit: Visit | None) -> copies.ReceiptCopy | None:
    return copies.ReceiptCopy.model_validate(visit, from_attributes=True) if visit else None


def _range(span: MeasuringRange, file: ProcedureFile) -> str:
    shown = copy(span)
    shown.quantity = _word(span.quantity, file)
    shown.low, shown.high, shown.resolution = map(figure, (span.low, span.high, span.resolution))
    return str(shown)


def _word(typed: str, file: ProcedureFile) -> str:
    """In the active language, if the procedure or a shipped one knows it."""
    return (
        word(typed)
        if is_known(typed)
        else file.translations_of(file.as_written(typed)).get(language(), typed)
    )


def _amendment(session: Session) -> copies.AmendmentCopy | None:
    """Its changes can be listed only once the copy is whole."""
    if not session.amends:
        return None
    replaces = session.amends.certificate.number
    return copies.AmendmentCopy(replaces=replaces, reason=session.amendment_reason, changes=[])


def take_snapshot(results: Results, deviations: Sequence[copies.Deviation]) -> copies.Snapshot:
    """In the active language alone, which must be that of the results."""
    session, lab = results.session, Lab.objects.get()
    instrument, procedure = session.instrument, session.procedure
    customer, own = session.customer, particulars(session)
    owner = customer or lab
    printed_in = owner.language or lab.language
    return copies.Snapshot(
        engine_version=engine.VERSION,
        lab=copies.LabCopy.model_validate(
            {"name": lab.name, "address": lab.address, "accreditation": lab.accreditation}
            | {
                "paper": lab.paper,
                "specimen": lab.is_demo,
                "logo_sha256": lab.logo.sha256 if lab.logo else "",
            }
        ),
        customer=copies.CustomerCopy(
            id=session.customer_id,
            name=owner.name,
            address=owner.address,
            contact=_contact(customer),
        ),
        instrument=copies.InstrumentCopy(
            id=instrument.pk,
            kind=_word(instrument.kind, procedure.file),
            maker=instrument.maker,
            model=instrument.model,
            serial=instrument.serial,
            ranges=[_range(span, procedure.file) for span in instrument.ranges.all()],
        ),
        method=copies.MethodCopy(
            id=procedure.pk,
            key=procedure.key,
            version=procedure.version,
            title=procedure.file.title,
            description=procedure.file.description,
        ),
        receipt=_receipt(own.visit),
        performed_on=session.performed_on,
        site=own.site,
        room=copies.RoomCopy(temperature=session.temperatures, humidity=session.humidities),
        standards=standards(results),
        tables=results.tables(),
        deviations=list(deviations),
        remarks=own.remarks,
        measured_by=[person.name for person in session.contributors()],
        decision_rule=rule_of(session),
        due_on=own.due_on,
        annex=session.annex,
        amendment=_amendment(session),
        language=printed_in,
        beside_english=printed_in != ENGLISH and bool(customer and customer.beside_english),
    )


def in_every_language(make: Callable[[], Copy]) -> Copy:
    """`make` words its copy in the active language, and is called once in each."""
    with in_english():
        english = make()
    plain, wording = english.model_dump(mode="json"), {}
    for code in (code for code, _name in settings.LANGUAGES if code != ENGLISH):
        with translation.override(code), using_decimal_mark(OPEN_MARK):
            other = make()
        try:
            wording[code] = wording_of(plain, other.model_dump(mode="json"))
        except NotOnlyWording as place:
            # Such as a customer's address, changed by someone else between two of the calls.
            message = _("The session's copy came out differently in two languages, at %(place)s. Try again.")
            raise ValidationError(message % {"place": place}) from None
    return english.model_copy(update={"wording": wording})


def copy_of(results: Results) -> copies.Snapshot:
    """In the results' language alone."""
    explained = [
        copies.Deviation(
            text=finding.text, reason=finding.reason or results.session.reasons.get(finding.key, "")
        )
        for finding in checks.deviations(results)
    ]
    return take_snapshot(results, explained)


def fingerprint(results: Results) -> str:
    """Of English results: the same for as long as the session would be frozen the same."""
    with in_english():
        printed = entries(take_snapshot(results, []), with_budgets=True)
    return hashlib.sha256(repr(printed).encode()).hexdigest()


def changes_since(submission: Submission, results: Results) -> list[Difference]:
    """How the session would be frozen now, from its English results, against how it was."""
    with in_english():
        if not compared(submission.snapshot, copy_of(results)):
            return []
    return compared(submission.snapshot, in_every_language(lambda: copy_of(results.as_read())))


def _with_changes(amending: copies.Snapshot, replaced: copies.Snapshot) -> copies.Snapshot:
    assert amending.amendment
    changes = differences(replaced, amending) or [_("No printed figure or statement.")]
    return amending.as_read().model_copy(
        update={"amendment": amending.amendment.model_copy(update={"changes": changes})}
    )


def frozen_copy(session: Session, results: Results | None = None) -> copies.Snapshot:
    """Give the session's English `results` if they are at hand, and it is not calculated again."""
    with in_english():
        english = results or calculate(session)
    whole, amended = in_every_language(lambda: copy_of(english.as_read())), session.amends
    return in_every_language(lambda: _with_changes(whole, amended.snapshot)) if amended else whole
