"""Every check of a password or a code passes here, so that all wrong ones count towards one lockout.

django-axes keeps the count, by user name and address together: a colleague at the same address is not
locked out, nor is a person by one stranger elsewhere.
"""

import math
from collections.abc import Callable, Iterable
from datetime import datetime

from axes.handlers.proxy import AxesProxyHandler
from axes.models import AccessAttempt
from django.conf import settings
from django.contrib.auth import authenticate, user_login_failed
from django.core.exceptions import ValidationError
from django.db import models, transaction
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop, ngettext
from django.views.decorators.debug import sensitive_variables

from labcal.core import audit
from labcal.core.forms import SignedIn
from labcal.core.http.clients import client_address, client_network
from labcal.core.models import User
from labcal.core.permissions import require_manager

# Guesses spread over many addresses lock the account everywhere, at this multiple of the limit.
EVERYWHERE = 4


def _recent(**which: str | None) -> models.QuerySet[AccessAttempt]:
    since = timezone.now() - settings.AXES_COOLOFF_TIME
    return AccessAttempt.objects.filter(attempt_time__gte=since, **which).order_by("-attempt_time")


def _lapse(attempts: Iterable[AccessAttempt], limit: int) -> datetime | None:
    """`attempts` come newest first, and a lockout ends when enough of the oldest have lapsed."""
    failures = 0
    for attempt in attempts:
        failures += attempt.failures_since_start
        if failures >= limit:
            end: datetime = attempt.attempt_time + settings.AXES_COOLOFF_TIME
            return end
    return None


def locked_until(username: str, request: HttpRequest | None = None) -> datetime | None:
    """For the request's address; with no request, for any address."""
    attempts, limit = list(_recent(username=username)), settings.AXES_FAILURE_LIMIT
    addresses = {client_network(request)} if request else {each.ip_address for each in attempts}
    ends = [_lapse((each for each in attempts if each.ip_address == at), limit) for at in addresses]
    return max(filter(None, [*ends, _lapse(attempts, EVERYWHERE * limit)]), default=None)


def locked_out() -> set[str]:
    """The user names of the people who are locked out at some address."""
    failing = User.objects.filter(username__in=_recent().values("username"))
    return {name for name in failing.values_list("username", flat=True) if locked_until(name)}


def _refuse_if_locked(request: HttpRequest, username: str) -> None:
    if until := locked_until(username, request):
        seconds = max(1, math.ceil((until - timezone.now()).total_seconds()))
        vars(request).update(axes_locked_out=True, lockout_seconds=seconds)
        text = ngettext(
            "Too many wrong passwords or codes. Try again in %(count)d minute, or ask a manager to unlock "
            "the account.",
            "Too many wrong passwords or codes. Try again in %(count)d minutes, or ask a manager to unlock "
            "the account.",
            minutes := math.ceil(seconds / 60),
        )
        raise ValidationError(text % {"count": minutes})


def locked_reply(request: HttpRequest, response: HttpResponse, credentials: object = None) -> HttpResponse:
    """AXES_LOCKOUT_CALLABLE. The page itself is kept, with its refusal and with what was typed in it."""
    if response.status_code == 200:
        response.status_code = 429
        response["Retry-After"] = getattr(request, "lockout_seconds", 1)
    return response


def origin(request: HttpRequest) -> dict[str, str]:
    return {"address": str(client_address(request) or "")}


def _failed(request: HttpRequest, username: str, action: str, record: models.Model | None = None) -> None:
    # An unknown name is not logged: it is often a password typed in the wrong field.
    if person := User.objects.filter(username=username).first():
        actor = person if request.user == person else None
        with transaction.atomic():
            audit.log(actor, action, record or person, after=origin(request))
            if locked_until(username, request):
                audit.log(None, gettext_noop("locked out"), person, after=origin(request))
    _refuse_if_locked(request, username)


@sensitive_variables("password")
def holder_of(
    request: HttpRequest, username: str, password: str, *, failure: str, record: models.Model | None = None
) -> User | None:
    """The active person with this name and password. Call it outside any transaction: a failure must stay."""
    _refuse_if_locked(request, username)
    person = authenticate(request, username=username, password=password)
    if person is None:
        _failed(request, username, failure, record)
    return person


@sensitive_variables("password")
def confirm_password(
    request: SignedIn,
    password: str,
    *,
    field: str = "password",
    failure: str = gettext_noop("gave a wrong password"),
    record: models.Model | None = None,
) -> None:
    """For an act that an unattended browser must not be enough for."""
    if not holder_of(request, request.user.username, password, failure=failure, record=record):
        raise ValidationError({field: _("This is not your password.")})
    _recent(username=request.user.username, ip_address=client_network(request)).delete()


def confirm_code(request: HttpRequest, person: User, is_right: Callable[[], bool]) -> None:
    _refuse_if_locked(request, person.username)
    if not is_right():
        user_login_failed.send(__name__, credentials={"username": person.username}, request=request)
        _failed(request, person.username, gettext_noop("sign-in refused: wrong code"))
        raise ValidationError({"code": _("This code is wrong, or has been used already.")})


@transaction.atomic
def unlock(*, actor: User | None, person: User) -> bool:
    """Whether there was a lockout. With no actor it is the server's own command, or a new password."""
    if actor is not None:
        require_manager(actor)
    was_locked = locked_until(person.username) is not None
    AxesProxyHandler.reset_attempts(username=person.username)
    if was_locked:
        audit.log(actor, gettext_noop("unlocked"), person)
    return was_locked
