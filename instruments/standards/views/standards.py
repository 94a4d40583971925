"""Pages of the lab's standards."""

from django.db.models import prefetch_related_objects
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from instruments.equipment.views.equipment import due_column, instrument_columns
from instruments.equipment.views.overview import overview
from instruments.filters import StandardFilters
from instruments.models import Instrument, Standard
from instruments.standards.drift import control_charts, drifts
from instruments.standards.validity import (
    DUE_WITHIN,
    Unfit,
    certificate_on,
    certificates_in_force,
    overdue_since,
)
from labcal.core.lists import Column, list_page


def _valid_until(standard: Instrument) -> str:
    today = timezone.localdate()
    latest = next((each for each in certificates_in_force(standard) if each.valid_from <= today), None)
    if latest is None or latest.void:
        return _("No certificate")
    if since := overdue_since(standard, latest, today):
        return _("Overdue since %(day)s") % {"day": since}
    end = latest.valid_until
    left = end - today
    if left.days < 0:
        return _("%(day)s, expired") % {"day": end}
    return (_("%(day)s, due soon") if left <= DUE_WITHIN else "%(day)s") % {"day": end}


def standard_list(request: HttpRequest) -> HttpResponseBase:
    return list_page(
        request,
        Standard.objects.prefetch_related("certificates"),
        StandardFilters,
        [*instrument_columns(), Column(_("Certificate valid until"), _valid_until), due_column()],
        title=_("Standards"),
        empty=_("Add the instruments that the laboratory measures with, and then their certificates."),
        add=(_("Add a standard"), reverse("standard-add")),
        template="moving_in/list.html",
        importer="standard-import",
        order="kind",
    )


def standard(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Standard, pk=pk)
    prefetch_related_objects([found], "certificates__lines")
    context = {**overview(found), "certificates": certificates_in_force(found)}
    context["voided"] = [each for each in found.certificates.all() if each.void_reason]
    checks = list(found.checks.all()[:200])
    context |= {"drifts": drifts(found), "checks": checks, "control_charts": control_charts(checks)}
    context["today"] = timezone.localdate()
    try:
        context["current"] = current = certificate_on(found, timezone.localdate())
        context["overdue_since"] = overdue_since(found, current, timezone.localdate())
        context["due"] = current.valid_until - timezone.localdate() <= DUE_WITHIN
    except Unfit as unfit:
        context["unfit"] = str(unfit)
    return render(request, "instruments/standard.html", context)
