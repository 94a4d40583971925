"""API tokens. Only a token's hash is kept, so it can be shown once and never again."""

import hashlib
import secrets
from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from labcal.core import audit
from labcal.core.models import ApiToken, Lab, User
from labcal.core.permissions import require_manager


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


@transaction.atomic
def create_token(
    *,
    actor: User,
    name: str,
    expires_on: date | None = None,
    read_only: bool = False,
    customer_id: int | None = None,
) -> str:
    if customer_id not in (None, actor.customer_id):
        require_manager(actor)
    customer_id = customer_id or actor.customer_id
    if expires_on and expires_on < Lab.objects.get().today():
        raise ValidationError({"expires_on": _("This day has passed.")})
    values = {"name": name, "expires_on": expires_on, "customer_id": customer_id}
    secret = secrets.token_hex(24)
    audit.save_record(
        actor,
        ApiToken(user=actor, sha256=_digest(secret)),
        {**values, "read_only": read_only or customer_id is not None},
    )
    return secret


@transaction.atomic
def revoke_token(*, actor: User, token: ApiToken) -> None:
    if token.user != actor:
        require_manager(actor)
    if ApiToken.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        audit.log(actor, gettext_noop("revoked"), token)


@transaction.atomic
def revoke_tokens(*, actor: User, person: User) -> None:
    for token in person.tokens.filter(revoked_at=None):
        revoke_token(actor=actor, token=token)


def find_token(secret: str) -> ApiToken | None:
    """Call it within a request, where the current time zone is the lab's."""
    live = ApiToken.objects.filter(revoked_at=None, user__is_active=True).exclude(
        expires_on__lt=timezone.localdate()
    )
    return live.select_related("user").filter(sha256=_digest(secret)).first()
