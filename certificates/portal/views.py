"""A customer's instruments and issued certificates."""

import logging

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import OuterRef, Subquery
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import pgettext
from django.views.decorators.http import require_safe

from certificates.downloads import file_response
from certificates.issuing import Damaged
from certificates.portal.filters import OwnCertificateFilters, OwnInstrumentFilters
from certificates.portal.records import certificates_of, instruments_of
from certificates.verification.succession import succession_of
from instruments.equipment.views.equipment import instrument_columns
from labcal.core.forms import SignedIn
from labcal.core.lists import Column, list_page
from labcal.core.permissions import open_to_customers

logger = logging.getLogger(__name__)


def _customer(request: SignedIn) -> int:
    if request.user.customer_id is None:
        raise PermissionDenied(_("This page is for a customer's login."))
    return request.user.customer_id


@open_to_customers
@require_safe
def certificate_list(request: SignedIn) -> HttpResponseBase:
    columns = [
        Column(_("Number"), "number", "id"),
        Column(_("Instrument"), "instrument_name", "instrument_name"),
        Column(_("Serial number"), "serial", "serial"),
        Column(_("Calibrated"), "performed_on", "performed_on"),
        Column(pgettext("date", "Issued"), "issued_on", "issued_on"),
        Column(_("Status"), "standing_text", status="standing"),
    ]
    return list_page(
        request,
        certificates_of(_customer(request)),
        OwnCertificateFilters,
        columns,
        title=_("Your certificates"),
        empty=_("A certificate appears here as soon as the laboratory has issued it."),
        template="portal/certificates.html",
    )


@open_to_customers
@require_safe
def instrument_list(request: SignedIn) -> HttpResponseBase:
    customer = _customer(request)
    standing = certificates_of(customer).filter(session__instrument=OuterRef("pk"), ending=None)
    latest = Subquery(standing.order_by("-performed_on").values("performed_on")[:1])
    return list_page(
        request,
        instruments_of(customer).annotate(calibrated_on=latest),
        OwnInstrumentFilters,
        [*instrument_columns(), Column(_("Last calibrated"), "calibrated_on", "calibrated_on")],
        title=_("Your instruments"),
        empty=_("An instrument appears here when the laboratory has registered it."),
        template="portal/instruments.html",
    )


@open_to_customers
@require_safe
def certificate(request: SignedIn, pk: int) -> HttpResponse:
    own = certificates_of(_customer(request))
    found = get_object_or_404(own, pk=pk)
    context = {
        "certificate": found,
        "replaces": own.filter(ending__replaced_by=found).first(),
        "succession": succession_of(found),
    }
    return render(request, "portal/certificate.html", context)


@open_to_customers
@require_safe
def certificate_file(request: SignedIn, pk: int, kind: str) -> HttpResponse:
    found = get_object_or_404(certificates_of(_customer(request)), pk=pk)
    try:
        return file_response(found, kind)
    except Damaged as damage:
        logger.error("%s", damage)
        messages.error(request, _("This file cannot be read at present. Please tell the laboratory."))
        return redirect("portal-certificate", pk)
