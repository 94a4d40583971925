"""Keeping an uploaded file, and reading it again for each preview."""

from collections.abc import Mapping

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from budgets.fields import refusal_beside
from instruments.models import Instrument, ReadingImport, Session
from instruments.readers import read_file
from instruments.readers.table import Table
from instruments.sessions.services import held_open
from labcal.core import audit
from labcal.core.files import store_file
from labcal.core.models import StoredFile, User


def described(file: StoredFile) -> dict[str, str]:
    return {"file": file.name, "SHA-256": file.sha256}


@transaction.atomic
def keep_upload(*, actor: User, record: Session | Instrument, name: str, content: bytes) -> StoredFile:
    if isinstance(record, Session):
        held_open(actor, record)
    stored = store_file(actor=actor, name=name, content=content)
    audit.log(actor, gettext_noop("file uploaded"), record, after=described(stored))
    return stored


def content_of(file: StoredFile) -> bytes:
    try:
        return file.read()
    except OSError:
        raise ValidationError(_("The stored file cannot be read. Upload it again.")) from None


def table_of(file: StoredFile, answers: Mapping[str, str] | None = None) -> Table:
    with refusal_beside():
        return read_file(content_of(file), file.name, answers=dict(answers or {}), keep_text=True)


def earlier_imports(file: StoredFile) -> QuerySet[ReadingImport]:
    return ReadingImport.objects.filter(file__sha256=file.sha256).select_related("session", "by")
