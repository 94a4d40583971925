"""A form that is sent twice acts once, and the second request gets the first one's reply.

Each form carries a random id. Its first write also inserts a `SentForm`, in the same transaction, so that
row exists exactly if the form has acted. A twin stops at the row's unique key. A form that was refused
leaves no row, and can be sent again.
"""

import logging
import re
import time
from collections.abc import Callable
from datetime import timedelta
from http import HTTPStatus
from typing import Any
from uuid import uuid4

from django.contrib import messages
from django.contrib.messages.storage.cookie import CookieStorage
from django.db import DatabaseError, IntegrityError, connection, transaction
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _

from labcal.core.http.kept_replies import FORM_ID, FormKey
from labcal.core.http.middleware import CONTENT_SECURITY_POLICY
from labcal.core.models import SentForm

logger = logging.getLogger(__name__)
KEPT_FOR = timedelta(days=7)
FORMS = ("application/x-www-form-urlencoded", "multipart/form-data")
DOUBLE_CLICK = timedelta(seconds=10)
LONGEST_WAIT = timedelta(seconds=30)
# Keeping a sign-in alive, or counting its attempts, is not what the form was sent for.
WRITE = re.compile(r'\s*(INSERT (OR \w+ )?INTO|UPDATE|DELETE FROM) "(?!django_session|axes_|core_sentform)')


class AlreadySent(Exception):
    """Undoes whatever the twin had begun."""


class _Claim:
    """Watches a request's SQL, and claims its form just before the first write."""

    def __init__(self) -> None:
        self.key: FormKey | None = None
        self.id, self.arrived_at, self.is_committed = uuid4(), timezone.now(), False

    def __call__(self, execute: Callable[..., Any], sql: str, *more: Any) -> Any:
        if self.key and WRITE.match(sql) and not self._is_held():
            try:
                with transaction.atomic():
                    SentForm.objects.create(key=self.key.name, request_id=self.id)
            except IntegrityError:
                raise AlreadySent from None
            transaction.on_commit(self._commit)
        return execute(sql, *more)

    def _commit(self) -> None:
        self.is_committed = True

    def _is_held(self) -> bool:
        # A rollback takes the row away, and with it the callback.
        return self.is_committed or any(each[1] == self._commit for each in connection.run_on_commit)


def _keep(key: FormKey, request: HttpRequest, response: HttpResponseBase) -> None:
    sent = SentForm.objects.filter(key=key.name)
    with transaction.atomic():
        if response.streaming or "Content-Disposition" in response:
            sent.delete()  # a file is made again
        else:
            sent.update(reply=key.seal(request, response), answered_at=timezone.now())
        SentForm.objects.filter(at__lt=timezone.now() - KEPT_FOR).delete()


def _first_reply(key: FormKey, sent: SentForm, request: HttpRequest, claim: _Claim) -> HttpResponse | None:
    while sent.answered_at is None:
        if timezone.now() > sent.at + LONGEST_WAIT:
            return None
        time.sleep(0.05)
        if (newer := SentForm.objects.filter(pk=sent.pk).first()) is None:
            return None
        sent = newer
    response = key.unseal(request, sent.reply)
    if response and claim.arrived_at > sent.answered_at + DOUBLE_CLICK:
        # The browser has had these cookies, and their "Saved" may no longer be true.
        response.cookies.clear()
        if "Location" in response:
            notes = CookieStorage(request)
            notes.add(messages.INFO, _("This form had been sent already, so nothing was done again."))
            notes.update(response)
    return response


def _reply_is_gone() -> HttpResponse:
    headers = {"Content-Security-Policy": CONTENT_SECURITY_POLICY, "Cache-Control": "no-store"}
    return HttpResponse(render_to_string("409.html"), status=HTTPStatus.CONFLICT, headers=headers)


class SentTwiceMiddleware:
    """It stands outside the session's middleware, since the cookies are part of a reply."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if request.method != "POST":
            return self.get_response(request)
        claim = vars(request)["form_claim"] = _Claim()
        with connection.execute_wrapper(claim):
            response = self.get_response(request)
        if claim.key is None:
            return response
        try:
            # Also for a twin that wrote nothing, because it was refused for what the first had done.
            sent = SentForm.objects.filter(key=claim.key.name).first()
            if sent and sent.request_id != claim.id:
                return _first_reply(claim.key, sent, request, claim) or _reply_is_gone()
            if sent:
                _keep(claim.key, request, response)
        except DatabaseError as fault:
            logger.warning("A form's reply could not be kept or found: %s", fault)
        return response

    def process_view(self, request: HttpRequest, view: Any, *_arguments: Any) -> HttpResponse | None:
        # The API has its Idempotency-Key, and a script that sends no id means each request.
        if (
            request.method != "POST"
            or request.content_type not in FORMS
            or getattr(view, "csrf_exempt", False)
        ):
            return None
        if not request.POST.get(FORM_ID):
            return None
        key = vars(request)["form_claim"].key = FormKey(request)
        return _reply_is_gone() if SentForm.objects.filter(key=key.name).exists() else None

    def process_exception(self, request: HttpRequest, fault: Exception) -> HttpResponse | None:
        return _reply_is_gone() if isinstance(fault, AlreadySent) else None
