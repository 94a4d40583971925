from collections.abc import Callable, Mapping
from typing import Any

from django.core.exceptions import BadRequest, PermissionDenied
from django.db.models import BigIntegerField
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _

from labcal.core.languages import follow_person
from labcal.core.models import Lab

CONTENT_SECURITY_POLICY = (
    "default-src 'self'; img-src 'self' data: blob:; frame-src 'self' blob:; "
    "base-uri 'none'; form-action 'self'; frame-ancestors 'self'"
)
OPEN_BEFORE_SET_UP = ("/set-up/", "/healthz", "/api/")


class LabMiddleware:
    """Gives every request its lab, language and time zone; leads to set-up, and customers to the portal."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        lab = Lab.objects.first()
        if lab is None and not request.path.startswith(OPEN_BEFORE_SET_UP):
            return redirect("set-up")
        request.lab = lab  # type: ignore[attr-defined]
        follow_person(request, lab)
        with timezone.override(lab.time_zone if lab else "UTC"):
            response = self.get_response(request)
        response.headers.setdefault("Content-Security-Policy", CONTENT_SECURITY_POLICY)
        return response

    def process_exception(self, request: HttpRequest, fault: Exception) -> None:
        # Django spares SQLite such a number in some lookups only: not through a foreign key, nor in a list.
        if isinstance(fault, OverflowError) and "SQLite INTEGER" in str(fault):
            raise BadRequest("A number is too large for the database.") from fault

    def process_view(
        self, request: HttpRequest, view: Any, _arguments: object, route: Mapping[str, object]
    ) -> HttpResponse | None:
        if any(isinstance(part, int) and part > BigIntegerField.MAX_BIGINT for part in route.values()):
            raise Http404
        # The API needs no login either: it may come with a token, and `api.scope` guards it.
        is_open = getattr(view, "open_to_customers", False) or not getattr(view, "login_required", True)
        if is_open or not getattr(request.user, "is_customer", False):
            return None
        if request.path_info == "/":
            return redirect("portal")
        raise PermissionDenied(_("This page is for the laboratory's staff."))
