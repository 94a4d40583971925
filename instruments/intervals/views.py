"""The form in which a person decides the calibration interval."""

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from instruments.intervals.loading import proposal_for
from instruments.intervals.services import decide_interval
from instruments.models import Instrument
from labcal.core.editing.conflicts import Edit
from labcal.core.editing.form_state import state_of
from labcal.core.forms import SignedIn, form_page, posted
from labcal.core.permissions import require_recorder


class IntervalForm(forms.Form):
    months = forms.IntegerField(label=gettext_lazy("Calibration interval, months"))
    reason = forms.CharField(
        label=gettext_lazy("Reason"),
        required=False,
        max_length=500,
        help_text=gettext_lazy("Needed unless you follow the proposal."),
    )
    # The template writes it, so that it is always the one shown.
    seen = forms.IntegerField(required=False, widget=forms.HiddenInput)


def interval_edit(request: SignedIn, pk: int) -> HttpResponse:
    require_recorder(request.user)
    instrument = get_object_or_404(Instrument, pk=pk)
    edit = Edit(
        request, instrument, lambda each: state_of(IntervalForm(initial={"months": each.interval_months}))
    )
    proposal = proposal_for(instrument)
    form = IntervalForm(posted(request), initial={"months": proposal.months or instrument.interval_months})
    return form_page(
        request,
        form,
        lambda: decide_interval(actor=request.user, instrument=instrument, **form.cleaned_data),
        title=_("Interval of %(name)s") % {"name": instrument},
        back=instrument.get_absolute_url(),
        closed=instrument.why_void(),
        template="instruments/interval_form.html",
        edit=edit,
        object=instrument,
        proposal=proposal,
    )
