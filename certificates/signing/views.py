"""The manager's page for the signing key and the time-stamp service."""

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from certificates.issuing import keys_folder, make_signing_key
from certificates.signing import bundles, ring
from certificates.signing import services as changes
from labcal.core.forms import SignedIn, show_refusal
from labcal.core.models import Lab
from labcal.core.permissions import require_manager


class InstallForm(forms.Form):
    bundle = forms.FileField(label=_("PKCS#12 file"), widget=forms.FileInput({"accept": ".p12,.pfx"}))
    password = forms.CharField(
        label=_("Its password"),
        required=False,
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "off"}),
    )

    def save(self, request: SignedIn) -> None:
        bundle = self.cleaned_data["bundle"].read(bundles.LARGEST_BYTES)
        changes.install_key(actor=request.user, bundle=bundle, password=self.cleaned_data["password"])


class RenewForm(forms.Form):
    sure = forms.BooleanField(label=_("Destroy the present private key"))

    def save(self, request: SignedIn) -> None:
        changes.make_new_key(actor=request.user)


class StampForm(forms.Form):
    timestamp_url = forms.CharField(
        label=_("Address of the service"), required=False, help_text=_("Leave it empty for no time stamp.")
    )

    def save(self, request: SignedIn) -> None:
        changes.name_timestamp_service(actor=request.user, url=self.cleaned_data["timestamp_url"])


def signing_page(request: SignedIn) -> HttpResponse:
    require_manager(request.user)
    make_signing_key()
    shown: dict[str, InstallForm | RenewForm | StampForm] = {
        "install": InstallForm(),
        "renew": RenewForm(),
        "stamp": StampForm(initial={"timestamp_url": Lab.objects.get().timestamp_url}),
    }
    if (action := request.POST.get("action", "")) in shown:
        form = shown[action] = type(shown[action])(request.POST, request.FILES)
        if form.is_valid():
            try:
                form.save(request)
            except ValidationError as refusal:
                show_refusal(form, refusal)
            else:
                messages.success(request, _("Saved. It applies to every certificate signed from now on."))
                return redirect("signing")
    key = ring.present(keys_folder())
    former = [each for each in ring.every_key(keys_folder()) if each != key]
    context = {"title": _("Signing"), "key": key, "former": former, **shown}
    return render(request, "certificates/signing.html", context)


def public_certificates(request: SignedIn) -> HttpResponse:
    make_signing_key()
    return HttpResponse(
        b"".join(key.pem for key in ring.every_key(keys_folder())),
        content_type="application/x-pem-file",
        headers={"Content-Disposition": 'attachment; filename="laboratory.pem"'},
    )
