"""The parts from which requests and replies are described."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import exceptions, serializers

from labcal.core.api import ignored
from labcal.core.models import StoredFile


class Id(serializers.IntegerField):
    def __init__(self, **options: Any) -> None:
        super().__init__(min_value=1, max_value=2**53, **options)


class Related(serializers.PrimaryKeyRelatedField[Any]):
    """By a whole number: the database would take 1.5 for record 1. A merged record's id names the other."""

    def to_internal_value(self, data: Any) -> Any:
        record = super().to_internal_value(Id().run_validation(data))
        return getattr(record, "present", record)


class StoredFileId(Related):
    def __init__(self, **options: Any) -> None:
        super().__init__(queryset=StoredFile.objects.all(), **options)


@extend_schema_field(OpenApiTypes.BINARY)
class Upload(serializers.FileField):
    pass


class Shaped(serializers.JSONField):
    """JSON that other code checks or makes. `shape` is its type, from which pydantic writes the schema."""

    def __init__(self, shape: Any, takes: Any = None, **options: Any) -> None:
        self.shapes = {"response": shape, "request": takes or shape}
        super().__init__(**options)


class StrictKeys(serializers.Serializer[Any]):
    """Refuses a misspelt key and notes a read-only one, so that neither is dropped without a word."""

    serializer_related_field: Any = Related

    def to_internal_value(self, data: Any) -> Any:
        known = set(self.fields)
        if self.root is self:
            ignored.note_ignored(self, data)
            known.add(ignored.KEY)  # a reply may be sent back as it came
        if isinstance(data, Mapping) and (unknown := [key for key in data if key not in known]):
            raise exceptions.ValidationError({ascii(key)[1:-1]: [_("Unknown key.")] for key in unknown})
        return super().to_internal_value(data)


class ReasonSerializer(StrictKeys):
    reason = serializers.CharField(max_length=500)
