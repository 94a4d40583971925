"""Pages of visits: what is in the laboratory, and receiving and returning."""

from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from instruments.equipment import visits
from instruments.equipment.customer_names import customer_name
from instruments.equipment.visits import in_the_laboratory, staged
from instruments.filters import OpenVisitFilters, VisitFilters
from instruments.models import Customer, Instrument, Visit
from labcal.core.editing.conflicts import Edit
from labcal.core.editing.form_state import state_of
from labcal.core.forms import DateInput, SignedIn, form_page, posted
from labcal.core.lists import Column, list_page
from labcal.core.models import Lab
from labcal.core.permissions import require_recorder


class VisitForm(forms.ModelForm[Visit]):
    class Meta:
        model = Visit
        fields = [*visits.RECEIPT, *visits.RETURN]
        widgets = {"received_on": DateInput(), "returned_on": DateInput()}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        visit = self.instance
        if visit.pk and visit.customer_id != visit.instrument.customer_id:
            both = {visit.customer_id, visit.instrument.customer_id}
            self.initial["customer"] = visit.customer_id
            self.fields["customer"] = forms.ModelChoiceField(
                Customer.every.filter(pk__in=both - {None}),
                label=_("Received from"),
                help_text=_("Change this only if the instrument was received under the wrong owner."),
                required=False,
                empty_label=Lab.objects.get().name if None in both else None,
            )
            self.fields["customer"].label_from_instance = customer_name  # type: ignore[attr-defined]
            if self.is_bound and "customer" not in self.data:
                del self.fields["customer"]


class ReceiptForm(VisitForm):
    class Meta(VisitForm.Meta):
        fields = visits.RECEIPT


class ReturnForm(VisitForm):
    class Meta(VisitForm.Meta):
        fields = visits.RETURN


def _every_visit() -> QuerySet[Visit]:
    return staged(Visit.objects.all())


def _columns() -> list[Column]:
    return [
        Column(_("Instrument"), "instrument", "instrument__serial"),
        Column(_("Customer"), "customer", "customer__name"),
        Column(_("Order number"), "order_number", "order_number"),
        Column(_("Received on"), "received_on", "received_on"),
        Column(_("Stage"), "stage_text", status="stage"),
    ]


def here_list(request: HttpRequest) -> HttpResponseBase:
    return list_page(
        request,
        in_the_laboratory(),
        OpenVisitFilters,
        _columns(),
        title=_("In the laboratory"),
        empty=_("Nothing is here. When an instrument comes in, open its page and receive it."),
        add=(_("Find an instrument to receive"), reverse("instruments")),
        order="received_on",
        template="instruments/visits_here.html",
    )


def visit_list(request: HttpRequest) -> HttpResponseBase:
    return list_page(
        request,
        _every_visit(),
        VisitFilters,
        [*_columns(), Column(_("Returned on"), "returned_on", "returned_on")],
        title=_("All visits"),
        empty=_("When an instrument comes in, open its page and receive it."),
        order="-received_on",
    )


def visit(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(_every_visit(), pk=pk)
    sessions = found.sessions.select_related("procedure").prefetch_related("certificates__ending")
    return render(request, "instruments/visit.html", {"object": found, "sessions": sessions.order_by("id")})


def receive(request: SignedIn, pk: int) -> HttpResponse:
    require_recorder(request.user)
    instrument = get_object_or_404(Instrument, pk=pk)
    form = ReceiptForm(posted(request), initial={"received_on": timezone.localdate()})
    form.fields["order_number"].widget.attrs["autofocus"] = True

    def save() -> Instrument:
        visits.receive_instrument(actor=request.user, instrument=instrument, values=form.cleaned_data)
        return instrument

    return form_page(
        request,
        form,
        save,
        title=_("Receive %(name)s") % {"name": instrument},
        button=_("Record the receipt"),
        done=_("It is in the laboratory."),
        back=instrument.get_absolute_url(),
        closed=visits.why_not_receive(instrument),
    )


def hand_back(request: SignedIn, pk: int) -> HttpResponse:
    require_recorder(request.user)
    found = get_object_or_404(_every_visit(), pk=pk)
    form = ReturnForm(posted(request), initial={"returned_on": timezone.localdate()})
    return form_page(
        request,
        form,
        lambda: (
            visits.return_instrument(actor=request.user, visit=found, values=form.cleaned_data).instrument
        ),
        title=_("Return %(name)s") % {"name": found.instrument},
        button=_("Record the return"),
        done=_("Its return is recorded."),
        back=found.instrument.get_absolute_url(),
        template="instruments/visit_return.html",
        closed=visits.why_not_return(found),
        visit=found,
    )


def visit_edit(request: SignedIn, pk: int) -> HttpResponse:
    require_recorder(request.user)
    found = get_object_or_404(Visit, pk=pk)
    edit = Edit(request, found, lambda each: state_of(VisitForm(instance=each)), hold=found.instrument)
    form = (VisitForm if found.returned_on else ReceiptForm)(posted(request), instance=found)
    return form_page(
        request,
        form,
        lambda: visits.correct_visit(actor=request.user, visit=found, values=form.cleaned_data),
        title=f"{found} · {found.instrument}",
        intro=_(
            "A submitted session and an issued certificate keep what they say. An amendment corrects them."
        ),
        back=found.get_absolute_url(),
        edit=edit,
    )
