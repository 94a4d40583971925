"""Signing in, in one step or two, and signing out."""

import time
from typing import TypedDict

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import UsernameField
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_GET, require_POST

from labcal.core.accounts import lockout, second_factor, sessions
from labcal.core.forms import SignedIn, posted, show_refusal
from labcal.core.http.rate_limits import limit_public
from labcal.core.models import User
from labcal.core.permissions import open_to_customers
from labcal.core.views.access import password_field

AWAITING_CODE = "awaiting_code"
SECONDS_FOR_THE_CODE = 600


class SignInForm(forms.Form):
    username = UsernameField(
        label=gettext_lazy("User name"), max_length=150, widget=forms.TextInput({"autofocus": True})
    )
    password = password_field(gettext_lazy("Password"), "current-password")


class CodeForm(forms.Form):
    code = forms.CharField(
        label=gettext_lazy("Code"),
        max_length=40,
        help_text=gettext_lazy("The six digits that your authenticator app shows, or a recovery code."),
        widget=forms.TextInput(
            {"autofocus": True, "autocomplete": "one-time-code", "autocapitalize": "none"}
        ),
    )


def _destination(request: HttpRequest) -> str:
    wanted = request.POST.get("next") or request.GET.get("next", "")
    is_ours = (
        url_has_allowed_host_and_scheme(wanted, None) and wanted.startswith("/") and wanted.isprintable()
    )
    return wanted if is_ours and wanted != reverse("sign-out") else reverse("dashboard")


class AwaitingCode(TypedDict):
    """A sign-in that has passed the password and still needs the second factor."""

    person: int
    password: str  # the session hash, which changes with the password
    until: float
    next: str


def _after_the_password(request: HttpRequest, typed: dict[str, str]) -> HttpResponse:
    failure = gettext_noop("sign-in refused")
    person = lockout.holder_of(request, typed["username"], typed["password"], failure=failure)
    if person is None:
        raise forms.ValidationError(_("The user name or the password is wrong. Both are case-sensitive."))
    if not second_factor.is_on(person):
        sessions.sign_in(request, person)
        return redirect(_destination(request))
    # Nobody is signed in yet, so no page and no API route can take half a sign-in for a whole one.
    request.session.cycle_key()
    waiting: AwaitingCode = {
        "person": person.pk,
        "password": person.get_session_auth_hash(),
        "until": time.time() + SECONDS_FOR_THE_CODE,
        "next": _destination(request),
    }
    request.session[AWAITING_CODE] = waiting
    return redirect("sign-in-code")


@login_not_required
@never_cache
@sensitive_post_parameters()
@limit_public("sign-in")
def sign_in(request: HttpRequest) -> HttpResponse:
    form = SignInForm(posted(request))
    if form.is_valid():
        try:
            return _after_the_password(request, form.cleaned_data)
        except forms.ValidationError as refusal:
            show_refusal(form, refusal)
    context = {"form": form, "next": _destination(request), "minutes": settings.SESSION_COOKIE_AGE // 60}
    return render(request, "core/sign_in.html", context)


def _awaited(waiting: AwaitingCode) -> User | None:
    person = User.objects.filter(pk=waiting["person"], is_active=True).first()
    unchanged = person is not None and person.get_session_auth_hash() == waiting["password"]
    return person if unchanged and time.time() < waiting["until"] else None


@login_not_required
@never_cache
@sensitive_post_parameters()
@limit_public("sign-in")
def code(request: HttpRequest) -> HttpResponse:
    waiting = request.session.get(AWAITING_CODE)
    if waiting is None:
        return redirect("sign-in")
    person = _awaited(waiting)
    if person is None:
        del request.session[AWAITING_CODE]
        messages.error(request, _("This sign-in has expired. Give your password again."))
        return redirect(reverse("sign-in", query={"next": waiting["next"]}))
    form = CodeForm(posted(request))
    if form.is_valid():
        try:
            lockout.confirm_code(
                request, person, lambda: second_factor.use_code(person, form.cleaned_data["code"])
            )
        except forms.ValidationError as refusal:
            show_refusal(form, refusal)
        else:
            del request.session[AWAITING_CODE]
            sessions.sign_in(request, person)
            if second_factor.recovery_codes_left(person) <= second_factor.FEW_CODES:
                messages.warning(
                    request, _("Your recovery codes are running out. Make new ones under Two-step sign-in.")
                )
            return redirect(waiting["next"])
    return render(request, "core/sign_in_code.html", {"form": form, "title": _("Two-step sign-in")})


@open_to_customers
@require_POST
def sign_out(request: SignedIn) -> HttpResponse:
    sessions.sign_out(request, request.user)
    return redirect("sign-in")


@open_to_customers
@never_cache
@require_GET
def still_here(request: SignedIn) -> HttpResponse:
    """A page asks for this while a person types in it. The middleware does the renewing."""
    return HttpResponse(status=204)
