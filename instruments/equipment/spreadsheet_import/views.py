"""The pages of an import: upload, columns, dry run."""

from operator import itemgetter

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext

from instruments.equipment.spreadsheet_import.blank import blank_workbook
from instruments.equipment.spreadsheet_import.forms import MappingForm, UploadForm, answers_in
from instruments.equipment.spreadsheet_import.loading import prepare_import
from instruments.equipment.spreadsheet_import.progress import progress_of, watched
from instruments.equipment.spreadsheet_import.report import Report
from instruments.equipment.spreadsheet_import.sheet import LARGEST_FILE, MOST_ROWS, check_size, read_sheet
from labcal.core.exports import csv_download, download
from labcal.core.files import store_file
from labcal.core.forms import SignedIn, id_in, posted, show_refusal
from labcal.core.models import StoredFile
from labcal.core.permissions import require_recorder
from labcal.core.workbooks import XLSX

TITLES = {
    "customer": gettext_lazy("Import customers"),
    "instrument": gettext_lazy("Import instruments"),
    "standard": gettext_lazy("Import standards"),
}
SHOWN_AT_ONCE = 300  # of each list in a dry run


def import_page(request: SignedIn, subject: str) -> HttpResponse:
    require_recorder(request.user)
    if "template" in request.GET:
        return download(f"{subject}s", "xlsx", blank_workbook(subject), XLSX)
    context = {"title": TITLES[subject], "subject": subject, "back": reverse(f"{subject}s")}
    return _columns(request, subject, context) if "file" in request.GET else _upload(request, context)


def _upload(request: SignedIn, context: dict[str, object]) -> HttpResponse:
    form = UploadForm(posted(request), request.FILES or None)
    if form.is_valid():
        name, content = form.cleaned_data["file"].name, form.cleaned_data["file"].read()
        try:
            table = read_sheet(content, name)
            # An answer may yet lead to another table, such as another sheet's.
            if not table.questions:
                check_size(table)
            return redirect(
                f"{request.path}?file={store_file(actor=request.user, name=name, content=content).pk}"
            )
        except ValidationError as refusal:
            form.add_error("file", refusal.messages)
    limits = {"most": MOST_ROWS, "size": LARGEST_FILE >> 20}
    return render(
        request, "moving_in/upload.html", {**context, **limits, "form": form, "button": _("Read the file")}
    )


def _columns(request: SignedIn, subject: str, context: dict[str, object]) -> HttpResponse:
    stored = get_object_or_404(StoredFile, pk=id_in(request.GET, "file"), size__lte=LARGEST_FILE)
    if "progress" in request.GET:
        return JsonResponse(progress_of(request.user, stored), headers={"Cache-Control": "no-store"})
    try:
        content = stored.read()
        table = read_sheet(content, stored.name)
        questions = {question.key: question for question in table.questions}
        answers: dict[str, str] = {}
        # One answer may raise a further question.
        while (given := answers_in(request.POST, list(questions.values()))) != answers:
            answers, table = given, read_sheet(content, stored.name, given)
            questions |= {each.key: each for each in table.questions if each.key not in questions}
    except OSError:
        raise Http404 from None
    except ValidationError as refusal:
        messages.error(request, " ".join(refusal.messages))
        return redirect(request.path)
    form, report = MappingForm(request.POST, subject, table, list(questions.values())), None
    if form.is_valid():
        try:
            with watched(request.user, stored) as progress:
                report = prepare_import(
                    actor=request.user,
                    subject=subject,
                    table=form.sheet,
                    mapping=form.mapping,
                    create_owners=form.cleaned_data.get("create_owners", False),
                    seal=request.POST.get("seal", ""),
                    progress=progress,
                ).finish()
        except ValidationError as refusal:
            show_refusal(form, refusal)
    if report and report.saved:
        counts = {"new": len(report.new), "present": len(report.present)}
        messages.success(request, _("Imported. New records: %(new)d. Already here: %(present)d.") % counts)
        return redirect(str(context["back"]))
    if report and "download" in request.POST:
        return download(_("Dry run"), "csv", _as_csv(report), "text/csv; charset=utf-8")
    if report:
        context |= _part(report, id_in(request.POST, "from_line"))
    context |= {
        "form": form,
        "file": stored,
        "table": table,
        "report": report,
        "stale": "seal" in request.POST,
    }
    return render(request, "moving_in/columns.html", context)


def _part(report: Report, line: int) -> dict[str, object]:
    """A long dry run is shown from a line on."""
    lists = {name: getattr(report, name) for name in ("faults", "new", "present", "left_out")}
    is_long = any(len(entries) > SHOWN_AT_ONCE for entries in lists.values())
    line = line if is_long else 0
    shown = {
        name: [each for each in found if each.line >= line][:SHOWN_AT_ONCE] for name, found in lists.items()
    }
    return {"shown": shown, "is_long": is_long, "most": SHOWN_AT_ONCE, "from_line": line or 1}


def _as_csv(report: Report) -> bytes:
    rows = [
        [each.line, pgettext("a row of a spreadsheet", "Faulty"), "", each.column, each.reason]
        for each in report.faults
    ]
    for state, outcomes in ((pgettext("records", "New"), report.new), (_("Already here"), report.present)):
        for each in outcomes:
            further = ", ".join(map(str, each.lines[1:]))
            remarks = (
                [*each.remarks, _("Also lines: %(lines)s") % {"lines": further}] if further else each.remarks
            )
            rows.append([each.line, state, each.kind, each.name, "\n".join(remarks)])
    rows += [[each.line, _("Left out"), "", each.text, each.reason] for each in report.left_out]
    heads = [_("Line"), _("Outcome"), _("Record"), _("Name"), _("Remarks")]
    return csv_download("", heads, sorted(rows, key=itemgetter(0))).getvalue()
