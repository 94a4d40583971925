"""Writes to the lab's profile and its people."""

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from labcal.core import audit
from labcal.core.accounts.lockout import unlock
from labcal.core.accounts.sessions import end_sessions
from labcal.core.accounts.tokens import revoke_tokens
from labcal.core.files import store_file
from labcal.core.languages import current_language
from labcal.core.logos import check_logo
from labcal.core.models import AuditEntry, Lab, Role, User
from labcal.core.permissions import require_manager


@transaction.atomic
def set_up_lab(*, lab: audit.Values, manager: audit.Values, password: str) -> User:
    """The first start: works once, whoever else tries at the same moment."""
    closed = ValidationError(_("This laboratory is already set up."))
    if Lab.objects.exists():
        raise closed
    profile = audit.assign(Lab(language=current_language()), lab)
    try:
        profile.save(force_insert=True)
    except IntegrityError:
        raise closed from None
    person = _save_person(None, User(), {**manager, "role": Role.MANAGER})
    change_password(actor=None, person=person, password=password)
    audit.log_difference(person, profile, {}, audit.stored_values(profile))
    return person


@transaction.atomic
def update_lab(*, actor: User, values: audit.Values) -> Lab:
    require_manager(actor)
    return audit.save_record(actor, Lab.objects.get(), values)


@transaction.atomic
def set_logo(*, actor: User, name: str, content: bytes) -> Lab:
    """The old logo's file stays: sessions already submitted print it."""
    require_manager(actor)
    try:
        check_logo(content)
        logo = store_file(actor=actor, name=name, content=content)
    except ValidationError as refusal:
        raise ValidationError({"new_logo": refusal.messages}) from None
    return update_lab(actor=actor, values={"logo": logo})


@transaction.atomic
def save_person(*, actor: User, values: audit.Values, password: str = "", person: User | None = None) -> User:
    """A new person with no password cannot sign in until a one-time link has given them one."""
    require_manager(actor)
    # Held so that two managers cannot each demote the other.
    audit.locked(Lab.objects.get())
    person = _save_person(actor, person or User(), values)
    if password:
        change_password(actor=actor, person=person, password=password)
        if person != actor:
            unlock(actor=actor, person=person)
    if not User.objects.filter(role=Role.MANAGER, is_active=True).exists():
        raise ValidationError({"role": _("The laboratory needs at least one active manager.")})
    if not person.is_active:
        # Ended and not merely refused, or they would work again if the person came back.
        end_sessions(person)
        end_links(person)
        revoke_tokens(actor=actor, person=person)
    return person


@transaction.atomic
def change_password(*, actor: User | None, person: User, password: str, reason: str = "") -> None:
    if actor is not None and actor != person:
        require_manager(actor)
    try:
        validate_password(password, person)
    except ValidationError as weak:
        raise ValidationError({"password": weak.messages}) from None
    person.set_password(password)
    person.save(update_fields=["password"])
    audit.log(actor, gettext_noop("password set"), person, reason=reason)


@transaction.atomic
def choose_language(*, actor: User, language: str) -> User:
    """Everyone chooses their own. An empty one follows the browser."""
    return audit.save_record(actor, actor, {"language": language})


def end_links(person: User) -> None:
    """No password link that was made before now works any more. Call it inside a transaction."""
    person.links_ended = audit.locked(person).links_ended + 1
    person.save(update_fields=["links_ended"])


def _refuse_lookalike(person: User) -> None:
    """In Python, since SQLite knows the case of ASCII letters only."""
    for taken in User.objects.exclude(pk=person.pk).values_list("username", flat=True):
        if taken.casefold() == person.username.casefold():
            message = _(
                "The user name '%(taken)s' exists already. Choose one that differs in more than case."
            )
            raise ValidationError({"username": message % {"taken": taken}})


def _save_person(actor: User | None, person: User, values: audit.Values) -> User:
    if person.pk is None:
        person.set_unusable_password()
    before = User.objects.filter(pk=person.pk).values_list("name", "username").first()
    person = audit.save_record(actor, person, values)
    # Two names that are stored already and differ only in case stay usable.
    if before is None or before[1] != person.username:
        _refuse_lookalike(person)
    if before and before != (person.name, person.username):
        person.former_names.append([AuditEntry.objects.latest("pk").pk, *before])
        person.save(update_fields=["former_names"])
    return person
