"""A key that a write ignores is accepted, so that a record can be sent back whole, and the reply names it."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from django.utils.translation import gettext as _
from rest_framework import renderers, serializers, status
from rest_framework.response import Response

KEY = "warnings"
# The view never sees most serializers: an action makes its own.
_ignored: ContextVar[dict[str, object]] = ContextVar("ignored")


def _ignored_by(field: object, sent: object, path: str = "") -> Iterator[tuple[str, object]]:
    if isinstance(field, serializers.ListSerializer) and isinstance(sent, list):
        for index, item in enumerate(sent):
            yield from _ignored_by(field.child, item, f"{path}{index}.")
    elif isinstance(field, serializers.Serializer) and isinstance(sent, Mapping):
        for key in (key for key in sent if key in field.fields):
            if field.fields[key].read_only:
                yield path + key, sent[key]
            else:
                yield from _ignored_by(field.fields[key], sent[key], f"{path}{key}.")


@contextmanager
def noting_ignored() -> Iterator[None]:
    """Around one request."""
    outer = _ignored.set({})
    try:
        yield
    finally:
        _ignored.reset(outer)


def note_ignored(serializer: serializers.BaseSerializer[Any], sent: object) -> None:
    _ignored.get({}).update(_ignored_by(serializer, sent))


def note_ignored_key(key: str, sent: object) -> None:
    """For a key that only some records take."""
    _ignored.get({})[key] = sent


def with_warnings(response: Response) -> Response:
    """Names what has been noted, once. A value that the record has anyway was not lost."""
    noted = _ignored.get({})
    if noted and status.is_success(response.status_code) and isinstance(response.data, dict):
        shown = json.loads(renderers.JSONRenderer().render(response.data))
        lost = [key for key, sent in noted.items() if key not in shown or shown[key] != sent]
        text = _("%(key)s: This cannot be written here, so it was ignored.")
        if lost:
            response.data[KEY] = [*shown.get(KEY, []), *(text % {"key": key} for key in lost)]
    noted.clear()
    return response


def add_warnings(result: dict[str, Any], **_context: Any) -> dict[str, Any]:
    """To the description of each record that a write answers with."""
    described = {
        "type": "array",
        "items": {"type": "string"},
        "readOnly": True,
        "description": "Only after a write that ignored something. Each text begins with the key.",
    }
    writes = (each for path in result["paths"].values() for each in path.values() if "requestBody" in each)
    for operation in writes:
        if any(each["in"] == "header" for each in operation.get("parameters", [])):  # else it stores nothing
            success = operation["responses"][min(operation["responses"])]
            schema = success.get("content", {}).get("application/json", {}).get("schema", {})
            if name := schema.get("$ref", "").rpartition("/")[2]:
                result["components"]["schemas"][name].setdefault("properties", {}).setdefault(KEY, described)
    return result
