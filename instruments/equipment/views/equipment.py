"""Pages of customers and instruments."""

from typing import Any

from django import forms
from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from budgets.models import procedures_in_use
from instruments.equipment.customer_names import CustomerField, namesakes
from instruments.equipment.services import save_customer, save_instrument
from instruments.equipment.views.overview import overview
from instruments.filters import CustomerFilters, InstrumentFilters
from instruments.models import Customer, Instrument, MeasuringRange
from instruments.snapshot.schema import instrument_name
from labcal.core.editing.conflicts import Edit, State
from labcal.core.editing.form_state import state_of
from labcal.core.forms import (
    DateInput,
    Lines,
    RowForm,
    SignedIn,
    Suggesting,
    filled_rows,
    form_page,
    id_in,
    posted,
    row_table,
)
from labcal.core.lists import Column, list_page
from labcal.core.permissions import require_recorder

RECENT = 20
PRIOR_DATES = ["prior_calibrated_on", "prior_due_on"]


def known_kinds() -> list[str]:
    kinds = {each.file.word(each.file.instrument_kind) for each in procedures_in_use()}
    return sorted((kinds | set(Instrument.objects.values_list("kind", flat=True).distinct()[:200])) - {""})


class CustomerForm(forms.ModelForm[Customer]):
    class Meta:
        model = Customer
        fields = ["name", "contact", "email", "mail_certificates", "address", "language", "beside_english"]
        widgets = {"address": Lines()}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        language: Any = self.fields["language"]
        language.choices = [("", _("The laboratory's language")), *settings.LANGUAGES]


class StandardForm(forms.ModelForm[Instrument]):
    class Meta:
        model = Instrument
        fields = ["kind", "maker", "model", "serial", "interval_months", *PRIOR_DATES, "notes"]
        widgets = {"kind": Suggesting(known_kinds), "notes": Lines(2)} | dict.fromkeys(
            PRIOR_DATES, DateInput()
        )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for name in PRIOR_DATES:
            # A script that knows nothing of these dates must not clear them.
            self.fields[name].disabled = self.is_bound and name not in self.data


class InstrumentForm(StandardForm):
    class Meta(StandardForm.Meta):
        fields = ["customer", *StandardForm.Meta.fields]
        field_classes = {"customer": CustomerField}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        owner: Any = self.fields["customer"]
        owner.empty_label = _("The laboratory's own")


class RangeForm(RowForm):
    class Meta:
        model = MeasuringRange
        fields = ["quantity", "unit", "low", "high", "resolution", "error_limit", "error_limit_percent"]


RangeTable = forms.formset_factory(RangeForm, extra=0)


def customer_list(request: HttpRequest) -> HttpResponseBase:
    columns = [
        Column(_("Name"), "name", "name"),
        Column(_("Contact"), "contact", "contact"),
        Column(_("Email"), "email"),
    ]
    return list_page(
        request,
        Customer.objects.all(),
        CustomerFilters,
        [*columns, Column(_("Address"), "address")],
        title=_("Customers"),
        empty=_("Add a customer, and then register their instruments."),
        add=(_("Add a customer"), reverse("customer-add")),
        template="moving_in/list.html",
        importer="customer-import",
        order="name",
    )


def customer(request: SignedIn, pk: int) -> HttpResponse:
    found = get_object_or_404(Customer, pk=pk)
    context = {
        "object": found,
        "instruments": Instrument.objects.filter(customer=found).order_by("-id")[:RECENT],
        "routes": "customer",
        "twins": namesakes(found).exists(),
        "may_merge": request.user.may_manage,
    }
    return render(request, "instruments/customer.html", context)


def customer_edit(request: SignedIn, pk: int | None = None) -> HttpResponse:
    require_recorder(request.user)
    found = None if pk is None else get_object_or_404(Customer, pk=pk)
    title, back = (
        (found.name, found.get_absolute_url()) if found else (_("Add a customer"), reverse("customers"))
    )
    edit = Edit(request, found, lambda each: state_of(CustomerForm(instance=each))) if found else None
    form = CustomerForm(posted(request), instance=found)
    return form_page(
        request,
        form,
        lambda: save_customer(actor=request.user, customer=found, values=form.cleaned_data),
        title=title,
        back=back,
        edit=edit,
        closed=found.why_void() if found else "",
    )


def instrument_columns() -> list[Column]:
    return [
        Column(_("Serial number"), "serial", "serial"),
        Column(_("Kind"), "kind", "kind", wording=lambda kind: instrument_name(kind, "", "")),
        Column(_("Maker"), "maker", "maker"),
        Column(_("Model"), "model", "model"),
        Column(_("Status"), "get_status_display", "status", status="status"),
    ]


def due_column() -> Column:
    return Column(_("Due on"), "due_on", "due_on")


def instrument_list(request: HttpRequest) -> HttpResponseBase:
    return list_page(
        request,
        Instrument.objects.filter(is_standard=False).select_related("customer"),
        InstrumentFilters,
        [*instrument_columns(), Column(_("Customer"), "customer", "customer__name"), due_column()],
        title=_("Instruments"),
        empty=_("Register the first instrument that is to be calibrated."),
        add=(_("Register an instrument"), reverse("instrument-add")),
        template="moving_in/list.html",
        importer="instrument-import",
    )


def instrument(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Instrument, pk=pk)
    if found.is_standard:
        return redirect(found)
    return render(request, "instruments/instrument.html", overview(found))


def instrument_edit(request: SignedIn, pk: int | None = None, is_standard: bool = False) -> HttpResponse:
    require_recorder(request.user)
    found = None if pk is None else get_object_or_404(Instrument, pk=pk, is_standard=is_standard)
    title, back = (_("Register an instrument"), reverse("instruments"))
    if found:
        title, back = str(found), found.get_absolute_url()
    elif is_standard:
        title, back = _("Add a standard"), reverse("standards")
    initial = {} if found else {"customer": id_in(request.GET, "customer")}
    form_class = StandardForm if is_standard else InstrumentForm

    def stored(record: Instrument) -> State:
        rows: list[Any] = list(record.ranges.values())
        return state_of(form_class(instance=record), RangeTable(initial=rows, prefix="ranges"))

    edit = Edit(request, found, stored) if found else None
    form = form_class(posted(request), instance=found, initial=initial)
    ranges = row_table(request, RangeForm, list(found.ranges.values()) if found else [], "ranges")

    def save() -> Instrument:
        rows = [row.cleaned_data for row in filled_rows(ranges)]
        return save_instrument(
            actor=request.user,
            instrument=found,
            values=form.cleaned_data,
            ranges=rows,
            is_standard=is_standard,
        )

    return form_page(
        request,
        form,
        save,
        title=title,
        back=back,
        edit=edit,
        closed=found.why_void() if found else "",
        formset=ranges,
        formset_title=_("Ranges"),
        formset_help=_("A row for each quantity or range. Budgets take the resolution from here."),
    )
