"""Writes to procedures: drafts, approval, retirement, and the ones that LabCal ships."""

from functools import lru_cache

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import Max, Q
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from budgets.assembly.consistency import read_procedure
from budgets.assembly.vocabulary import SHIPPED
from budgets.authoring.text import decoded, renamed
from budgets.fields import refusal_beside
from budgets.models import Procedure, Retirement, newest_approved
from labcal.core import audit
from labcal.core.models import Lab, User
from labcal.core.permissions import require_manager, require_reviewer

# The same few files for every database that one process fills.
_read_shipped = lru_cache(maxsize=64)(read_procedure)


def _next_version(key: str) -> int:
    return (Procedure.objects.filter(key=key).aggregate(last=Max("version"))["last"] or 0) + 1


def _held(procedure: Procedure) -> Procedure:
    audit.locked(Lab.objects.get())  # one version number at a time
    procedure = audit.locked(procedure)
    if procedure.removed_at:
        raise ValidationError(_("This draft has been removed."))
    return procedure


@transaction.atomic
def save_draft(*, actor: User, source: str, procedure: Procedure | None = None) -> Procedure:
    """Change a draft, or begin the next version of the procedure that the file's `key` names."""
    require_manager(actor)
    procedure = _held(procedure or Procedure())
    if procedure.is_approved:
        raise ValidationError(_("An approved version never changes. Start a new version from it."))
    source = source.replace("\r\n", "\n")
    with refusal_beside("source"):
        file = read_procedure(source)
    version = procedure.version if procedure.key == file.key else _next_version(file.key)
    values = {"key": file.key, "version": version, "title": file.title, "source": source}
    procedure.titles = file.translations_of(file.title)
    procedure = audit.save_record(actor, procedure, values)
    procedure.authors.add(actor)
    return procedure


@transaction.atomic
def copy_procedure(*, actor: User, original: Procedure, key: str, title: str) -> Procedure:
    require_manager(actor)
    audit.locked(Lab.objects.get())  # or two copies could take one key
    if Procedure.objects.filter(key=key).exists():
        raise ValidationError({"key": _("Another procedure has this key.")})
    return save_draft(actor=actor, source=renamed(original.source, key=key, title=title))


def import_procedure(*, actor: User, content: bytes) -> Procedure:
    """Always a draft: an approval given in another laboratory does not count here."""
    require_manager(actor)
    with refusal_beside("file"):
        source = decoded(content)
        read_procedure(source)
    return save_draft(actor=actor, source=source)


def why_not_approve(actor: User, procedure: Procedure) -> str:
    if not actor.may_review:
        return _("A reviewer or a manager approves a procedure.")
    if procedure.authors.contains(actor) and not Lab.objects.get().one_person:
        return _("You wrote this version, so a second person must approve it.")
    return ""


@transaction.atomic
def approve_procedure(*, actor: User, procedure: Procedure, seen: str) -> Procedure:
    """`seen` is the digest of the file as the approver had it on screen."""
    require_reviewer(actor)
    procedure = _held(procedure)
    if procedure.is_approved:
        raise ValidationError(_("This version is already approved."))
    if reason := why_not_approve(actor, procedure):
        raise PermissionDenied(reason)
    if seen != procedure.digest:
        raise ValidationError(_("The draft was changed while you were reading it. Read it again."))
    # The highest approved version is the one in use, and another draft may have overtaken this one.
    after: dict[str, object] = {"digest": seen}
    if newest_approved().filter(key=procedure.key, version__gt=procedure.version).exists():
        after["version"] = procedure.version = _next_version(procedure.key)
    procedure.status, procedure.approved_by, procedure.approved_at = (
        Procedure.Status.APPROVED,
        actor,
        timezone.now(),
    )
    procedure.save()
    audit.log(actor, gettext_noop("approved"), procedure, after=after)
    return procedure


def why_not_remove(procedure: Procedure) -> str:
    if procedure.is_approved:
        return _("An approved version is never removed. The procedure can be retired.")
    return ""


@transaction.atomic
def remove_draft(*, actor: User, procedure: Procedure) -> None:
    """Its number is free again. One that came with an upgrade is not offered a second time."""
    require_manager(actor)
    procedure = _held(procedure)
    if why := why_not_remove(procedure):
        raise ValidationError(why)
    procedure.removed_at = timezone.now()
    procedure.save(update_fields=["removed_at"])
    audit.log(actor, gettext_noop("draft removed"), procedure, after={"digest": procedure.digest})


def why_not_use(procedure: Procedure) -> str:
    """Why no session can be opened by this version; empty if one can."""
    if not procedure.is_approved:
        return _("This version of the procedure is not approved.")
    if retirement := Retirement.objects.filter(procedure_key=procedure.key).first():
        return _("This procedure is retired: %(reason)s") % {"reason": retirement.reason}
    return ""


@transaction.atomic
def retire_procedure(*, actor: User, procedure: Procedure, reason: str) -> Procedure:
    """With all its versions. Open sessions go on, and its certificates can still be amended."""
    require_manager(actor)
    procedure = _held(procedure)
    if why := why_not_use(procedure):
        raise ValidationError(why)
    audit.assign(Retirement(procedure_key=procedure.key), {"reason": reason.strip()}).save()
    newest = newest_approved().get(key=procedure.key)
    audit.log(actor, gettext_noop("procedure retired"), newest, reason=reason.strip())
    return newest


@transaction.atomic
def reinstate_procedure(*, actor: User, procedure: Procedure) -> Procedure:
    require_manager(actor)
    procedure = _held(procedure)
    if not Retirement.objects.filter(procedure_key=procedure.key).delete()[0]:
        raise ValidationError(_("This procedure is not retired."))
    newest = newest_approved().get(key=procedure.key)
    audit.log(actor, gettext_noop("procedure put back in use"), newest)
    return newest


@transaction.atomic
def install_shipped_procedures() -> None:
    """A method new to the lab arrives approved. A changed one arrives as a draft, and replaces nothing."""
    for path in sorted(SHIPPED.glob("*.yaml")):
        procedure = Procedure(source=path.read_text(encoding="utf-8"))
        offered = Q(shipped_digest=procedure.digest) | Q(source=procedure.source)
        if Procedure.with_removed.filter(offered).exists():
            continue
        file = _read_shipped(procedure.source)
        procedure.key, procedure.title, procedure.version = file.key, file.title, _next_version(file.key)
        procedure.titles, procedure.shipped_digest = file.translations_of(file.title), procedure.digest
        if procedure.version == 1:
            procedure.status, procedure.approved_at = Procedure.Status.APPROVED, timezone.now()
        procedure.save()
        audit.log(None, gettext_noop("installed"), procedure, after={"digest": procedure.digest})
