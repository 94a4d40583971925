"""Health, and a person's own password."""

from typing import Any

from django import forms
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from labcal.core.accounts import lockout, people, tokens
from labcal.core.forms import SignedIn, form_page, posted
from labcal.core.models import Lab, User
from labcal.core.permissions import open_to_customers


def password_field(label: Any, autocomplete: str = "new-password", **options: Any) -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": autocomplete})
    return forms.CharField(label=label, strip=False, widget=widget, **options)


def offer_revoking(form: forms.BaseForm, person: User) -> None:
    """Whoever knew the old password could have made a token, which would outlive it."""
    if names := list(person.tokens.filter(revoked_at=None).values_list("name", flat=True)):
        form.fields["revoke_tokens"] = forms.BooleanField(
            label=_("Revoke the API tokens too"),
            required=False,
            help_text=_("Tick this if someone else may have known the old password. The tokens: %(names)s")
            % {"names": ", ".join(names)},
        )


class NewPasswordForm(forms.Form):
    password = password_field(gettext_lazy("New password"), help_text=gettext_lazy("At least 10 characters."))
    repeated = password_field(gettext_lazy("The password again"))

    def clean_repeated(self) -> str:
        if self.cleaned_data["repeated"] != self.data.get("password"):
            raise forms.ValidationError(_("The two passwords differ."))
        return str(self.cleaned_data["repeated"])


class PasswordForm(NewPasswordForm):
    current = password_field(gettext_lazy("Current password"), "current-password")
    field_order = ["current"]


@login_not_required
@never_cache
def health(request: HttpRequest) -> HttpResponse:
    return JsonResponse({"status": "ok", "set_up": Lab.objects.exists()})


@open_to_customers
@sensitive_post_parameters()
def password(request: SignedIn) -> HttpResponse:
    form = PasswordForm(posted(request))
    offer_revoking(form, request.user)

    def save() -> str:
        lockout.confirm_password(request, form.cleaned_data["current"], field="current")
        people.change_password(
            actor=request.user, person=request.user, password=form.cleaned_data["password"]
        )
        if form.cleaned_data.get("revoke_tokens"):
            tokens.revoke_tokens(actor=request.user, person=request.user)
        update_session_auth_hash(request, request.user)
        return reverse("dashboard")

    return form_page(request, form, save, title=_("Change your password"), back=reverse("dashboard"))
