"""An audit entry is stored in English and under the fields' own names. This words it for its reader."""

import json
import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

from django.apps import apps
from django.db.models import Field, Model
from django.utils.translation import gettext, gettext_lazy, gettext_noop

from labcal.core.models import AuditEntry
from labcal.core.stored_text import as_one_of

AnyField = Field[Any, Any]
# The messages by which records name themselves.
NAMES = {
    "budgets.procedure": gettext_noop("%(title)s, version %(version)d"),
    "instruments.instrument": gettext_noop("%(name)s, no. %(serial)s"),
    "instruments.session": gettext_noop("Session %(number)s"),
    "instruments.visit": gettext_noop("Visit %(number)s"),
    "instruments.standardcertificate": gettext_noop("%(number)s, revision %(revision)d"),
}
AS_LEFT = gettext_noop("%(place)s, as left")
# Their placeholders are keys from the procedure's file.
KEYED = [gettext_noop("role %(role)s"), gettext_noop("%(item)s limit, %(kind)s")]
# What entries hold besides their record's own fields.
FACTS = {
    "acknowledged": gettext_lazy("acknowledged"),
    "address": gettext_lazy("address"),
    "amends": gettext_lazy("amends"),
    "answers": gettext_lazy("answers"),
    "by": gettext_lazy("person"),
    "cancelled": gettext_lazy("cancelled"),
    "channel": gettext_lazy("channel"),
    "columns": gettext_lazy("columns"),
    "conversions": gettext_lazy("conversions"),
    "count": gettext_lazy("count"),
    "day": gettext_lazy("date"),
    "decision rule": gettext_lazy("decision rule"),
    "digest": gettext_lazy("digest"),
    "expires": gettext_lazy("expires"),
    "file": gettext_lazy("file"),
    "fingerprint": gettext_lazy("fingerprint"),
    "form": gettext_lazy("equation"),
    "guard band in U": gettext_lazy("guard band in U"),
    "item": gettext_lazy("item"),
    "left alone": gettext_lazy("left alone"),
    "lines": gettext_lazy("lines"),
    "mail turned off": gettext_lazy("mail turned off"),
    "may approve": gettext_lazy("may approve"),
    "may perform": gettext_lazy("may perform"),
    "meaning": gettext_lazy("meaning of the approval"),
    "next number": gettext_lazy("next certificate number"),
    "merged record": gettext_lazy("merged record"),
    "moved": gettext_lazy("records moved"),
    "note": gettext_lazy("note"),
    "number": gettext_lazy("certificate number"),
    "passed": gettext_lazy("passed"),
    "photograph": gettext_lazy("photograph"),
    "point": gettext_lazy("point"),
    "ranges": gettext_lazy("ranges"),
    "replaced by": gettext_lazy("replaced by"),
    "rows": gettext_lazy("rows"),
    "serial in the file": gettext_lazy("serial in the file"),
    "session": gettext_lazy("session"),
    "subject": gettext_lazy("the key's holder"),
    "submission": gettext_lazy("submission"),
    "unit stated by the user": gettext_lazy("unit stated by the user"),
    "values": gettext_lazy("coefficients"),
    "visit": gettext_lazy("visit"),
}

_retitled: Callable[[str], str] = str


def use_titles(retitled: Callable[[str], str]) -> None:
    """The procedures' own words are data of another app, and in no catalogue."""
    global _retitled
    _retitled = retitled


def _model(label: str) -> type[Model] | None:
    try:
        return apps.get_model(label)
    except (LookupError, ValueError):
        return None  # an entry outlives its kind of record


def _fields(model: type[Model] | None) -> dict[str, AnyField]:
    return {field.name: field for field in model._meta.fields} if model else {}


@cache
def _fields_beneath(label: str) -> dict[str, AnyField]:
    """The fields of related models, such as a standard's checks, whose changes are logged on the record."""
    model = _model(label)
    parts = [relation.related_model for relation in model._meta.related_objects] if model else []
    return {name: field for part in reversed(parts) for name, field in _fields(part).items()}  # type: ignore[arg-type]


def _name(label: str, stored: str) -> str:
    return as_one_of(_retitled(stored), [NAMES[label]]) if label in NAMES else stored


def record_name(entry: AuditEntry) -> str:
    return _name(entry.record_type, entry.record_name)


def _point(stored: str) -> str:
    stored = _retitled(stored)
    place, as_left, cell = stored.partition(AS_LEFT % {"place": ""})
    return gettext(AS_LEFT) % {"place": place} + cell if as_left else stored


def _related(label: str, stored: str) -> str:
    found = re.fullmatch(r"(.*)( \(#\d+\))", stored, re.DOTALL)
    return _name(label, found[1]) + found[2] if found else stored


def _value(value: Any, key: str, field: AnyField | None) -> str:
    if value in (None, ""):
        return "—"
    if isinstance(value, bool):
        return gettext("Yes") if value else gettext("No")
    if isinstance(value, dict | list):
        return json.dumps(value, ensure_ascii=False)
    if field and field.choices and field.name != "time_zone":
        return str(dict(field.flatchoices).get(value, value))
    if field and isinstance(field.related_model, type):
        return _related(field.related_model._meta.label_lower, str(value))
    if key == "meaning":
        return gettext(str(value))
    if key == "amends":
        return _name("instruments.session", str(value))
    if key.startswith("role "):
        return _related("instruments.instrument", str(value))
    return _point(str(value)) if key == "point" else str(value)


def changes(entry: AuditEntry) -> Iterator[tuple[str, str, str]]:
    """Each field's name, and its value before and after."""
    own = _fields(_model(entry.record_type))
    for key, old, new in entry.changes():
        field = own.get(key) or (None if key in FACTS else _fields_beneath(entry.record_type).get(key))
        name = field.verbose_name if field else FACTS.get(key) or as_one_of(_point(key), KEYED)
        if name == key:  # all that Django can call a field that was given no name
            name = FACTS.get(key, name)
        yield str(name), _value(old, key, field), _value(new, key, field)


def vocabulary() -> Iterator[tuple[str, str]]:
    """Each field and choice as it is stored, and as it is shown."""
    yield from ((key, str(shown)) for key, shown in FACTS.items())
    for model in apps.get_models():
        for field in model._meta.fields:
            yield field.name, str(field.verbose_name)
            yield from ((str(value), str(shown)) for value, shown in field.flatchoices)
