"""The choice of a session and its points, and the report's file."""

from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from budgets.models import Procedure
from certificates.pdf import UndrawableError
from certificates.uncertainty_report.pdf import render_evaluation
from certificates.uncertainty_report.report import least_certain
from instruments.models import Session
from instruments.sessions.worksheet import worksheet
from labcal.core.exports import download
from labcal.core.languages import current_language
from labcal.core.paging import PAGE_SIZE


def _ids(request: HttpRequest, key: str) -> list[int]:
    texts = request.GET.getlist(key)
    if not all(text.isascii() and text.isdigit() and len(text) < 18 for text in texts):
        raise Http404
    return [int(text) for text in texts]


def _language(request: HttpRequest) -> str:
    language = request.GET.get("language") or current_language()
    if language not in dict(settings.LANGUAGES):
        raise Http404
    return language


def _choices(session: Session) -> list[dict[str, object]]:
    # An item's as-found and as-left tables have the same points.
    tables = {table.item: table for table in worksheet(session).tables}
    return [
        {"table": table, "points": points, "proposed": least_certain(points)}
        for table in tables.values()
        if (points := [point for point in table.points if point.result])
    ]


@require_safe
def procedure_report(request: HttpRequest, pk: int) -> HttpResponse:
    procedure = get_object_or_404(Procedure, pk=pk)
    sessions = procedure.sessions.exclude(state=Session.State.CANCELLED).select_related("instrument")
    context: dict[str, object] = {
        "title": _("Uncertainty evaluation"),
        "procedure": procedure,
        "report_language": _language(request),
        "page": Paginator(sessions.order_by("-id"), PAGE_SIZE).get_page(request.GET.get("page")),
    }
    if ids := _ids(request, "session"):
        chosen = get_object_or_404(sessions, pk=ids[0])
        context |= {"chosen": chosen, "choices": _choices(chosen)}
    return render(request, "certificates/evaluation.html", context)


@require_safe
def session_report(request: HttpRequest, pk: int) -> HttpResponse:
    session = get_object_or_404(Session, pk=pk)
    chosen = set(_ids(request, "point"))
    if chosen - set(session.points.values_list("pk", flat=True)):
        raise Http404
    language = _language(request)
    try:
        content = render_evaluation(session, chosen, language)
    except UndrawableError as refusal:
        messages.error(request, str(refusal))
        return redirect("procedure-report", session.procedure_id)
    return download(f"uncertainty {session.procedure.key} {session.pk}", "pdf", content, "application/pdf")
