"""The manager's page of the laboratory's profile and its numbering."""

from django import forms
from django.db import transaction
from django.http import HttpResponse
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from certificates.review.numbering import next_place, set_next_number
from labcal.core import audit
from labcal.core.accounts import people
from labcal.core.editing.conflicts import Edit, State
from labcal.core.editing.form_state import state_of
from labcal.core.forms import Lines, SignedIn, form_page, posted
from labcal.core.logos import LARGEST_LOGO
from labcal.core.models import Lab
from labcal.core.permissions import require_manager


class LabForm(forms.ModelForm[Lab]):
    # It opens empty. Showing the number would put the form out of date at every approval.
    next_number = forms.IntegerField(label=gettext_lazy("Next certificate number"), required=False)
    new_logo = forms.FileField(
        label=gettext_lazy("Logo"),
        required=False,
        help_text=gettext_lazy("A PNG or JPEG image, printed at the head of each certificate."),
        widget=forms.FileInput({"accept": "image/png,image/jpeg"}),
    )
    remove_logo = forms.BooleanField(label=gettext_lazy("Remove the logo"), required=False)

    class Meta:
        model = Lab
        fields = [
            "name",
            "address",
            "accreditation",
            "time_zone",
            "language",
            "number_pattern",
            "next_number",
            "paper",
            "public_url",
            "one_person",
        ]
        widgets = {"address": Lines()}


def _stored_lab(profile: Lab) -> State:
    return {**state_of(LabForm(instance=profile)), "new_logo": audit.stored_values(profile)["logo"]}


def lab(request: SignedIn) -> HttpResponse:
    require_manager(request.user)
    profile = Lab.objects.get()
    edit = Edit(request, profile, _stored_lab)
    form = LabForm(posted(request), request.FILES or None, instance=profile)
    form.fields["next_number"].help_text = _(
        "The next certificate is %(number)s. To go on from your own numbering, enter what {number} is to be "
        "next. It can only rise, and the audit trail records the jump."
    ) % {"number": next_place(profile, profile.today().year).number}
    if profile.logo:
        form.fields["remove_logo"].help_text = format_html(
            '{} <a href="{}">{}</a>', _("In use:"), profile.logo.get_absolute_url(), profile.logo.name
        )
    else:
        del form.fields["remove_logo"]

    @transaction.atomic
    def save() -> Lab:
        values = dict(form.cleaned_data)
        upload, position = values.pop("new_logo"), values.pop("next_number")
        if values.pop("remove_logo", False):
            values["logo"] = None
        saved = people.update_lab(actor=request.user, values=values)
        if position is not None:
            set_next_number(actor=request.user, position=position)
        if upload:
            people.set_logo(actor=request.user, name=upload.name, content=upload.read(LARGEST_LOGO + 1))
        return saved

    return form_page(request, form, save, title=_("Laboratory"), back=reverse("dashboard"), edit=edit)
