"""Rate limits, counted in the web process's memory so that they need neither Redis nor a write."""

import math
import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, TypeVar, cast

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import render
from django.utils.html import format_html
from django.utils.translation import ngettext
from rest_framework.throttling import BaseThrottle

from labcal.core.http.clients import client_network

View = TypeVar("View", bound=Callable[..., HttpResponseBase])
MOST_CALLERS = 50_000  # beyond this, the one who called longest ago is forgotten


class Allowances:
    """A token bucket for each caller: the whole allowance can be used at once, and it returns evenly."""

    def __init__(self) -> None:
        self._used: OrderedDict[Hashable, tuple[float, float]] = OrderedDict()
        self._lock = threading.Lock()

    def take(self, caller: Hashable, allowed: int, seconds: int = 60) -> int:
        """0 if the call may go ahead, or else the seconds to wait. An allowance of 0 is no limit."""
        if not allowed:
            return 0
        with self._lock:
            now = time.monotonic()
            used, then = self._used.pop(caller, (0.0, now))
            used = max(0.0, used - (now - then) * allowed / seconds)
            wait = max(0, math.ceil((used + 1 - allowed) * seconds / allowed))
            self._used[caller] = (used if wait else used + 1, now)
            if len(self._used) > MOST_CALLERS:
                self._used.popitem(last=False)
        return wait


allowances = Allowances()


def _wait_to_evaluate(request: Any) -> int:
    return allowances.take(("evaluation", request.user.pk), settings.LABCAL_EVALUATION_RATE)


def _refusal(request: HttpRequest, wait: int, as_json: bool) -> HttpResponseBase:
    text = ngettext(
        "Too many requests have come in a short time. Try again in %(wait)d second.",
        "Too many requests have come in a short time. Try again in %(wait)d seconds.",
        wait,
    ) % {"wait": wait}
    response: HttpResponseBase
    if as_json:
        response = JsonResponse({"fault": text})
    elif "HX-Request" in request.headers:
        response = HttpResponse(format_html('<p class="notice error" role="alert">{}</p>', text))
    else:
        response = render(request, "429.html", {"text": text})
    response.status_code = 429
    response["Retry-After"] = str(wait)
    return response


def _limited(wait_for: Callable[[HttpRequest], int], as_json: bool = False) -> Callable[[View], View]:
    def decorate(view: View) -> View:
        @wraps(view)
        def limited(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            wait = wait_for(request)
            return _refusal(request, wait, as_json) if wait else view(request, *args, **kwargs)

        return cast(View, limited)

    return decorate


def limit_public(page: str) -> Callable[[View], View]:
    """Each page has an allowance of its own, so a flood of verifications keeps nobody from signing in."""
    return _limited(
        lambda request: allowances.take((page, client_network(request)), settings.LABCAL_PUBLIC_RATE)
    )


def limit_evaluation(*, as_json: bool = False) -> Callable[[View], View]:
    return _limited(_wait_to_evaluate, as_json)


class EvaluationThrottle(BaseThrottle):
    """The API draws on the same allowance as the pages."""

    seconds = 0

    def allow_request(self, request: Any, view: Any) -> bool:
        self.seconds = _wait_to_evaluate(request)
        return not self.seconds

    def wait(self) -> float:
        return self.seconds
