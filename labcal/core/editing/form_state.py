"""What a form and its table hold, as plain data that can be compared, merged and put back."""

from collections.abc import Iterator, Mapping
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from labcal.core.editing.conflicts import Edit, State
from labcal.core.editing.merging import Difference, Path, differences, merged

TICKED = "on"


class DocumentText(forms.CharField):
    """A text of many lines, in which two people may each change a part."""

    def merged(self, base: str, mine: str, theirs: str) -> str:
        lines = merged(base.split("\n"), mine.split("\n"), theirs.split("\n"))
        assert isinstance(lines, list)
        return "\n".join(lines)

    def differences(self, before: str, after: str, path: Path) -> Iterator[Difference]:
        return differences(before.split("\n"), after.split("\n"), path)


def _is_shown_again(field: forms.Field) -> bool:
    return not isinstance(field.widget, forms.PasswordInput | forms.FileInput)


def _value(bound: forms.BoundField) -> object:
    value, field = bound.value(), bound.field
    if isinstance(field, forms.BooleanField):
        return TICKED if value else ""
    if isinstance(field.widget, forms.CheckboxSelectMultiple):
        return {str(each): TICKED for each in value or ()}
    text = "" if value is None else str(value).replace("\r\n", "\n")
    return text.strip() if getattr(field, "strip", True) else text


def state_of(form: forms.BaseForm, formset: Any = None) -> State:
    """What was typed or, unbound, what is stored. An empty field is left out, like one that is not there."""
    values = {bound.name: _value(bound) for bound in form if _is_shown_again(bound.field)}
    if formset is not None:
        values[formset.prefix] = [state_of(row) for row in formset if not row.is_blank()]
    return {name: value for name, value in values.items() if value != ""}


def _put(data: QueryDict, name: str, value: object) -> None:
    data.setlist(name, list(value) if isinstance(value, dict) else [str(value)] if value else [])


def _table(formset: Any, rows: list[State]) -> Any:
    data, prefix = QueryDict(mutable=True), formset.prefix
    data[f"{prefix}-TOTAL_FORMS"] = data[f"{prefix}-INITIAL_FORMS"] = str(len(rows))
    for at, row in enumerate(rows):
        for name, value in row.items():
            _put(data, f"{prefix}-{at}-{name}", value)
    return type(formset)(data, prefix=prefix)


def _merged_table(formset: Any, opened: Any, stored: Any) -> list[State]:
    base = opened.get(formset.prefix, [])
    typed = [None if row.is_blank() else state_of(row) for row in formset]
    # A removed row stays on the page, blank, so an added row is not taken for a change to that one.
    end = len(base) if None in typed[: len(base)] else len(typed)
    rows = merged(base, [row for row in typed[:end] if row], stored[formset.prefix])
    assert isinstance(rows, list)
    return rows + [row for row in typed[end:] if row and row not in rows]


def _choice(field: forms.Field | None, value: object) -> str:
    if isinstance(field, forms.BooleanField):
        return _("Yes") if value else _("No")
    text = as_text(value)
    offering: Any = field
    if isinstance(field, forms.ModelChoiceField):
        # Not by the field's own choices: it may no longer be on offer.
        is_id = text.isdecimal() and len(text) < 18
        return str((is_id and offering.queryset.model._base_manager.filter(pk=text).first()) or text)
    if text and isinstance(field, forms.ChoiceField):
        return str(dict(offering.choices).get(text, text))
    return text


def _label(fields: Mapping[str, forms.Field], name: str) -> str:
    return str(fields[name].label if name in fields else capfirst(_(name.replace("_", " "))))


def as_text(value: object) -> str:
    """A part of a document, on one line."""
    if isinstance(value, dict):
        return ", ".join(f"{key}: {as_text(part)}" for key, part in value.items())
    if isinstance(value, list):
        return f"[{'; '.join(map(as_text, value))}]"
    return "" if value is None else str(value)


def _in_table(formset: Any, difference: Difference) -> tuple[str, str, str]:
    columns = formset.form.base_fields
    (_table, *place), *values = difference
    if len(place) == 2:
        column = str(place[1])
        label = f"{_('Row')} {place[0]}, {_label(columns, column)}"
        return label, _choice(columns[column], values[0]), _choice(columns[column], values[1])

    def row_text(row: object) -> str:
        if not isinstance(row, dict):
            return as_text(row)
        return as_text({_label(columns, name): _choice(columns[name], text) for name, text in row.items()})

    return " ".join(map(str, [_("Row"), *place])), row_text(values[0]), row_text(values[1])


def _worded(form: forms.BaseForm, formset: Any, difference: Difference) -> tuple[str, str, str]:
    (name, *place), before, after = difference
    if formset is not None and name == formset.prefix:
        return _in_table(formset, difference)
    field, label = form.fields.get(str(name)), _label(form.fields, str(name))
    if field and (heading := getattr(form, "headings", {}).get(name)):
        label = f"{heading}: {label}"
    if not place:
        return label, _choice(field, before), _choice(field, after)
    if isinstance(field, forms.ModelMultipleChoiceField):
        ticked = forms.BooleanField()
        return f"{label}: {_choice(field, place[0])}", _choice(ticked, before), _choice(ticked, after)
    return f"{label}: {' › '.join(map(str, place))}", as_text(before), as_text(after)


def _differences(form: forms.BaseForm, before: State, after: State) -> Iterator[Difference]:
    for name in {**before, **after}:
        field = form.fields.get(name)
        if isinstance(field, DocumentText):
            yield from field.differences(str(before.get(name, "")), str(after.get(name, "")), (name,))
        else:
            yield from differences(before.get(name), after.get(name), (name,))


def bring_up_to_date(edit: Edit[Any], stored: State, form: forms.BaseForm, formset: Any) -> Any:
    """Give the posted form the other person's changes, wherever this one typed nothing. Returns its table."""
    typed, both = state_of(form), dict(stored)
    data = QueryDict(mutable=True)
    lost = False
    for name, field in form.fields.items():
        if not _is_shown_again(field):
            lost = lost or bool(form[name].data)
            continue
        if field.widget.is_hidden:
            _put(data, name, typed.get(name))
            continue
        versions = [state.get(name) for state in (edit.opened, typed, stored)]
        if isinstance(field, DocumentText):
            both[name] = field.merged(*(str(version or "") for version in versions))
        else:
            both[name] = merged(*versions)
        _put(data, name, both[name])
    form.data = data
    form.full_clean()
    if formset is not None:
        rows = both[formset.prefix] = _merged_table(formset, edit.opened, stored)
        formset = _table(formset, rows)
    edit.report(
        stored,
        _differences(form, edit.opened, stored),
        _differences(form, stored, both),
        lambda difference: _worded(form, formset, difference),
        _("A browser does not keep a password or a chosen file. Enter it again.") if lost else "",
    )
    return formset
