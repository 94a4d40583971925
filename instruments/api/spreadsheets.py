"""Customers, instruments and standards from a spreadsheet, over the API."""

from dataclasses import asdict
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from instruments.equipment.spreadsheet_import.headers import FIELDS, propose
from instruments.equipment.spreadsheet_import.loading import move_in
from instruments.equipment.spreadsheet_import.sheet import LARGEST_FILE, heads_of, read_sheet
from instruments.readers.table import Table
from instruments.reading_import.uploads import content_of
from labcal.core.api.fields import Shaped, StoredFileId, StrictKeys
from labcal.core.api.idempotency import prepares
from labcal.core.api.views import WritableViewSet, actor_of, valid


class SpreadsheetSerializer(StrictKeys):
    file = StoredFileId(help_text="From `files/`.")
    columns = serializers.DictField(
        child=serializers.IntegerField(min_value=0),
        required=False,
        help_text="Each field's column, from 0. By default they are found by their heads.",
    )
    answers = serializers.DictField(child=serializers.CharField(), default=dict)
    create_owners = serializers.BooleanField(default=False)
    seal = serializers.CharField(default="", help_text="Of a dry run. Without it, nothing is saved.")


class RowFaultSerializer(serializers.Serializer[Any]):
    line = serializers.IntegerField()
    column = serializers.CharField()
    reason = serializers.CharField()


class RowOutcomeSerializer(serializers.Serializer[Any]):
    line = serializers.IntegerField()
    kind = serializers.CharField()
    name = serializers.CharField()
    remarks = serializers.ListField(child=serializers.CharField())


class SpreadsheetReportSerializer(serializers.Serializer[Any]):
    saved = serializers.BooleanField()
    seal = serializers.CharField()
    columns = Shaped(dict[str, int])
    faults = RowFaultSerializer(many=True)
    new = RowOutcomeSerializer(many=True)
    present = RowOutcomeSerializer(many=True)


def _answered_table(values: dict[str, Any]) -> Table:
    file, answers = values["file"], values["answers"]
    if file.size > LARGEST_FILE:
        raise ValidationError(
            {"file": _("The file is larger than %(size)d MB.") % {"size": LARGEST_FILE >> 20}}
        )
    table = read_sheet(content_of(file), file.name, answers)
    words = _("%(question)s Answer with one of: %(choices)s.")
    if unanswered := {
        f"answers.{each.key}": words % {"question": each.text, "choices": ", ".join(dict(each.choices))}
        for each in table.questions
        if answers.get(each.key) not in dict(each.choices)
    }:
        raise ValidationError(unanswered)
    return table


def _check_columns(subject: str, table: Table, columns: dict[str, int]) -> None:
    fields = {field.key: field for field in FIELDS[subject]}
    faults = {
        key: _("Choose the column for “%(field)s”.") % {"field": field.label}
        for key, field in fields.items()
        if field.required and key not in columns
    }
    for key, at in columns.items():
        if key not in fields:
            faults[key] = _("The fields are: %(fields)s.") % {"fields": ", ".join(fields)}
        elif at >= len(table.columns):
            faults[key] = _("The file has no such column.")
        elif list(columns.values()).count(at) > 1:
            faults[key] = _("This column fills another field too.")
    if faults:
        raise ValidationError({f"columns.{key}": fault for key, fault in faults.items()})


class ImportableViewSet(WritableViewSet):
    subject: str

    @extend_schema(request=SpreadsheetSerializer, responses=SpreadsheetReportSerializer)
    @action(detail=False, methods=["post"], url_path="import", url_name="import")
    @prepares
    def import_spreadsheet(self, request: Request) -> Response:
        """A dry run. Sent again with the `seal` that it gave, it saves every row, or none."""
        values = valid(SpreadsheetSerializer(data=request.data))
        table = _answered_table(values)
        columns = values.get("columns") or propose(FIELDS[self.subject], heads_of(table))
        _check_columns(self.subject, table, columns)

        def load() -> Response:
            report = move_in(
                actor=actor_of(request),
                subject=self.subject,
                table=table,
                mapping=columns,
                create_owners=values["create_owners"],
                seal=values["seal"],
            )
            if values["seal"] and not report.saved:
                raise ValidationError(
                    {
                        "seal": _(
                            "Nothing was saved: a row is faulty, or the outcome has changed. Make a dry run."
                        )
                    }
                )
            return Response(SpreadsheetReportSerializer({**asdict(report), "columns": columns}).data)

        return self.once(load)
