"""Pages that import readings into a session, and undo it."""

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from instruments.models import Instrument, Session
from instruments.readers.table import Table
from instruments.reading_import import plot, selection
from instruments.reading_import.forms import LOG, PreviewForm, QuestionsForm, UploadForm, answers_in
from instruments.reading_import.mapping import fits, heading, number_columns
from instruments.reading_import.plan import make_plan, some
from instruments.reading_import.sensors import Offer
from instruments.reading_import.services import import_readings, undo_import, why_not_undo
from instruments.reading_import.uploads import earlier_imports, keep_upload, table_of
from instruments.sessions.services import why_closed
from labcal.core.forms import SignedIn, form_page, id_in, posted, show_refusal, turn_back
from labcal.core.models import StoredFile
from labcal.core.permissions import require_recorder

SAMPLE_ROWS = 5
MOST_LISTED = 50


def upload_page(request: SignedIn, record: Session | Instrument, onward: str, **words: str) -> HttpResponse:
    form = UploadForm(posted(request), request.FILES if request.method == "POST" else None)

    def save() -> str:
        name, content = form.cleaned_data["file"]
        stored = keep_upload(actor=request.user, record=record, name=name, content=content)
        return f"{reverse(onward, args=[record.pk])}?file={stored.pk}"

    return form_page(
        request,
        form,
        save,
        title=words["title"],
        intro=words["intro"],
        back=record.get_absolute_url(),
        button=_("Preview"),
        done=_("The file is read. Nothing is imported yet."),
    )


def _session(request: SignedIn, pk: int) -> Session:
    require_recorder(request.user)
    return get_object_or_404(Session, pk=pk)


def upload(request: SignedIn, pk: int) -> HttpResponse:
    session = _session(request, pk)
    if why := why_closed(session):
        return turn_back(request, why, session)
    return upload_page(
        request,
        session,
        "session-preview-import",
        title=_("Import into %(session)s") % {"session": session},
        intro=_("A table, a workbook, a logger's file or a Sea-Bird file. You see it before it is imported."),
    )


def _sample(table: Table) -> dict[str, object]:
    rows = [
        (line, [(column.texts or column.values)[at] for column in table.columns])
        for at, line in enumerate(table.lines[:SAMPLE_ROWS])
    ]
    return {"headings": [heading(column) for column in table.columns], "sample": rows}


def _drawings(form: PreviewForm) -> dict[str, object]:
    table, column, unit = form.table, form.guide, form.item.points.unit
    log = plot.trace(table.lines, selection.levels_of(column, unit))
    label = f"{column.name}, {unit}" if column.unit and unit and fits(column, unit) else heading(column)
    spans = {point: form.spans[point.pk] for point in form.points if point.pk in form.spans}
    found = selection.plateaus_of(column, unit)[:MOST_LISTED]
    return {
        "chart": plot.log_chart(log, label, list(spans.values())),
        "close_ups": [plot.close_up(log, label, str(point), span) for point, span in spans.items()],
        "plateaus": [(*selection.span_of(table, each), f"{each.level:.7g}") for each in found],
    }


def preview(request: SignedIn, pk: int) -> HttpResponse:
    session = _session(request, pk)
    if why := why_closed(session):
        return turn_back(request, why, session)
    if (file := StoredFile.objects.filter(pk=id_in(request.GET, "file")).first()) is None:
        return redirect("session-import", pk)
    try:
        table = table_of(file, answers_in(request.POST))
    except ValidationError as refusal:
        messages.error(request, " ".join(refusal.messages))
        return redirect("session-import", pk)
    context = {
        "title": _("Preview of %(file)s") % {"file": file},
        "session": session,
        "file": file,
        "table": table,
        "earlier": earlier_imports(file),
        "other_serial": all(
            Offer(each, session.instrument).serial_differs for each in table.sensors if each.serial
        ),
        **_sample(table),
    }
    if table.lines and number_columns(table):
        context["form"] = form = PreviewForm(request.POST, session, table)
        try:
            if form.is_valid():
                context["plan"] = plan = make_plan(session, table, form.choices())
                if seen := request.POST.get("import"):
                    import_readings(
                        actor=request.user, session=session, file=file, choices=form.choices(), seen=seen
                    )
                    messages.success(request, _("Readings imported: %(count)d.") % {"count": plan.count})
                    return redirect(plan.parts[0].point)
        except ValidationError as refusal:
            show_refusal(form, refusal)
        context |= _drawings(form) if form.mode == LOG else {}
    elif table.questions:
        context["questions"] = QuestionsForm(request.POST, table)
    return render(request, "instruments/import_preview.html", context)


def undo(request: SignedIn, pk: int) -> HttpResponse:
    session = _session(request, pk)
    if why := why_closed(session):
        return turn_back(request, why, session)
    if (record := session.imports.filter(pk=id_in(request.GET, "import")).first()) is None:
        return redirect(session)

    def save() -> Session:
        if kept := undo_import(actor=request.user, record=record):
            words = _("Changed since the import, and left alone: %(cells)s.")
            messages.warning(request, words % {"cells": some(kept)})
        return session

    return form_page(
        request,
        forms.Form(posted(request)),
        save,
        title=_("Undo the import of %(file)s") % {"file": record},
        intro=_(
            "Its cells get back what they held. Cells changed since stay, as do the file and the history."
        ),
        back=session.get_absolute_url(),
        button=_("Undo the import"),
        done=_("The import is undone."),
        closed=why_not_undo(record),
    )
