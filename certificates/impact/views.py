"""The impact page, the parts of its recomputation, and its export."""

from django import forms
from django.http import HttpRequest, HttpResponseBase, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET
from django_filters import CharFilter

from certificates.filters import CertificateFilters
from certificates.impact.forms import ErrorForm
from certificates.impact.recalculation import Study
from certificates.impact.rows import by_customer, export_columns, rows
from instruments.models import Standard
from labcal.core.exports import csv_download
from labcal.core.forms import id_in
from labcal.core.lists import Column, list_page

PART = 200  # submissions recomputed in one request
TEMPLATE = "certificates/impact.html"


def _carried() -> CharFilter:
    return CharFilter(method=lambda found, _name, _value: found, widget=forms.HiddenInput)


class ImpactFilters(CertificateFilters):
    """The dates are the reach's to apply; here they only outlive a search."""

    since = _carried()
    until = _carried()


def _form(request: HttpRequest, pk: int) -> ErrorForm:
    return ErrorForm(get_object_or_404(Standard, pk=pk), request.GET)


@require_GET
def impact(request: HttpRequest, pk: int) -> HttpResponseBase:
    form = _form(request, pk)
    title = _("Impact of %(standard)s") % {"standard": form.standard}
    if not form.is_valid():
        return render(request, TEMPLATE, {"title": title, "form": form}, status=400)
    reach = form.reach()
    submitted = [(each.session, reach.in_words(each.pk)) for each in reach.submitted()]
    if form.found_error():
        context = {"title": title, "form": form, "submitted": submitted, "total": reach.submissions().count()}
        return render(request, "certificates/impact_results.html", context)
    columns = [
        Column(_("Number"), "number", "id"),
        Column(_("Customer"), "customer_name", "customer_name"),
        Column(_("Instrument"), "instrument_name", "instrument_name"),
        Column(_("Serial number"), "serial", "serial"),
        Column(_("Calibrated"), "performed_on", "performed_on"),
        Column(_("Status"), "standing_text", status="standing"),
        Column(_("Rests on it"), lambda certificate: reach.in_words(certificate.submission_id)),
    ]
    return list_page(
        request,
        reach.certificates(),
        ImpactFilters,
        columns,
        title=title,
        empty=_("No certificate rests on this standard."),
        template=TEMPLATE,
        count_all=True,
        form=form,
        submitted=submitted,
    )


@require_GET
def impact_part(request: HttpRequest, pk: int) -> JsonResponse:
    """The results of the submissions that follow `after`. The server keeps nothing between parts."""
    form = _form(request, pk)
    if not form.is_valid():
        return JsonResponse({"errors": form.errors}, status=400)
    if not (error := form.found_error()):
        return JsonResponse({"rows": [], "done": 0, "after": None})
    reach = form.reach()
    waiting = reach.submissions().filter(pk__gt=id_in(request.GET, "after"))
    ids = list(waiting.values_list("pk", flat=True)[: PART + 1])
    part = ids[:PART]
    recomputed = rows(Study(reach, error), waiting.filter(pk__in=part))
    found = [vars(row) for row in sorted(recomputed, key=lambda row: not row.overturns)]
    return JsonResponse({"rows": found, "done": len(part), "after": part[-1] if ids[PART:] else None})


@require_GET
def impact_export(request: HttpRequest, pk: int) -> HttpResponseBase:
    form = _form(request, pk)
    if not (form.is_valid() and (error := form.found_error())):
        return impact(request, pk)
    reach, customer = form.reach(), request.GET.get("customer", "")
    # Worked out before the reply begins, so that a failure cannot leave a file that looks whole.
    found = by_customer(rows(Study(reach, error), reach.submissions(), customer))
    name = _("impact %(serial)s") % {"serial": form.standard.serial}
    name += f" {found[0].customer}" if customer and found else ""
    columns = export_columns()
    return csv_download(
        name, list(columns.values()), ([getattr(row, key) for key in columns] for row in found)
    )
