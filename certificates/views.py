"""The certificates' pages."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext
from django.views.decorators.http import require_POST

from certificates import amendments, issuing
from certificates.downloads import file_response
from certificates.filters import CertificateFilters
from certificates.models import Certificate
from certificates.standards import adoption
from instruments.equipment.customer_names import customer_name
from labcal.core.forms import Lines, SignedIn, form_page, posted, refusal_as_message
from labcal.core.lists import Column, list_page
from labcal.core.models import Lab
from labcal.core.permissions import require_recorder, require_reviewer


def certificate_list(request: HttpRequest) -> HttpResponseBase:
    columns = [
        Column(_("Number"), "number", "id"),
        Column(_("Customer"), "customer_name", "customer_name"),
        Column(_("Instrument"), "instrument_name", "instrument_name"),
        Column(_("Serial number"), "serial", "serial"),
        Column(_("Calibrated"), "performed_on", "performed_on"),
        Column(pgettext("date", "Issued"), "issued_on", "issued_on"),
        Column(_("Status"), "standing_text", "status", status="standing"),
    ]
    return list_page(
        request,
        Certificate.objects.defer("frozen").select_related("ending"),
        CertificateFilters,
        columns,
        title=_("Certificates"),
        empty=_("A certificate appears here when a reviewer approves a session."),
        order="-issued_on",
    )


def certificate(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Certificate, pk=pk)
    copy = found.content.as_read()
    context = {"object": found, "copy": copy, "coverage": copy.coverage}
    if found.instrument.is_standard:
        context |= {
            "why_not_adopt": adoption.why_not_adopt(found),
            "valid_until": adoption.proposed_validity(found),
        }
    return render(request, "certificates/certificate.html", context)


def certificate_progress(request: HttpRequest, pk: int) -> HttpResponse:
    """The part of a page that waits for the PDF."""
    found = get_object_or_404(Certificate.objects.defer("frozen"), pk=pk)
    return render(request, "certificates/progress.html", {"certificate": found})


@require_POST
def certificate_retry(request: SignedIn, pk: int) -> HttpResponse:
    found = get_object_or_404(Certificate, pk=pk)
    issuing.try_again(actor=request.user, certificate=found)
    return redirect(found)


@require_POST
def certificate_adopt(request: SignedIn, pk: int) -> HttpResponse:
    require_recorder(request.user)
    found = get_object_or_404(Certificate, pk=pk)
    with refusal_as_message(request):
        valid_until = forms.DateField().clean(request.POST.get("valid_until"))
        adopted = adoption.adopt_certificate(actor=request.user, certificate=found, valid_until=valid_until)
        messages.success(request, _("Budgets now draw on this certificate."))
        return redirect(adopted)
    return redirect(found)


class ReasonForm(forms.Form):
    reason = forms.CharField(label=gettext_lazy("Reason"), max_length=1000, widget=Lines(2))


class AmendmentForm(ReasonForm):
    """Asks whom it is for, if the instrument has changed hands."""

    def __init__(self, *args: Any, certificate: Certificate, lab: Lab) -> None:
        super().__init__(*args)
        addressee, owner = certificate.addressee, certificate.instrument.present.customer
        if addressee == owner:
            return
        former = _("%(name)s, to whom this certificate was issued")
        present = _(
            "%(name)s, who owns the instrument now. The former customer gets no correction, "
            "and their order number, site and remarks are not printed."
        )
        self.fields["keep_customer"] = forms.TypedChoiceField(
            label=_("Whom is the amended certificate for?"),
            choices=[
                ("former", former % {"name": customer_name(addressee) if addressee else lab.name}),
                ("present", present % {"name": customer_name(owner) if owner else lab.name}),
            ],
            coerce=lambda choice: choice == "former",
            widget=forms.RadioSelect,
        )


def certificate_amend(request: SignedIn, pk: int) -> HttpResponse:
    require_recorder(request.user)
    found = get_object_or_404(Certificate, pk=pk)
    form = AmendmentForm(posted(request), certificate=found, lab=Lab.objects.get())
    return form_page(
        request,
        form,
        lambda: amendments.begin_amendment(actor=request.user, certificate=found, **form.cleaned_data),
        title=_("Amend %(number)s") % {"number": found},
        intro=_("This opens a copy of its session. The new certificate prints the reason, and what changed."),
        button=_("Begin the amendment"),
        done=_("Make the corrections here, then submit the session."),
        back=found.get_absolute_url(),
        closed=amendments.why_not_end(found),
    )


def certificate_withdraw(request: SignedIn, pk: int) -> HttpResponse:
    require_reviewer(request.user)
    found, form = get_object_or_404(Certificate, pk=pk), ReasonForm(posted(request))
    return form_page(
        request,
        form,
        lambda: amendments.withdraw_certificate(actor=request.user, certificate=found, **form.cleaned_data),
        title=_("Withdraw %(number)s") % {"number": found},
        intro=_("This cannot be undone. To correct the certificate, amend it instead."),
        button=_("Withdraw it"),
        done=_("The certificate is withdrawn. Tell the customer."),
        back=found.get_absolute_url(),
        closed=amendments.why_not_end(found),
    )


def certificate_file(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    found = get_object_or_404(Certificate, pk=pk, status=Certificate.Status.ISSUED)
    try:
        return file_response(found, kind)
    except issuing.Damaged as damage:
        messages.error(request, str(damage))
        return redirect(found)
