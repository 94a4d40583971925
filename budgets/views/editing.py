"""The budget editor, and the ways to begin in it: blank, from a copy, an example or a file."""

from functools import partial

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from budgets import engine
from budgets.editor import KINDS, Draft
from budgets.engine import limits
from budgets.engine.loading import load, unwrap
from budgets.fields import refusal_beside
from budgets.library import Example, examples
from budgets.models import Budget
from budgets.presentation.mathml import as_mathml
from budgets.services import evaluated_for, save_budget, why_not_edit
from budgets.views.merging import stored_budget, updated_draft
from labcal.core.editing.conflicts import Edit, OutOfDate
from labcal.core.forms import SignedIn, form_page, id_in, posted, turn_back
from labcal.core.http.rate_limits import limit_evaluation
from labcal.core.permissions import require_recorder


class ImportForm(forms.Form):
    document = forms.FileField(label=gettext_lazy("Budget document, in YAML or JSON"))


def budget_examples() -> dict[str, Example]:
    return {name: example for name, example in examples().items() if "budget" in example}


def _beginning(request: SignedIn, found: Budget | None) -> Draft:
    if found:
        return Draft.of(found.title, found.document)
    if "copy" in request.GET:
        original = get_object_or_404(Budget, pk=id_in(request.GET, "copy"))
        return Draft.of(_("Copy of %(title)s") % {"title": original.title}, original.document)
    if name := request.GET.get("example"):
        if name not in budget_examples():
            raise Http404
        example = examples()[name]
        return Draft.of(", ".join(filter(None, [example["title"], example.get("source")])), example["budget"])
    return Draft()


def edit(request: SignedIn, pk: int | None = None) -> HttpResponse:
    require_recorder(request.user)
    found = None if pk is None else get_object_or_404(Budget, pk=pk)
    if found and (why := why_not_edit(found)):
        return turn_back(request, why, found)
    editing = Edit(request, found, stored_budget) if found else None
    faults = []
    if request.method == "POST":
        draft = Draft.posted(request.POST)
        document = draft.document(simulate="keep_monte_carlo" in draft.top)
        title = draft.top.get("title", "").strip() or "; ".join(draft.model)[:200] or _("Budget")
        try:
            # Evaluated first, so that a long simulation does not hold the database.
            evaluated = evaluated_for(document, found)
            write = partial(save_budget, actor=request.user, budget=found, title=title, document=evaluated)
            saved = editing.save(write) if editing else write()
        except OutOfDate:
            pass
        except ValidationError as refusal:
            faults = refusal.messages
        else:
            messages.success(request, _("Saved."))
            return redirect(saved)
        if editing and (stored := editing.newer()) is not None:
            draft = updated_draft(editing, stored, draft)
    else:
        draft = _beginning(request, found)
    context = {
        "title": found.title if found else _("New budget"),
        "draft": draft,
        "inputs": [(number, fields, draft.components_of(number)) for number, fields in draft.inputs.items()],
        "kinds": KINDS,
        "faults": faults,
        "edit": editing,
        "examples": {} if found else budget_examples(),
    }
    return render(request, "budgets/editor.html", context)


@require_POST
@limit_evaluation(as_json=True)
def preview(request: SignedIn) -> HttpResponse:
    """What the page shows as it is typed in. Monte Carlo runs only when it is asked for."""
    draft = Draft.posted(request.POST)
    names, document = draft.names(), draft.document(simulate="simulate" in request.POST)
    reply = {"names": names, "mathematics": "" if names is None else as_mathml(draft.model)}
    try:
        result = engine.evaluate(document)
    except engine.Refusal as refusal:
        return JsonResponse(
            {**reply, "fault": str(refusal) if draft.model else "", "field": draft.field_at(refusal.path)}
        )
    context = {"document": document, "result": result}
    views = {name: render_to_string(f"budgets/{name}.html", context) for name in ("view", "statement")}
    return JsonResponse({**reply, **views})


def import_file(request: SignedIn) -> HttpResponse:
    require_recorder(request.user)
    form = ImportForm(posted(request), request.FILES or None)

    def save() -> Budget:
        file = form.cleaned_data["document"]
        with refusal_beside("document"):
            data = load(file.read(limits.FILE_BYTES + 1))
            document = unwrap(data, "budget")
        titles = [each.get("title") for each in (document, data) if isinstance(each, dict)]
        title = next((each for each in titles if isinstance(each, str) and each.strip()), file.name)
        return save_budget(actor=request.user, title=title[:500], document=document)

    return form_page(
        request, form, save, title=_("Import a budget"), back=reverse("budgets"), button=_("Import")
    )
