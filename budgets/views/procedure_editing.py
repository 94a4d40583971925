"""The procedure editor, and the ways to begin in it: from a skeleton, a version, a copy or a file."""

from contextlib import suppress
from dataclasses import asdict

from django import forms
from django.conf import settings
from django.core.exceptions import BadRequest
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from budgets import procedure_versions
from budgets.assembly.consistency import check_procedure
from budgets.assembly.procedure import ProcedureFile
from budgets.assembly.translations import texts_at
from budgets.authoring import text
from budgets.authoring.layout import fits_the_forms, layout
from budgets.authoring.trial import Trial
from budgets.engine import Refusal, limits
from budgets.engine.formula import free_names
from budgets.engine.loading import load
from budgets.engine.messages import language
from budgets.models import Procedure
from budgets.views.merging import ProcedureText
from labcal.core.editing.conflicts import Edit, State
from labcal.core.editing.form_state import state_of
from labcal.core.forms import SignedIn, form_page, id_in, posted
from labcal.core.http.rate_limits import limit_evaluation
from labcal.core.models import Lab
from labcal.core.permissions import require_manager

CODE = forms.Textarea({"rows": 30, "class": "code", "spellcheck": "false"})


class ProcedureForm(forms.Form):
    source = ProcedureText(label=gettext_lazy("Procedure file"), widget=CODE, strip=False)


class CopyForm(forms.Form):
    key = forms.RegexField(
        r"^[a-z0-9][a-z0-9_-]*\Z",
        max_length=50,
        strip=True,
        label=gettext_lazy("Key"),
        help_text=gettext_lazy("Small letters, digits and hyphens. It ties the copy's versions together."),
    )
    title = forms.CharField(label=gettext_lazy("Title"), max_length=200)


class ImportForm(forms.Form):
    file = forms.FileField(label=gettext_lazy("Procedure file, in YAML"))


def _source(request: SignedIn) -> str:
    try:
        return text.edited(request.POST.get("source", ""), request.POST.get("document", ""))
    except Refusal as refusal:
        raise BadRequest(str(refusal)) from None


def _stored(procedure: Procedure) -> State:
    return state_of(ProcedureForm(initial={"source": procedure.source}))


def edit(request: SignedIn, pk: int | None = None) -> HttpResponse:
    """Edits a draft; from an approved version, begins the next."""
    require_manager(request.user)
    # What was typed into a draft that has meanwhile been removed is refused, but stays on screen.
    known = Procedure.with_removed if request.method == "POST" else Procedure.objects
    start = None if pk is None else get_object_or_404(known, pk=pk)
    draft = start if start and not start.is_approved else None
    editing = Edit(request, start, _stored, hold=Lab.objects.get()) if start else None
    form = ProcedureForm(
        {"source": _source(request)} if request.method == "POST" else None,
        initial={"source": start.source if start else text.skeleton()},
    )
    return form_page(
        request,
        form,
        lambda: procedure_versions.save_draft(actor=request.user, procedure=draft, **form.cleaned_data),
        title=start.name if start else _("New procedure"),
        back=start.get_absolute_url() if start else reverse("procedures"),
        template="budgets/procedure_editor.html",
        layout=layout(),
        languages=settings.LANGUAGES,
        draft=draft,
        edit=editing,
    )


def _names(item: dict[str, object]) -> list[str] | None:
    """The inputs that the item's model needs; None while it cannot be read."""
    model = item.get("model")
    if isinstance(model, str) or (isinstance(model, list) and all(isinstance(line, str) for line in model)):
        with suppress(Refusal):
            return free_names(model)
    return None


def _saved_as(key: str, draft_id: int) -> str:
    """Said before saving, since a key that is already in use makes a version of that procedure."""
    family = Procedure.objects.filter(key=key).order_by("version")
    if draft := family.filter(pk=draft_id).first():
        return _("Saving changes the draft of version %(version)d.") % {"version": draft.version}
    if last := family.last():
        message = _("Saving begins version %(version)d of “%(title)s”, as a draft.")
        return message % {"version": last.version + 1, "title": last.name}
    return _("Saving begins a procedure of its own, as a draft.")


def _tried(file: ProcedureFile, request: SignedIn) -> dict[str, object]:
    trial = Trial(file, request.POST)
    reply: dict[str, object] = {"samples": [asdict(sample) for sample in trial.samples.values()]}
    for name, fault in trial.faults.items():
        return reply | {"fault": fault, "sample": name}
    outcomes = trial.outcomes()
    reply["trial"] = render_to_string("budgets/procedure_trial.html", {"outcomes": outcomes})
    if results := [point.result for outcome in outcomes for point in outcome.points if point.result]:
        reply["statement"] = render_to_string("budgets/statement.html", {"result": results[-1]})
    return reply


@require_POST
@limit_evaluation(as_json=True)
def preview(request: SignedIn) -> HttpResponse:
    """The procedure in both its views, and its first fault or else its trial."""
    require_manager(request.user)
    source = _source(request)
    reply: dict[str, object] = {"source": source}
    try:
        data = load(source)
        if fits_the_forms(data):
            reply |= {"document": data, "names": [_names(item) for item in data.get("items") or ()]}
            reply["texts"] = texts_at(data)
        file = check_procedure(data)
        reply["saved_as"] = _saved_as(file.key, id_in(request.POST, "draft"))
        reply |= _tried(file.in_language(language()), request)
    except Refusal as refusal:
        reply |= {"fault": str(refusal), "path": refusal.path}
    return JsonResponse(reply)


def copy(request: SignedIn, pk: int) -> HttpResponse:
    require_manager(request.user)
    original = get_object_or_404(Procedure, pk=pk)
    title = _("Copy of %(title)s") % {"title": original.name}
    form = CopyForm(posted(request), initial={"key": f"{original.key[:45]}-copy", "title": title[:200]})

    def save() -> str:
        draft = procedure_versions.copy_procedure(actor=request.user, original=original, **form.cleaned_data)
        return reverse("procedure-edit", args=[draft.pk])

    return form_page(
        request,
        form,
        save,
        title=title,
        intro=_("A copy is the laboratory's own procedure. No upgrade of LabCal changes it."),
        back=original.get_absolute_url(),
        button=_("Copy"),
    )


def import_file(request: SignedIn) -> HttpResponse:
    require_manager(request.user)
    form = ImportForm(posted(request), request.FILES or None)

    def save() -> Procedure:
        content = form.cleaned_data["file"].read(limits.FILE_BYTES + 1)
        return procedure_versions.import_procedure(actor=request.user, content=content)

    return form_page(
        request,
        form,
        save,
        title=_("Import a procedure"),
        intro=_("It arrives as a draft. If its key is in use, it is that procedure's next version."),
        back=reverse("procedures"),
        button=_("Import"),
    )
