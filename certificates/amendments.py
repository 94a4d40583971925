"""An issued certificate is never changed. It ends by being withdrawn, or replaced by an amendment."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from certificates.models import Certificate, Change, Ending
from certificates.standards.adoption import void_typed_copies
from certificates.webhooks.events import queue_change
from instruments.equipment.due_dates import refresh_due
from instruments.intervals.recording import record_results
from instruments.models import Session
from instruments.sessions.calculation import refresh_drafts
from instruments.sessions.copying import copy_for_amendment
from instruments.sessions.services import written_reason
from labcal.core import audit
from labcal.core.models import Lab, User
from labcal.core.permissions import require_recorder, require_reviewer


def why_not_end(certificate: Certificate) -> str:
    """Why it can be neither amended nor withdrawn; empty if it can."""
    if certificate.standing != Certificate.Status.ISSUED:
        return _("Only a certificate that is issued, and still stands, can be amended or withdrawn.")
    if begun := certificate.submission.amendments.exclude(state=Session.State.CANCELLED).first():
        return _("It is being amended in %(session)s. Finish or cancel that first.") % {"session": begun}
    return ""


def _standing(certificate: Certificate) -> Certificate:
    """The certificate, held; refused unless it is issued, and no amendment of it is under way."""
    certificate = audit.locked(certificate)
    if why := why_not_end(certificate):
        raise ValidationError(why)
    return certificate


def _announce(certificate: Certificate, event: str) -> None:
    # Held until commit: otherwise a reader could see a later id first, and its cursor would pass this one.
    audit.locked(Lab.objects.get())
    queue_change(Change.objects.create(certificate=certificate, event=event))


def _end(actor: User | None, certificate: Certificate, reason: str, replaced_by: Certificate | None) -> None:
    ending = Ending.objects.create(certificate=certificate, replaced_by=replaced_by, reason=reason, by=actor)
    _announce(certificate, ending.kind)
    action = gettext_noop("replaced") if replaced_by else gettext_noop("withdrawn")
    audit.log(
        actor,
        action,
        certificate,
        after={"replaced by": replaced_by.number} if replaced_by else {},
        reason=reason,
    )
    # Nothing may go on drawing on its figures. The certificate itself still holds them.
    instrument, submission = audit.locked(certificate.instrument.present), certificate.submission
    if instrument.certificates.filter(source=submission).update(void=True):
        audit.log(
            actor, gettext_noop("certificate made void"), instrument, after={"number": certificate.number}
        )
    void_typed_copies(actor, certificate)
    for coefficients in submission.coefficient_sets.all():
        audit.log(
            actor, gettext_noop("coefficients removed"), instrument, before=coefficients.values, reason=reason
        )
        coefficients.delete()
    refresh_due(instrument)
    refresh_drafts(instrument)


@transaction.atomic
def withdraw_certificate(*, actor: User, certificate: Certificate, reason: str) -> Certificate:
    require_reviewer(actor)
    certificate = _standing(certificate)
    _end(actor, certificate, written_reason(reason), None)
    return certificate


@transaction.atomic
def begin_amendment(
    *, actor: User, certificate: Certificate, reason: str, keep_customer: bool = False
) -> Session:
    """A copy of its session, to correct and review. The certificate stands until the new one is issued.

    The new one is for the instrument's owner, or with `keep_customer` for the customer of the old one.
    """
    require_recorder(actor)
    certificate = _standing(certificate)
    session = copy_for_amendment(actor, certificate.submission, written_reason(reason), keep_customer)
    audit.log(
        actor, gettext_noop("amendment begun"), certificate, after={"session": session.pk}, reason=reason
    )
    return session


def on_issued(certificate: Certificate) -> None:
    """Call it in the transaction that issues the certificate."""
    _announce(certificate, "issued")
    record_results(certificate.submission)
    refresh_due(audit.locked(certificate.instrument.present))
    session = certificate.session
    if session.amends:
        _end(None, session.amends.certificate, session.amendment_reason, certificate)
