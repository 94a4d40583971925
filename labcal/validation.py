"""The manager's page for validating the software."""

from dataclasses import replace

from django.conf import settings
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_noop

from budgets.validation import Report, installation, validate
from certificates.pdf.layout.bilingual import printed_in
from certificates.pdf.validation import render_validation
from labcal.core import audit
from labcal.core.exports import download
from labcal.core.forms import SignedIn
from labcal.core.languages import current_language, in_english
from labcal.core.models import Lab, User
from labcal.core.permissions import require_manager


def _run(actor: User, lab: Lab) -> Report:
    report = replace(validate(), at=lab.now().replace(microsecond=0))
    with in_english():
        audit.log(
            actor, gettext_noop("software validated"), lab, after={"passed": report.passed, **installation()}
        )
    return report


def validation(request: SignedIn) -> HttpResponse:
    require_manager(request.user)
    if request.method != "POST":
        return render(request, "validation.html")
    lab = Lab.objects.get()
    if "pdf" not in request.POST:
        return render(request, "validation.html", {"report": _run(request.user, lab)})
    chosen = request.POST.get("language", "")
    with printed_in(chosen if chosen in dict(settings.LANGUAGES) else current_language()):
        report = _run(request.user, lab)
        pdf = render_validation(report, lab=lab.name, paper="letter" if lab.paper == "letter" else "A4")
    return download(f"LabCal validation {report.at:%Y-%m-%d}", "pdf", pdf, "application/pdf")
