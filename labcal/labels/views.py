"""Choosing labels to print, and opening the instrument whose label was scanned."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_safe

from instruments.filters import InstrumentFilters, StandardFilters
from instruments.models import Instrument
from labcal.core.exports import download
from labcal.core.forms import SignedIn, id_in, posted, show_refusal
from labcal.core.http.addresses import is_loopback
from labcal.core.models import Lab
from labcal.core.paging import page_of
from labcal.core.permissions import open_to_customers
from labcal.labels.address import server_address
from labcal.labels.content import labels_for
from labcal.labels.pdf import render_labels
from labcal.labels.stock import ROLLS, Stock, stocks_for

# Whole sheets of either paper size.
AT_A_TIME = 210


class LabelForm(forms.Form):
    stock = forms.ChoiceField(label=gettext_lazy("Print on"))
    start = forms.IntegerField(
        label=gettext_lazy("First free place on the sheet"),
        help_text=gettext_lazy("Count along each row, from the top left."),
        initial=1,
        min_value=1,
        required=False,
    )
    chosen = forms.ModelMultipleChoiceField(
        Instrument.objects.none(), error_messages={"required": gettext_lazy("Tick at least one label.")}
    )

    def __init__(self, *args: Any, paper: str, records: QuerySet[Instrument], **options: Any) -> None:
        super().__init__(*args, **options)
        self.stocks = stocks_for(paper)
        self.fields["stock"].choices = [(key, each.name) for key, each in self.stocks.items()]  # type: ignore[attr-defined]
        self.fields["chosen"].queryset = records  # type: ignore[attr-defined]

    def clean_start(self) -> int:
        start, places = self.cleaned_data["start"] or 1, self.stocks["sheet"].places
        if self.cleaned_data.get("stock") != "sheet":
            return 1
        if start > places:
            raise ValidationError(_("The sheet has %(places)d places.") % {"places": places})
        return int(start)

    def clean_chosen(self) -> QuerySet[Instrument]:
        chosen: QuerySet[Instrument] = self.cleaned_data["chosen"]
        if len(chosen) > AT_A_TIME:
            raise ValidationError(_("Print at most %(most)d labels at a time.") % {"most": AT_A_TIME})
        return chosen.order_by("serial", "pk")

    def chosen_stock(self) -> Stock:
        return self.stocks[self.cleaned_data["stock"]]


def labels(request: HttpRequest, is_standard: bool) -> HttpResponse:
    """Takes the list's own filters, or `only`, the id of one instrument."""
    lab, only = Lab.objects.get(), id_in(request.GET, "only")
    server, records = server_address(request, lab), Instrument.objects.filter(is_standard=is_standard)
    initial = {"stock": next(iter(ROLLS))} if only else {}
    form = LabelForm(posted(request), paper=lab.paper, records=records, initial=initial)
    if form.is_valid():
        chosen = labels_for(form.cleaned_data["chosen"], lab, server)
        try:
            pdf = render_labels(chosen, form.chosen_stock(), skipped=form.cleaned_data["start"] - 1)
        except ValidationError as refusal:
            show_refusal(form, refusal)
        else:
            name = f"label {chosen[0].serial}" if len(chosen) == 1 else "labels"
            return download(name, "pdf", pdf, "application/pdf")
    filters = (StandardFilters if is_standard else InstrumentFilters)(
        request.GET, queryset=records.filter(pk=only) if only else records
    )
    found = filters.qs.select_related("customer").order_by("serial", "pk")
    context = {
        "title": _("Labels"),
        "form": form,
        "filters": None if only else filters.form,
        "page": page_of(found, id_in(request.GET, "page"), size=AT_A_TIME),
        "ticked": request.POST.getlist("chosen") if form.is_bound else None,
        "server": server,
        "unreachable": is_loopback(server),
        "back": reverse("standard" if is_standard else "instrument", args=[only])
        if only
        else reverse("standards" if is_standard else "instruments"),
    }
    return render(request, "labels/labels.html", context)


@open_to_customers
@require_safe
def scan(request: SignedIn, mark: int, pk: int) -> HttpResponse:
    """The label stays on the instrument, so its owner may scan it too."""
    records = Instrument.every.filter(pk=pk)
    if request.user.is_customer:
        records = records.filter(customer=request.user.customer_id)
    found = records.first() if mark == Lab.objects.get().label_mark else None
    if found is None:
        return render(request, "labels/unknown.html", {"title": _("Unknown label")}, status=404)
    if request.user.is_customer:
        return redirect(reverse("portal", query={"instrument": found.pk}))
    return redirect(found)
