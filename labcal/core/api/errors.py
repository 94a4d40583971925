"""One shape for every error under /api/, whether a view, a middleware or the URL resolver gave it."""

import logging
from collections.abc import Callable, Mapping
from http import HTTPStatus
from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from rest_framework import exceptions, serializers, views
from rest_framework.response import Response

from labcal.core.http.outages import RETRY_AFTER_SECONDS, is_outage

logger = logging.getLogger(__name__)


class Conflict(exceptions.ValidationError):
    """Someone else has changed what the request meant to change."""

    status_code = HTTPStatus.CONFLICT
    default_code = "conflict"


class Unavailable(exceptions.APIException):
    status_code = HTTPStatus.SERVICE_UNAVAILABLE
    default_code = "unavailable"
    default_detail = gettext_lazy(
        "The database does not answer. Try again shortly, and send a write with the same Idempotency-Key."
    )
    wait = RETRY_AFTER_SECONDS


def _shape(code: object, detail: object, errors: Mapping[str, list[str]] | None = None) -> dict[str, object]:
    return {"code": str(code), "detail": str(detail), "errors": errors or {}}


def _by_field(detail: Any, path: tuple[str, ...] = ()) -> dict[str, list[str]]:
    if isinstance(detail, str):
        return {".".join(path): [str(detail)]}
    merged: dict[str, list[str]] = {}
    for key, part in detail.items() if isinstance(detail, Mapping) else enumerate(detail):
        whole = key in ("non_field_errors", "__all__") or (isinstance(key, int) and isinstance(part, str))
        for field, messages in _by_field(part, path if whole else (*path, str(key))).items():
            merged.setdefault(field, []).extend(messages)
    return merged


def error_reply(error: Exception, context: dict[str, object]) -> Response | None:
    if isinstance(error, ValidationError):
        error = exceptions.ValidationError(serializers.as_serializer_error(error))
    elif is_outage(error):
        logger.error("The database does not answer: %s", error)
        error = Unavailable()
    response = views.exception_handler(error, context)
    if response is None:
        return None
    if isinstance(error, exceptions.ValidationError):
        errors = _by_field(error.detail)
        detail = " ".join(f"{field}: {text}" if field else text for field in errors for text in errors[field])
        errors.pop("", None)
        response.data = _shape(error.default_code, detail, errors)
    else:
        reason = response.data["detail"]
        response.data = _shape(reason.code, reason)
    return response


def _as_json(page: HttpResponse) -> JsonResponse:
    status = HTTPStatus(page.status_code)
    code, detail = {
        400: ("invalid", _("The request cannot be read, or names a host that this server does not have.")),
        403: ("permission_denied", exceptions.PermissionDenied.default_detail),
        404: ("not_found", _("There is no such route or file. /api/v1/schema/ lists the routes.")),
        429: ("throttled", exceptions.Throttled.default_detail),
        500: ("error", _("Something went wrong. The cause is in the log of the server.")),
        503: (Unavailable.default_code, Unavailable.default_detail),
    }.get(status, (status.name.lower(), status.phrase))
    kept = {name: page[name] for name in ("Allow", "Retry-After") if name in page}
    return JsonResponse(_shape(code, detail), status=status, headers=kept)


class ApiErrorMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.get_response(request)
        if not request.path.startswith("/api/"):
            return response
        if response.status_code == HTTPStatus.MOVED_PERMANENTLY and request.method not in ("GET", "HEAD"):
            # After a 301 for a missing slash, clients send a GET: the write would be lost, and answered 200.
            response.status_code = HTTPStatus.PERMANENT_REDIRECT
        if response.status_code >= HTTPStatus.BAD_REQUEST and not isinstance(
            response, Response | JsonResponse
        ):
            return _as_json(response)
        return response
