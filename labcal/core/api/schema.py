"""What the OpenAPI description says of every route: its errors, its Idempotency-Key and its documents."""

from typing import Any

from drf_spectacular import openapi
from drf_spectacular.extensions import OpenApiSerializerExtension, OpenApiSerializerFieldExtension
from drf_spectacular.plumbing import ResolvedComponent
from drf_spectacular.utils import Direction, OpenApiParameter
from pydantic import TypeAdapter
from rest_framework import serializers

from labcal.core.api.idempotency import HEADER, KEPT_FOR, KEY_PATTERN

ERRORS = {
    "400": ("invalid", "The request is refused. `errors` names the fields at fault."),
    "401": ("not_authenticated", "The token is missing, unknown, expired or revoked."),
    "403": ("permission_denied", "The person's role, or a limit of the token, forbids it."),
    "404": ("not_found", "There is no such record, or this token may not see it."),
    "409": ("conflict", "A cell no longer holds what `was` says."),
    "415": ("unsupported_media_type", "The body is not of a type that this route takes."),
    "422": ("key_reused", "The Idempotency-Key was used for another request."),
    "429": ("throttled", "Too many requests. Wait for as many seconds as `Retry-After` says."),
    "500": ("error", "A fault of the server, or a stored file that is damaged."),
    "503": ("unavailable", "The database does not answer. Try again after `Retry-After`."),
    "507": ("no_room", "The server's temporary folder cannot hold the body. Nothing was saved."),
}
ERROR = {
    "type": "object",
    "required": ["code", "detail", "errors"],
    "additionalProperties": False,
    "properties": {
        "code": {"type": "string", "description": "For programs. It is never translated."},
        "detail": {"type": "string", "description": "For people: every reason, in one text."},
        "errors": {
            "type": "object",
            "description": "The reasons by field, such as `serial` or `lines.2.unit`.",
            "additionalProperties": {"type": "array", "items": {"type": "string"}},
        },
    },
}
KEY = OpenApiParameter(
    HEADER,
    location=OpenApiParameter.HEADER,
    pattern=KEY_PATTERN,
    description=f"For {KEPT_FOR.days} days, the same request with this key gets the first reply again.",
)


class AutoSchema(openapi.AutoSchema):
    def _writes(self) -> bool:
        handler = getattr(self.view, getattr(self.view, "action", ""), None)
        return self.method != "GET" and not hasattr(handler, "stores_nothing")

    def get_override_parameters(self) -> list[Any]:
        return [KEY] if self._writes() else []

    def _map_basic_serializer(self, serializer: Any, direction: Direction) -> Any:
        """Its `always_answered` fields are optional in a request, but never missing from a reply."""
        schema = super()._map_basic_serializer(serializer, direction)  # type: ignore[no-untyped-call]
        if direction == "response" and (always := getattr(serializer, "always_answered", ())):
            schema["required"] = sorted({*schema.get("required", ()), *always})
        return schema

    def get_operation(self, *args: Any, **options: Any) -> dict[str, Any] | None:
        operation = super().get_operation(*args, **options)
        if operation is None:
            return None
        possible = {
            "404": "{" in self.path,
            "409": self.path.endswith("/readings/") and self._writes(),
            "415": self.method != "GET",
            "507": self.method != "GET",
            "422": self._writes(),
            "429": bool(self.view.get_throttles()),
        }
        for status in ERRORS:
            if possible.get(status, True):
                operation["responses"][status] = {"$ref": f"#/components/responses/{status}"}
        return operation


def add_errors(result: dict[str, Any], **_context: Any) -> dict[str, Any]:
    result["components"]["schemas"]["Error"] = ERROR
    result["components"]["responses"] = {
        status: {
            "description": meaning,
            "content": {
                "application/json": {
                    "schema": {"$ref": "#/components/schemas/Error"},
                    "example": {"code": code, "detail": meaning, "errors": {}},
                }
            },
        }
        for status, (code, meaning) in ERRORS.items()
    }
    return result


def described(shape: Any, auto_schema: openapi.AutoSchema) -> dict[str, object]:
    schema = TypeAdapter(shape).json_schema(ref_template="#/components/schemas/{model}")
    for name, part in schema.pop("$defs", {}).items():
        component = ResolvedComponent(name, ResolvedComponent.SCHEMA, part, name)  # type: ignore[no-untyped-call]
        auto_schema.registry.register_on_missing(component)
    return schema


class ShapedDescription(OpenApiSerializerFieldExtension):  # type: ignore[no-untyped-call]
    target_class = "labcal.core.api.fields.Shaped"

    def map_serializer_field(
        self, auto_schema: openapi.AutoSchema, direction: Direction
    ) -> dict[str, object]:
        return described(self.target.shapes[direction], auto_schema)


class ShapedBody(serializers.Serializer[Any]):
    shape: Any


def shaped_body(name: str, shape: Any) -> type[ShapedBody]:
    """For `extend_schema`: a whole request that the engine checks."""
    return type(name, (ShapedBody,), {"shape": shape})


class ShapedBodyDescription(OpenApiSerializerExtension):  # type: ignore[no-untyped-call]
    target_class = ShapedBody
    match_subclasses = True

    def map_serializer(self, auto_schema: openapi.AutoSchema, direction: Direction) -> dict[str, object]:
        return described(self.target.shape, auto_schema)
