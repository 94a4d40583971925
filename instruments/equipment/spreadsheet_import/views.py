"""The pages of an import: upload, columns, dry run."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from instruments.equipment.spreadsheet_import.blank import blank_workbook
from instruments.equipment.spreadsheet_import.forms import MappingForm, UploadForm, answers_in
from instruments.equipment.spreadsheet_import.loading import move_in
from instruments.equipment.spreadsheet_import.sheet import LARGEST_FILE, MOST_ROWS, check_size, read_sheet
from labcal.core.exports import download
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
            report = move_in(
                actor=request.user,
                subject=subject,
                table=table,
                mapping=form.mapping,
                create_owners=form.cleaned_data.get("create_owners", False),
                seal=request.POST.get("seal", ""),
            )
        except ValidationError as refusal:
            show_refusal(form, refusal)
    if report and report.saved:
        counts = {"new": len(report.new), "present": len(report.present)}
        messages.success(request, _("Imported. New records: %(new)d. Already here: %(present)d.") % counts)
        return redirect(str(context["back"]))
    context |= {
        "form": form,
        "file": stored,
        "table": table,
        "report": report,
        "stale": "seal" in request.POST,
    }
    return render(request, "moving_in/columns.html", context)
