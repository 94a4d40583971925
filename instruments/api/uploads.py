"""A data file that is uploaded to a session or an instrument, and how LabCal reads it."""

from dataclasses import asdict
from typing import Any

from rest_framework import parsers, serializers, status
from rest_framework.response import Response

from budgets.fields import refusal_beside
from instruments.models import Instrument, Session
from instruments.readers import limits, read_file
from instruments.readers.table import Question, Sensor, Table
from instruments.reading_import.uploads import keep_upload
from labcal.core.api.fields import Shaped
from labcal.core.api.files import FileSerializer, UploadSerializer, name_and_content
from labcal.core.api.views import RecordViewSet, actor_of, valid

MULTIPART = [parsers.MultiPartParser]


class DataUploadSerializer(UploadSerializer):
    answer = serializers.ListField(
        child=serializers.RegexField(r"^\w+=.+$", max_length=200),
        default=list,
        max_length=limits.COLUMNS,
        help_text="KEY=CHOICE, as in `table=2`, to see the file as it is read then. May be repeated.",
    )


class FileColumnSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(allow_blank=True)
    unit = serializers.CharField(allow_blank=True)
    kind = serializers.CharField(help_text="number, time or text")
    scale = serializers.CharField(allow_blank=True)


class DataFileSerializer(serializers.Serializer[Any]):
    file = FileSerializer()
    columns = FileColumnSerializer(many=True, help_text="An import names them by position, from 0.")
    lines = Shaped(tuple[int, int] | None, help_text="The first and the last line with data.")
    sensors = Shaped(list[Sensor], help_text="An import names them by position, from 0.")
    questions = Shaped(list[Question], help_text="What is ambiguous. An import gives `answers` by key.")
    warnings = serializers.ListField(child=serializers.CharField())


def _described(table: Table) -> dict[str, object]:
    return {
        "columns": table.columns,
        "lines": (min(table.lines), max(table.lines)) if table.lines else None,
        "sensors": [asdict(sensor) for sensor in table.sensors],
        "questions": [asdict(question) for question in table.questions],
        "warnings": table.warnings,
    }


def receive_upload(view: RecordViewSet, record: Session | Instrument) -> Response:
    request = view.request
    given = valid(DataUploadSerializer(data=request.data))
    name, content = name_and_content(given["file"])
    with refusal_beside("file"):
        table = read_file(content, name, answers=dict(each.split("=", 1) for each in given["answer"]))

    def keep() -> Response:
        stored = keep_upload(actor=actor_of(request), record=record, name=name, content=content)
        reply = DataFileSerializer({"file": stored, **_described(table)}, context={"request": request})
        return Response(reply.data, status.HTTP_201_CREATED)

    return view.once(keep)
