"""How a sign-in begins, stays alive and ends."""

import time
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib import auth
from django.contrib.sessions.backends.db import SessionStore
from django.contrib.sessions.models import Session
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_noop
from django_htmx.http import HttpResponseClientRefresh

from labcal.core import audit
from labcal.core.accounts.lockout import origin
from labcal.core.models import User

RENEWED_AT = "renewed_at"
# A session's row is written this many times in one idle period at most.
RENEWALS = 60


def sign_in(request: HttpRequest, person: User) -> None:
    """Call only when every factor has been checked: a signed-in session is trusted everywhere."""
    auth.login(request, person, "django.contrib.auth.backends.ModelBackend")
    SessionStore.clear_expired()
    with transaction.atomic():
        audit.log(person, gettext_noop("signed in"), person, after=origin(request))


def sign_out(request: HttpRequest, person: User) -> None:
    auth.logout(request)
    with transaction.atomic():
        audit.log(person, gettext_noop("signed out"), person)


def end_sessions(person: User, *, but: str | None = None) -> None:
    live = Session.objects.filter(expire_date__gt=timezone.now()).exclude(pk=but)
    theirs = [each.pk for each in live if each.get_decoded().get(auth.SESSION_KEY) == str(person.pk)]
    Session.objects.filter(pk__in=theirs).delete()


def renew(request: HttpRequest, **signal: Any) -> None:
    """A changed session is saved, and saving moves its expiry to SESSION_COOKIE_AGE from now."""
    request.session[RENEWED_AT] = time.time()


class IdleTimeOutMiddleware:
    """Renews the session of a person at work. Django ends any other when it expires."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        by_htmx = "HX-Request" in request.headers
        is_polling = by_htmx and request.method == "GET"
        if not is_polling and auth.SESSION_KEY in request.session:
            age = time.time() - request.session.get(RENEWED_AT, 0)
            if age >= settings.SESSION_COOKIE_AGE / RENEWALS:
                renew(request)
        response = self.get_response(request)
        if by_htmx and response.get("Location", "").startswith(reverse("sign-in")):
            # Reload the whole page, or htmx would put the sign-in page inside one part of it.
            return HttpResponseClientRefresh()
        return response
