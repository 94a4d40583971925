"""A merged record's id lives on in links, labels and other programs. It leads to the record that stayed."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from instruments.models import Customer, Instrument
from labcal.core.forms import id_in

KINDS: dict[str, type[Customer | Instrument]] = {
    "customer": Customer,
    "instrument": Instrument,
    "standard": Instrument,
}
# Sent to a former id, these were meant for the second record, and must not befall the one that stayed.
FINAL = ("-remove", "-void", "-restore", "-merge")
LARGEST_ID = 2**53


def _kind(route: str, key: str) -> str:
    """A route's name begins with the kind of record that its `pk` names."""
    if key != "pk":
        return key.removesuffix("_pk") if key.endswith("_pk") else ""
    if route.startswith("standard-certificate"):  # on the API, they stand under their standard's id
        return ""
    return route.removeprefix("api:").partition("-")[0]


def _replaced(kind: str, pk: int) -> int | None:
    present = KINDS[kind].present_id(pk) if kind in KINDS and 0 < pk < LARGEST_ID else pk
    return present if present != pk else None


class FormerIdsMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return self.get_response(request)

    def process_view(
        self, request: HttpRequest, _view: object, _arguments: object, keys: dict[str, Any]
    ) -> HttpResponse | None:
        assert request.resolver_match
        route = request.resolver_match.view_name
        for name in ("customer", "instrument"):
            if len(request.GET.getlist(name)) == 1 and (present := _replaced(name, id_in(request.GET, name))):
                request.GET = query = request.GET.copy()  # type: ignore[assignment]
                query[name] = str(present)
        numbered = {key: int(value) for key, value in keys.items() if str(value).isdecimal()}
        replaced = {key: new for key, pk in numbered.items() if (new := _replaced(_kind(route, key), pk))}
        if not replaced or request.method == "DELETE" or (route.endswith(FINAL) and request.method != "GET"):
            return None
        # Few programs follow a redirect with a write, and a customer must not learn of another's record.
        if route.startswith("api:") or getattr(request.user, "is_customer", False):
            keys.update(replaced)
        elif request.method == "GET":
            messages.info(request, _("That record was merged into this one."))
            return redirect(reverse(route, kwargs=keys | replaced, query=request.GET))
        return None
