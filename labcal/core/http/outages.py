"""What a request is told when it fails. None of this may need the database."""

import logging
import sqlite3
import sys
from collections.abc import Callable

import psycopg
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views import defaults

from labcal.core.http.middleware import CONTENT_SECURITY_POLICY
from labcal.core.http.spooling import LostBody, NotSpooled

logger = logging.getLogger(__name__)
RETRY_AFTER_SECONDS = 5
# Classes of SQLSTATE: connection, deadlock, out of resources, shutting down, input and output.
PASSING_IN_POSTGRESQL = ("08", "40", "53", "57", "58")
PASSING_IN_SQLITE = (
    *("SQLITE_BUSY", "SQLITE_LOCKED", "SQLITE_FULL"),
    *("SQLITE_IOERR", "SQLITE_CANTOPEN", "SQLITE_READONLY"),
)


def is_outage(fault: BaseException | None) -> bool:
    """Whether the database was at fault and not the request, so that sending it again later will do."""
    while fault:
        if isinstance(fault, psycopg.OperationalError):
            # With no connection there is no server to give a code.
            return fault.sqlstate is None or fault.sqlstate.startswith(PASSING_IN_POSTGRESQL)
        if isinstance(fault, sqlite3.OperationalError):
            return getattr(fault, "sqlite_errorname", "").startswith(PASSING_IN_SQLITE)
        fault = fault.__cause__ or fault.__context__
    return False


def _answer(request: HttpRequest, status: int, code: str, detail: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"code": code, "detail": detail, "errors": {}}, status=status)
    # Without the request, whose user and messages are in the database.
    page = render_to_string(f"{status}.html", {"detail": detail})
    return HttpResponse(page, status=status, headers={"Content-Security-Policy": CONTENT_SECURITY_POLICY})


def _unavailable(request: HttpRequest) -> HttpResponse:
    response = _answer(request, 503, "unavailable", _("The database is not available. Try again shortly."))
    response["Retry-After"] = RETRY_AFTER_SECONDS
    response["Cache-Control"] = "no-store"
    return response


def _no_room(request: HttpRequest, refusal: NotSpooled) -> HttpResponse:
    detail = _(
        "The server's temporary folder could not hold the upload: %(why)s. "
        "Whoever runs the server must make room there, or name another folder with TMPDIR."
    )
    return _answer(request, 507, "no_room", detail % {"why": refusal})


class LostBodyMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if isinstance(body := request.META.get("wsgi.input"), LostBody):
            logger.error("The temporary folder could not hold an upload: %s", body.refusal)
            return _no_room(request, body.refusal)
        return self.get_response(request)


def server_error(request: HttpRequest) -> HttpResponse:
    """Django calls it while it handles the exception, whether a view raised that or a middleware."""
    if isinstance(fault := sys.exception(), NotSpooled):
        return _no_room(request, fault)
    if is_outage(fault):
        return _unavailable(request)
    return _answer(request, 500, "error", _("Something went wrong. The cause is in the log of the server."))


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Django blames the request when it cannot save a sign-in, also if the database has just gone."""
    return _unavailable(request) if is_outage(exception) else defaults.bad_request(request, exception)
