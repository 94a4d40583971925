"""The page that sets up a new laboratory, and is closed ever after."""

from django import forms
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from certificates.issuing import make_signing_key
from labcal.core.accounts import people
from labcal.core.accounts.sessions import sign_in
from labcal.core.forms import form_page, posted
from labcal.core.http.rate_limits import limit_public
from labcal.core.models import Lab, User, time_zones
from labcal.core.views.access import NewPasswordForm


class SetUpForm(NewPasswordForm):
    lab_name = forms.CharField(label=gettext_lazy("Name of the laboratory"), max_length=200)
    time_zone = forms.ChoiceField(
        label=gettext_lazy("Time zone"),
        choices=time_zones,
        initial="UTC",
        help_text=gettext_lazy("Every date in the records is a day in this zone."),
    )
    name = User._meta.get_field("name").formfield(label=gettext_lazy("Your full name"))
    username = User._meta.get_field("username").formfield()
    field_order = ["lab_name", "time_zone", "name", "username"]


@login_not_required
@limit_public("set-up")
def set_up(request: HttpRequest) -> HttpResponse:
    if Lab.objects.exists():
        return redirect("dashboard")
    form = SetUpForm(posted(request))
    form.fields["time_zone"].widget.attrs["data-propose-zone"] = not form.is_bound

    def save() -> str:
        typed = form.cleaned_data
        manager = people.set_up_lab(
            lab={
                "name": typed["lab_name"],
                "time_zone": typed["time_zone"],
                "public_url": request.build_absolute_uri("/"),
            },
            manager={"name": typed["name"], "username": typed["username"]},
            password=typed["password"],
        )
        make_signing_key()
        sign_in(request, manager)
        return reverse("dashboard")

    return form_page(
        request,
        form,
        save,
        title=_("Set up your laboratory"),
        back="",
        template="set_up.html",
        intro=_("You will be its first manager. This page closes once it is saved."),
        done=_("Your laboratory is ready."),
    )
