"""The forms for a change of status and for an intermediate check."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _

from instruments.equipment.services import change_status, record_check
from instruments.models import Instrument, IntermediateCheck, Standard, StatusChange
from labcal.core.forms import DateInput, SignedIn, form_page, posted
from labcal.core.permissions import require_recorder


class StatusForm(forms.ModelForm[StatusChange]):
    class Meta:
        model = StatusChange
        fields = ["status", "since", "reason"]
        widgets = {"since": DateInput()}


class CheckForm(forms.ModelForm[IntermediateCheck]):
    class Meta:
        model = IntermediateCheck
        fields = ["day", "quantity", "unit", "note", "reference", "reading", "limit"]
        widgets = {"day": DateInput()}


def status_edit(request: SignedIn, pk: int) -> HttpResponse:
    require_recorder(request.user)
    instrument = get_object_or_404(Instrument, pk=pk)
    form = StatusForm(posted(request), initial={"since": timezone.localdate()})

    def save() -> Instrument:
        changed = change_status(actor=request.user, instrument=instrument, **form.cleaned_data)
        if changed.status != form.cleaned_data["status"]:
            text = _("A change with a later date still decides its status today: %(change)s.")
            messages.warning(request, text % {"change": changed.status_changes.first()})
        return changed

    return form_page(
        request,
        form,
        save,
        title=_("Status of %(name)s") % {"name": instrument},
        intro=_(
            "Work done with a standard on a day when it was out of service cannot be submitted or approved."
        ),
        back=instrument.get_absolute_url(),
        closed=instrument.why_void(),
    )


def check_add(request: SignedIn, pk: int) -> HttpResponse:
    require_recorder(request.user)
    standard = get_object_or_404(Standard, pk=pk)
    last = standard.checks.values("quantity", "unit", "note", "reference", "limit").first()
    form = CheckForm(posted(request), initial={**(last or {}), "day": timezone.localdate()})

    def save() -> Standard:
        if not record_check(actor=request.user, standard=standard, values=form.cleaned_data).passed:
            messages.warning(request, _("The check is outside its limit, so the standard may not be used."))
        return standard

    return form_page(
        request,
        form,
        save,
        title=_("Intermediate check of %(name)s") % {"name": standard},
        intro=_("A check outside its limit suspends the standard from that day."),
        back=standard.get_absolute_url(),
        closed=standard.why_void(),
    )
