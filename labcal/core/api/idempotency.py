"""A write that is sent again with the same Idempotency-Key happens once, and gets its first reply."""

import hashlib
import json
import re
from collections.abc import Callable
from datetime import timedelta
from functools import partial
from http import HTTPStatus
from typing import Any, TypeVar, cast

from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponseBase
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from rest_framework import exceptions, permissions, renderers, views
from rest_framework.request import Request
from rest_framework.response import Response

from labcal.core.api.ignored import noting_ignored, with_warnings
from labcal.core.models import RememberedReply, User

HEADER = "Idempotency-Key"
KEY_PATTERN = "^[!-~]{1,255}$"
KEPT_FOR = timedelta(days=7)
Handler = TypeVar("Handler", bound=Callable[..., Response])


class KeyReused(exceptions.APIException):
    status_code = HTTPStatus.UNPROCESSABLE_ENTITY
    default_code = "key_reused"
    default_detail = gettext_lazy("This Idempotency-Key was used for another request. Give each its own.")


def stores_nothing(handler: Handler) -> Handler:
    """For a POST that only calculates. It ignores a key, and so takes no lock."""
    handler.stores_nothing = True  # type: ignore[attr-defined]
    return handler


def prepares(handler: Handler) -> Handler:
    """For a handler that does its slow work first, while others can write, and then calls `once` itself."""
    handler.prepares = True  # type: ignore[attr-defined]
    return handler


def _fingerprint(request: Request) -> str:
    data = request.data
    if body := (request.parser_context or {}).get("sha256"):
        parts = [body]
    else:
        # A form's boundary is new each time that it is sent, so its parts are compared.
        parts = sorted([name, str(data[name])] for name in data)
        for _name, upload in sorted(request.FILES.items()):
            parts.append(hashlib.file_digest(upload, "sha256").hexdigest())
            upload.seek(0)
    return hashlib.sha256(json.dumps([request.method, request.get_full_path(), parts]).encode()).hexdigest()


def _earlier_reply(claim: RememberedReply) -> Response | None:
    earlier = RememberedReply.objects.filter(user=claim.user, key=claim.key).first()
    if earlier is None:
        return None
    if earlier.request_sha256 != claim.request_sha256:
        raise KeyReused
    body = json.loads(earlier.body) if earlier.body else None  # a removal answers nothing
    return Response(body, earlier.status, headers={"Idempotent-Replayed": "true"})


def _forget_old_keys() -> None:
    old = RememberedReply.objects.filter(at__lt=timezone.now() - KEPT_FOR)
    if old.exists():
        old.delete()


class IdempotentView(views.APIView):
    claim: RememberedReply | None = None

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        with noting_ignored():
            return super().dispatch(request, *args, **kwargs)

    def finalize_response(self, request: Request, response: Response, *args: Any, **kwargs: Any) -> Response:
        return super().finalize_response(request, with_warnings(response), *args, **kwargs)

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        method, key = str(request.method), request.headers.get(HEADER)
        if key is None or method in permissions.SAFE_METHODS or method not in self.allowed_methods:
            return
        handler = getattr(self, method.lower())
        if not hasattr(handler, "stores_nothing"):
            setattr(self, method.lower(), partial(self._with_key, key, handler))

    def _with_key(
        self, key: str, handler: Callable[..., Response], request: Request, **route: Any
    ) -> Response:
        if not re.fullmatch(KEY_PATTERN, key):
            raise exceptions.ValidationError(
                {HEADER: _("A key is 1 to 255 ASCII characters with no space, such as a UUID.")}
            )
        _forget_old_keys()
        self.claim = RememberedReply(
            user=cast(User, request.user), key=key, request_sha256=_fingerprint(request)
        )
        if earlier := _earlier_reply(self.claim):
            return earlier
        write = partial(handler, request, **route)
        return write() if hasattr(handler, "prepares") else self.once(write)

    def once(self, write: Callable[[], Response]) -> Response:
        """A refusal rolls the key back with the write, so that a corrected request may use it again."""
        if self.claim is None:
            return write()
        with transaction.atomic():
            try:
                # A twin of this request waits here, at the unique index, until this one has ended.
                with transaction.atomic():
                    self.claim.save()
            except IntegrityError:
                if earlier := _earlier_reply(self.claim):
                    return earlier
                raise
            response = with_warnings(write())
            self.claim.status = response.status_code
            self.claim.body = renderers.JSONRenderer().render(response.data).decode()
            self.claim.save(update_fields=["status", "body"])
        return response
