"""From an approval to exactly one signed PDF, however often it is tried and wherever it is cut short."""

import hashlib
import logging
from pathlib import Path

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from certificates import amendments, pdf
from certificates.dcc import as_dcc
from certificates.models import Certificate, IssueJob
from certificates.notices import tell_of_issue
from certificates.signing import attachments, pades
from labcal.core import audit, storage
from labcal.core.models import Lab, User
from labcal.core.permissions import require_reviewer

logger = logging.getLogger(__name__)


class Damaged(Exception):
    """The stored PDF is not the one that was issued."""


class NotStored(Exception):
    """The data folder did not take the PDF."""


def keys_folder() -> Path:
    return Path(settings.LABCAL_HOME, "keys")


def make_signing_key() -> None:
    """The key bears the lab's name, so it is made as soon as there is one."""
    lab = Lab.objects.first()
    if lab:
        pades.ensure_key(keys_folder(), lab.name)


def due_jobs() -> QuerySet[IssueJob]:
    return IssueJob.due()


def issue(certificate_id: int) -> None:
    if not IssueJob.claim(due_jobs(), certificate_id):
        return
    certificate = Certificate.objects.get(pk=certificate_id)
    try:
        make_signing_key()
        _store(certificate, _signed(certificate))
    except Exception as failure:
        logger.exception("Certificate %s could not be issued", certificate.number)
        _put_off(certificate, failure)


def _signed(certificate: Certificate) -> bytes:
    content = certificate.content
    documents = {attachments.CONTENT_NAME: certificate.frozen, **attachments.documents(content)}
    files = {name: attachments.as_json(document) for name, document in documents.items()}
    return pades.sign(
        attachments.attach(pdf.render(content), {**files, attachments.DCC_NAME: as_dcc(content)}),
        keys_folder=keys_folder(),
        reason=pdf.signature_reason(content),
        timestamp_url=Lab.objects.get().timestamp_url,
    )


def _store(certificate: Certificate, signed: bytes) -> None:
    try:
        with storage.drafted(certificate.pdf_path, signed) as draft:
            _publish(certificate, draft, hashlib.sha256(signed).hexdigest())
    except OSError as fault:
        raise NotStored(
            _("The PDF could not be stored in the data folder: %(why)s.") % {"why": fault.strerror or fault}
        ) from fault


@transaction.atomic
def _publish(certificate: Certificate, draft: Path, sha256: str) -> None:
    certificate = audit.locked(certificate)
    if certificate.is_issued:
        return
    # A stalled worker loses this lock unawares when the database restarts. Its draft is older than
    # its lock, so it goes here, and cannot later take the place of the PDF that was issued.
    storage.discard_rivals(draft, certificate.pdf_path)
    # A crash after this leaves a file that nothing serves, and that the next attempt replaces.
    storage.publish(draft, certificate.pdf_path)
    certificate.status, certificate.sha256 = Certificate.Status.ISSUED, sha256
    certificate.save(update_fields=["status", "sha256"])
    IssueJob.objects.filter(certificate=certificate).delete()
    audit.log(None, gettext_noop("issued"), certificate, after={"sha256": certificate.sha256})
    amendments.on_issued(certificate)
    tell_of_issue(certificate)


def _put_off(certificate: Certificate, failure: Exception) -> None:
    jobs = IssueJob.objects.filter(certificate=certificate)
    if job := jobs.first():
        failures, cause = job.failures + 1, str(failure) or type(failure).__name__
        jobs.update(due_at=job.next_attempt(failures), unfinished=0, failures=failures, cause=cause)


@transaction.atomic
def try_again(*, actor: User, certificate: Certificate) -> None:
    require_reviewer(actor)
    if IssueJob.objects.filter(certificate=certificate).update(due_at=timezone.now(), unfinished=0):
        audit.log(actor, gettext_noop("queued again"), certificate)


def issued_pdf(certificate: Certificate) -> bytes:
    try:
        stored = certificate.pdf_path.read_bytes()
    except OSError:
        stored = b""
    if hashlib.sha256(stored).hexdigest() != certificate.sha256:
        raise Damaged(
            _("The stored PDF of %(number)s is missing or altered. Restore it from a backup.")
            % {"number": certificate}
        )
    return stored
