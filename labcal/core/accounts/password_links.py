"""One-time links that let a person choose a password: sent by email, or handed over by a manager.

A link is signed over the person's password, email and last sign-in, so a change of any of them ends it.
So does a newer link.
"""

import logging
import threading
from typing import Any

from django.conf import settings
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.core.exceptions import ValidationError
from django.core.mail import EmailMessage
from django.db import transaction
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from labcal.core import audit
from labcal.core.accounts import lockout, people, second_factor, tokens
from labcal.core.http.rate_limits import allowances
from labcal.core.models import Lab, User
from labcal.core.permissions import require_manager

logger = logging.getLogger(__name__)
MAILS_AN_HOUR = 3


class _Signer(PasswordResetTokenGenerator):
    def _make_hash_value(self, user: Any, timestamp: int) -> str:
        # Nothing is added for 0, so that links from before an upgrade still work.
        ended = f"|{user.links_ended}" if user.links_ended else ""
        return super()._make_hash_value(user, timestamp) + ended


def hours_valid() -> int:
    return int(settings.PASSWORD_RESET_TIMEOUT) // 3600


def can_be_mailed(lab: Lab) -> bool:
    """Never by a request's Host header, which the stranger who asks for the link can forge."""
    return bool(settings.LABCAL_MAIL_IS_SET and lab.public_url)


def _link(person: User, server: str) -> str:
    """Call it inside a transaction."""
    people.end_links(person)
    code = f"{person.pk}-{_Signer().make_token(person)}"
    return server.rstrip("/") + reverse("password-link", args=[code])


def owner_of(code: str) -> User | None:
    pk, _dash, token = code.partition("-")
    if not pk.isdecimal() or len(pk) > 17:
        return None
    person = User.objects.filter(pk=pk, is_active=True).first()
    return person if _Signer().check_token(person, token) else None


@transaction.atomic
def make_link(*, actor: User | None, person: User, otherwise_at: str = "") -> str:
    """`otherwise_at` is the server's address if the lab has set none. No actor: the server's own command."""
    if actor is not None:
        require_manager(actor)
    if not person.is_active:
        raise ValidationError(_("A deactivated person cannot be given a link."))
    audit.log(actor, gettext_noop("password link made"), person)
    return _link(person, Lab.objects.get().public_url or otherwise_at)


def _send(message: EmailMessage) -> None:
    try:
        message.send()
    except (OSError, ValueError) as fault:
        logger.error("The password link for %s could not be sent: %s", message.to[0], fault)


def _message(lab: Lab, person: User) -> EmailMessage:
    words = {
        "lab": " ".join(lab.name.split()),
        "username": person.username,
        "link": _link(person, lab.public_url),
        "hours": hours_valid(),
    }
    body = _(
        "Someone asked for a new password for the user name %(username)s at %(lab)s.\n\n"
        "Choose one here. The link works once, within %(hours)d hours:\n\n%(link)s\n\n"
        "If you did not ask, do nothing: your password stays as it is.\n"
    )
    return EmailMessage(_("A new password for %(lab)s") % words, body % words, to=[person.email])


def mail_links(name_or_email: str) -> None:
    """Returns nothing and waits for no mail server, so that the caller cannot tell who has an account."""
    lab = Lab.objects.get()
    if not can_be_mailed(lab):
        return
    named = Q(username=name_or_email) | Q(email__iexact=name_or_email)
    for person in User.objects.filter(named, is_active=True).exclude(email=""):
        if not allowances.take(("password link", person.pk), MAILS_AN_HOUR, seconds=3600):
            with transaction.atomic():
                audit.log(
                    None, gettext_noop("password link asked for"), person, after={"email": person.email}
                )
                message = _message(lab, person)
            threading.Thread(target=_send, args=[message], name="mail", daemon=True).start()


@transaction.atomic
def use_link(*, code: str, password: str, revoke_tokens: bool = False) -> None:
    """Signs nobody in, and leaves two-step sign-in as it is."""
    if person := owner_of(code):
        # Asked again with the row held, since two requests may bring the same link.
        audit.locked(person)
        person = owner_of(code)
    if person is None:
        raise ValidationError(_("This link has been used, or has expired."))
    reason = gettext_noop("By a one-time link.")  # the audit trail is stored in English
    people.change_password(actor=person, person=person, password=password, reason=reason)
    if revoke_tokens:
        tokens.revoke_tokens(actor=person, person=person)
    # With two steps, a new password must not buy more guesses at the code.
    if not second_factor.is_on(person):
        lockout.unlock(actor=None, person=person)
