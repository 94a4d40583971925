"""A session's readings over the API: entering them, leaving them out, and importing them from a file."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from django_filters.utils import translate_validation
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.engine.limits import UNIT_CHARACTERS
from instruments.api.filters import ReadingFilters
from instruments.api.session_records import ImportSerializer, SessionSerializer
from instruments.api.uploads import MULTIPART, DataFileSerializer, DataUploadSerializer, receive_upload
from instruments.models import Reading, ReadingChange, ReadingImport
from instruments.reading_import.plan import Choices, make_plan
from instruments.reading_import.services import import_readings, undo_import
from instruments.reading_import.uploads import table_of
from instruments.sessions.readings import Entry, count_again, leave_out, write_readings
from labcal.core.api.errors import Conflict
from labcal.core.api.fields import Id, StoredFileId, StrictKeys
from labcal.core.api.idempotency import prepares, stores_nothing
from labcal.core.api.views import RecordViewSet, actor_of, id_in_path, valid
from labcal.core.models import StoredFile


class CellSerializer(StrictKeys):
    point = Id()
    column = serializers.CharField()
    row = serializers.IntegerField(min_value=1, max_value=2**31 - 1)


class EntrySerializer(CellSerializer):
    text = serializers.CharField(allow_blank=True, help_text="Its digits are kept. Empty clears the cell.")
    was = serializers.CharField(
        allow_blank=True, required=False, help_text="What the sender saw there. Any other text is a conflict."
    )


class ReadingsSerializer(StrictKeys):
    readings = EntrySerializer(many=True)


class LeaveOutSerializer(CellSerializer):
    reason = serializers.CharField(allow_null=True, help_text="null counts the reading again.")


class ReadingChangeSerializer(serializers.ModelSerializer[ReadingChange]):
    by = serializers.CharField()

    class Meta:
        model = ReadingChange
        fields = ["old", "new", "left_out_because", "by", "at"]


class ReadingSerializer(serializers.ModelSerializer[Reading]):
    entered_by = serializers.CharField()
    changes = ReadingChangeSerializer(many=True)

    class Meta:
        model = Reading
        fields = "__all__"


class SpanSerializer(StrictKeys):
    point = Id()
    first = Id(help_text="A line of the file, from 1.")
    last = Id()


class ImportChoicesSerializer(StrictKeys):
    file = StoredFileId(help_text="From `uploads/`.")
    item = serializers.CharField()
    columns = serializers.DictField(
        child=serializers.IntegerField(min_value=0), help_text="For the item's columns, the file's, from 0."
    )
    group_by = serializers.IntegerField(min_value=0, required=False, help_text="A column of nominal values.")
    spans = SpanSerializer(many=True, default=list, help_text="Without `group_by`: each point's lines.")
    as_left = serializers.BooleanField(default=False)
    vouched = serializers.ListField(
        child=serializers.CharField(),
        default=list,
        help_text="The item's columns that are in its unit, where the file states none that LabCal can read.",
    )
    units = serializers.DictField(
        child=serializers.CharField(max_length=UNIT_CHARACTERS),
        default=dict,
        help_text="For the item's columns, the unit of the file's numbers, where none that it states fits.",
    )
    answers = serializers.DictField(child=serializers.CharField(), default=dict)
    seen = serializers.CharField(
        required=False, help_text="A preview's `digest`: no other plan is carried out."
    )


class PlannedPartSerializer(serializers.Serializer[Any]):
    point = serializers.IntegerField(source="point.pk")
    label = serializers.CharField()  # type: ignore[assignment]
    unit = serializers.CharField()
    readings = serializers.SerializerMethodField()
    mean = serializers.CharField()
    averaged = serializers.IntegerField()
    replaces = serializers.IntegerField()

    def get_readings(self, part: Any) -> list[str]:
        return [entry.text for entry in part.entries]


class PlanSerializer(serializers.Serializer[Any]):
    digest = serializers.CharField()
    count = serializers.IntegerField()
    parts = PlannedPartSerializer(many=True)
    conversions = serializers.ListField(child=serializers.CharField())
    warnings = serializers.ListField(child=serializers.CharField())
    file_warnings = serializers.ListField(
        child=serializers.CharField(), help_text="The reader's, under `answers`."
    )


class UndoneImportSerializer(serializers.Serializer[Any]):
    left_alone = serializers.ListField(child=serializers.CharField(), help_text="Cells changed since.")


def _import_choices(request: Request) -> tuple[StoredFile, Choices, str | None]:
    values = dict(valid(ImportChoicesSerializer(data=request.data)))
    file, seen, spans = values.pop("file"), values.pop("seen", None), values.pop("spans")
    lines = {span["point"]: (span["first"], span["last"]) for span in spans}
    if len(lines) < len(spans) or (spans and "group_by" in values):
        raise ValidationError({"spans": _("Give each point one span, or give group_by instead.")})
    return file, Choices(spans=lines, **values), seen


class ReadingActions(RecordViewSet):
    def as_it_now_is(self) -> Response:
        return Response(SessionSerializer(self.get_object()).data)

    @extend_schema(request=ReadingsSerializer)
    @action(detail=True, methods=["post"])
    def readings(self, request: Request, pk: str) -> Response:
        """Saves all the readings or none, and answers with the budgets that follow from them."""
        entries = [Entry(**entry) for entry in valid(ReadingsSerializer(data=request.data))["readings"]]
        with transaction.atomic():
            written = write_readings(actor=actor_of(request), session=self.get_object(), entries=entries)
            faults = {f"readings.{at}": each.fault for at, each in enumerate(written.outcomes) if each.fault}
            if faults:
                refused = any(each.state == "refused" for each in written.outcomes)
                raise ValidationError(faults) if refused else Conflict(faults)
        return self.as_it_now_is()

    @extend_schema(
        parameters=[OpenApiParameter("point", int), OpenApiParameter("column"), OpenApiParameter("row", int)],
        responses=ReadingSerializer(many=True),
        filters=False,
    )
    @readings.mapping.get
    def list_readings(self, request: Request, pk: str) -> Response:
        """Every cell that was ever filled, with who entered it, its file, and each change."""
        found = Reading.objects.filter(point__session=self.get_object()).select_related("entered_by")
        filters = ReadingFilters(request.query_params, found.prefetch_related("changes__by"))
        if not filters.is_valid():
            raise translate_validation(filters.errors)
        return self.paged(filters.qs, ReadingSerializer)

    @extend_schema(request=LeaveOutSerializer)
    @action(detail=True, methods=["post"], url_path="leave-out")
    def leave_out(self, request: Request, pk: str) -> Response:
        """The reading stays visible, but no longer counts."""
        cell = dict(valid(LeaveOutSerializer(data=request.data)))
        reason = cell.pop("reason")
        reading = get_object_or_404(Reading, point__session=self.get_object(), **cell)
        if reason is None:
            count_again(actor=actor_of(request), reading=reading)
        else:
            leave_out(actor=actor_of(request), reading=reading, reason=reason)
        return self.as_it_now_is()

    @extend_schema(request=DataUploadSerializer, responses={201: DataFileSerializer})
    @action(detail=True, methods=["post"], parser_classes=MULTIPART)
    @prepares
    def uploads(self, request: Request, pk: str) -> Response:
        """Keeps a data file, and answers with how it is read. Nothing is imported yet."""
        return receive_upload(self, self.get_object())

    @extend_schema(request=ImportChoicesSerializer, responses=PlanSerializer)
    @action(detail=True, methods=["post"], url_path="imports/preview")
    @stores_nothing
    def preview_import(self, request: Request, pk: str) -> Response:
        """What an import with these choices would write."""
        session, (file, choices, _seen) = self.get_object(), _import_choices(request)
        return Response(PlanSerializer(make_plan(session, table_of(file, choices.answers), choices)).data)

    @extend_schema(request=ImportChoicesSerializer, responses={201: ImportSerializer})
    @action(detail=True, methods=["post"])
    def imports(self, request: Request, pk: str) -> Response:
        """Imports all of the readings or none."""
        session, (file, choices, seen) = self.get_object(), _import_choices(request)
        done = import_readings(
            actor=actor_of(request), session=session, file=file, choices=choices, seen=seen
        )
        return Response(ImportSerializer(done).data, status.HTTP_201_CREATED)

    @extend_schema(parameters=[id_in_path("record")], request=None, responses=UndoneImportSerializer)
    @action(detail=True, methods=["post"], url_path="imports/(?P<record>[0-9]{1,18})/undo")
    def undo_import(self, request: Request, pk: str, record: str) -> Response:
        """Its cells get back what they held, unless they have been changed since."""
        done = get_object_or_404(ReadingImport, session=self.get_object(), pk=record)
        return Response({"left_alone": undo_import(actor=actor_of(request), record=done)})
