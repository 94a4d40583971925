"""Customers, instruments and standards from a spreadsheet, over the API."""

from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from instruments.equipment.spreadsheet_import.headers import FIELDS, propose
from instruments.equipment.spreadsheet_import.layout import LeftOut, Offer, Sheet
from instruments.equipment.spreadsheet_import.loading import prepare_import
from instruments.equipment.spreadsheet_import.report import Report
from instruments.equipment.spreadsheet_import.sheet import LARGEST_FILE, check_size, heads_of, read_sheet
from instruments.equipment.spreadsheet_import.spellings import Spellings
from instruments.equipment.spreadsheet_import.unasked_dates import without_unreadable_dates
from instruments.readers.table import Question, Table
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
    lines = Shaped(list[int], help_text="Every row that the record is made of.")


class RowLeftOutSerializer(serializers.Serializer[LeftOut]):
    line = serializers.IntegerField()
    reason = serializers.CharField()
    text = serializers.CharField(allow_blank=True)


class SpreadsheetReportSerializer(serializers.Serializer[Any]):
    saved = serializers.BooleanField()
    seal = serializers.CharField()
    columns = Shaped(dict[str, int])
    faults = RowFaultSerializer(many=True)
    new = RowOutcomeSerializer(many=True)
    present = RowOutcomeSerializer(many=True)
    left_out = RowLeftOutSerializer(many=True)
    notices = Shaped(
        list[str], help_text="How the file was read, and what was taken where `answers` is silent."
    )


def _answered_table(values: dict[str, Any]) -> Sheet:
    file, answers = values["file"], values["answers"]
    if file.size > LARGEST_FILE:
        raise ValidationError(
            {"file": _("The file is larger than %(size)d MB.") % {"size": LARGEST_FILE >> 20}}
        )
    table = read_sheet(content_of(file), file.name, answers)
    _require_answers(table.questions, answers)
    return table


def _require_answers(questions: list[Question], answers: dict[str, str]) -> None:
    words = _("%(question)s Answer with one of: %(choices)s.")
    if unanswered := {
        f"answers.{each.key}": words % {"question": each.text, "choices": ", ".join(dict(each.choices))}
        for each in questions
        if not isinstance(each, Offer) and answers.get(each.key) not in dict(each.choices)
    }:
        raise ValidationError(unanswered)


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


def _worded(report: Report, columns: dict[str, int]) -> dict[str, object]:
    return dict(SpreadsheetReportSerializer({**vars(report), "columns": columns}).data)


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
        check_size(table)
        if not values.get("columns"):
            columns = without_unreadable_dates(table, columns)
        _require_answers(Spellings(table, columns).remarks.questions, values["answers"])
        prepared = prepare_import(
            actor=actor_of(request),
            subject=self.subject,
            table=table,
            mapping=columns,
            create_owners=values["create_owners"],
            seal=values["seal"],
        )
        # Worded here too, since `once` may keep others from saving. Certificates are judged only in it.
        worded = None if prepared.has_certificates else _worded(prepared.loader.report, columns)

        def load() -> Response:
            report = prepared.finish()
            if values["seal"] and not report.saved:
                raise ValidationError(
                    {
                        "seal": _(
                            "Nothing was saved: a row is faulty, or the outcome has changed. Make a dry run."
                        )
                    }
                )
            return Response({**(worded or _worded(report, columns)), "saved": report.saved})

        return self.once(load)
