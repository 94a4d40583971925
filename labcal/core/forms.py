"""How forms look, and how a write function's refusal gets back beside its field."""

import html
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Protocol

from django import forms
from django.contrib import messages
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.forms.renderers import TemplatesSetting
from django.forms.utils import flatatt
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from labcal.core.editing.conflicts import Edit, OutOfDate
from labcal.core.editing.form_state import bring_up_to_date
from labcal.core.models import User


class SignedIn(HttpRequest):
    """A request that has passed the sign-in middleware."""

    user: User


class Addressable(Protocol):
    def get_absolute_url(self) -> str: ...


class Renderer(TemplatesSetting):
    form_template_name = "parts/form.html"
    field_template_name = "parts/field.html"


class DateInput(forms.DateInput):
    input_type = "date"

    def __init__(self) -> None:
        super().__init__(format="%Y-%m-%d")


class Lines(forms.Textarea):
    def __init__(self, rows: int = 3) -> None:
        super().__init__({"rows": rows})


class Suggesting(forms.TextInput):
    """Free text, with the spellings already in use on offer."""

    template_name = "parts/suggesting.html"

    def __init__(self, suggestions: Callable[[], Sequence[str]]) -> None:
        super().__init__()
        self.suggestions = suggestions

    def get_context(self, name: str, value: Any, attrs: dict[str, object] | None) -> dict[str, object]:
        context = super().get_context(name, value, {**(attrs or {}), "list": f"suggestions-{name}"})
        return {**context, "suggestions": self.suggestions()}


class NameSelect(forms.Select):
    """A choice among records by their `name`. Django's own spends a template on each of thousands."""

    def names(self, chosen: str) -> Sequence[tuple[int, str]]:
        offered: Any = self.choices
        return list(offered.queryset.order_by("name").values_list("pk", "name"))

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        offered: Any = self.choices
        chosen = str(value or "")
        pairs = [("", offered.field.empty_label), *self.names(chosen)]
        options = "".join(
            f'<option value="{pk}"{" selected" * (str(pk) == chosen)}>{html.escape(str(text))}</option>'
            for pk, text in pairs
        )
        attributes = flatatt(self.build_attrs(self.attrs, {**(attrs or {}), "name": name}))
        return format_html("<select{}>{}</select>", attributes, SafeString(options))


def posted(request: HttpRequest) -> Any:
    return request.POST if request.method == "POST" else None


def id_in(data: QueryDict, name: str) -> int:
    """0, which no record has, if there is no usable id."""
    text = str(data.get(name, ""))
    return int(text) if text.isdecimal() and len(text) < 18 else 0


def show_refusal(form: forms.BaseForm, refusal: ValidationError, rows: Sequence[forms.BaseForm] = ()) -> None:
    """A key such as `lines.2.unit` belongs to the third of `rows`."""
    for key, errors in refusal.update_error_dict({}).items():
        target, field = form, key
        if key.count(".") == 2 and rows:
            _table, index, field = key.split(".")
            target = rows[int(index)]
        target.add_error(field if field in target.fields else NON_FIELD_ERRORS, errors)


@contextmanager
def refusal_as_message(request: HttpRequest) -> Iterator[None]:
    """For a button with no form of its own to stand beside."""
    try:
        yield
    except ValidationError as refusal:
        messages.error(request, " ".join(refusal.messages))


def turn_back(request: HttpRequest, why: str, back: Addressable | str) -> HttpResponse:
    """In place of a form that can no longer be saved."""
    messages.error(request, why)
    return redirect(back)


def filled_rows(formset: Any) -> list[Any]:
    """The forms of a table that hold anything. Clearing a row is how it is removed."""
    return [row for row in formset if not row.is_blank()]


def form_page(
    request: HttpRequest,
    form: forms.BaseForm,
    save: Callable[[], Addressable | str],
    *,
    title: str,
    back: str,
    template: str = "form.html",
    formset: Any = None,
    done: str = "",
    edit: Edit[Any] | None = None,
    closed: str = "",
    **context: Any,
) -> HttpResponse:
    """Show a form; when it is posted and valid, call `save` and go to what that returns.

    A form that changes an existing record passes its `edit`, and its template includes `parts/edit.html`.
    `closed` says why the form can no longer be saved, and is shown in its place. If it was open by then
    and is posted, `save` must refuse it, and what was typed stays on screen.
    """
    if closed and request.method != "POST":
        return turn_back(request, closed, back)
    if form.is_bound and all([form.is_valid(), formset is None or formset.is_valid()]):
        try:
            saved = edit.save(save) if edit else save()
        except OutOfDate:
            pass
        except ValidationError as refusal:
            show_refusal(form, refusal, filled_rows(formset) if formset else ())
        else:
            messages.success(request, done or _("Saved."))
            return redirect(saved)
    if edit and form.is_bound and (stored := edit.newer()) is not None:
        formset = bring_up_to_date(edit, stored, form, formset)
    context |= {"form": form, "formset": formset, "edit": edit, "title": title, "back": back}
    return render(request, template, context)


class RowForm(forms.ModelForm[Any]):
    """One row of a table within a form. The write function judges the row as a whole."""

    def is_blank(self) -> bool:
        typed = (field for field in self if not isinstance(field.field, forms.ChoiceField))
        return not any(str(field.value() or "").strip() for field in typed)

    def full_clean(self) -> None:
        super().full_clean()
        if self.is_bound and self.is_blank():
            self.errors.clear()

    def _post_clean(self) -> None:
        """Skip the model's own checks here, so that each fault is reported once."""


def row_table(request: HttpRequest, row_form: type[RowForm], initial: Sequence[Any], prefix: str) -> Any:
    factory = forms.formset_factory(row_form, extra=0 if initial else 1, max_num=500, validate_max=True)
    # Posted rows get no initial values: an added row that equalled a stored one would count as empty.
    data = posted(request)
    return factory(data, initial=list(initial) if data is None else None, prefix=prefix)
