"""An instrument's coefficients over the API: typed, from a file, as a file, and their drift."""

from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import exceptions, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from instruments.api.uploads import MULTIPART, DataFileSerializer, DataUploadSerializer, receive_upload
from instruments.coefficients.files import WRITERS
from instruments.coefficients.forms import known_equations
from instruments.coefficients.history import Step, channels
from instruments.coefficients.services import mark_repair, save_coefficients
from instruments.models import CoefficientSet, Instrument
from instruments.reading_import.sensors import Offer, import_coefficients
from instruments.reading_import.uploads import table_of
from labcal.core.api.fields import Shaped, StoredFileId, StrictKeys
from labcal.core.api.idempotency import prepares
from labcal.core.api.views import (
    AnyAccept,
    RecordViewSet,
    actor_of,
    id_in_path,
    require_ending,
    valid,
    whole_list,
)
from labcal.core.exports import download

ONE_SET = "coefficients/(?P<coefficients>[0-9]{1,18})"


class CoefficientSetSerializer(StrictKeys, serializers.ModelSerializer[CoefficientSet]):
    values = serializers.DictField(child=serializers.CharField(), help_text="By name, as exact text.")
    rows = serializers.DictField(required=False, help_text="The fit document behind them.")

    class Meta:
        model = CoefficientSet
        exclude = ["instrument"]
        read_only_fields = ["source"]


class SensorImportSerializer(StrictKeys):
    file = StoredFileId(help_text="From `uploads/`.")
    sensor = serializers.IntegerField(min_value=0, help_text="Its position in the file, from 0.")
    day = serializers.DateField(required=False, help_text="Where the file gives none.")
    form = serializers.CharField(required=False, help_text="Where the file gives none.")
    starts_history = serializers.BooleanField(required=False)
    despite_serial = serializers.BooleanField(default=False)


class RepairSerializer(StrictKeys):
    starts_history = serializers.BooleanField()


class CellDriftSerializer(serializers.Serializer[Any]):
    """A set of coefficients against the one before it."""

    coefficients = serializers.IntegerField(source="coefficients.pk")
    channel = serializers.CharField(source="coefficients.channel")
    day = serializers.DateField(source="coefficients.day")
    rate = serializers.FloatField(allow_null=True, help_text="S/m a month, unrounded.")
    postslope = serializers.FloatField(source="comparison.postslope", allow_null=True)
    reported = Shaped(dict[str, str], source="figures", help_text="As shown; change and rate in 10⁻⁴ S/m.")
    looks_repaired = serializers.BooleanField()
    note = serializers.CharField()


def _checked(instrument: Instrument, given: Any) -> dict[str, object]:
    """A misspelt channel would be stored, and no procedure would ever find it."""
    values = dict(valid(CoefficientSetSerializer(data=given)))
    known = known_equations(instrument)
    if (values["channel"], values.get("form", "")) not in known:
        listed = ", ".join(sorted(f"{channel} {form}".strip() for channel, form in known))
        raise ValidationError({"form": _("The channels and forms are: %(known)s.") % {"known": listed}})
    return values


class CoefficientActions(RecordViewSet):
    def _set(self, pk: str) -> CoefficientSet:
        return get_object_or_404(CoefficientSet, instrument=self.get_object(), pk=pk)

    @extend_schema(request=CoefficientSetSerializer, responses={201: CoefficientSetSerializer})
    @action(detail=True, methods=["post"])
    def coefficients(self, request: Request, pk: str) -> Response:
        """Records a set. One with the channel and day of an earlier set takes its place."""
        instrument = self.get_object()
        values = _checked(instrument, request.data)
        saved = save_coefficients(actor=actor_of(request), instrument=instrument, values=values)
        return Response(CoefficientSetSerializer(saved).data, status.HTTP_201_CREATED)

    @extend_schema(request=DataUploadSerializer, responses={201: DataFileSerializer})
    @action(detail=True, methods=["post"], parser_classes=MULTIPART)
    @prepares
    def uploads(self, request: Request, pk: str) -> Response:
        """Keeps a maker's file, and answers with the sensors in it. Nothing is imported yet."""
        return receive_upload(self, self.get_object())

    @extend_schema(request=SensorImportSerializer, responses={201: CoefficientSetSerializer})
    @action(detail=True, methods=["post"], url_path="coefficients/import")
    @prepares
    def import_coefficients(self, request: Request, pk: str) -> Response:
        """Records the coefficients of one sensor in an uploaded file."""
        instrument, given = self.get_object(), dict(valid(SensorImportSerializer(data=request.data)))
        file, at, despite = given.pop("file"), given.pop("sensor"), given.pop("despite_serial")
        offers = [Offer(sensor, instrument) for sensor in table_of(file).sensors]
        if at >= len(offers) or not offers[at].taken:
            raise ValidationError(
                {"sensor": _("The file has no such sensor with an equation that LabCal knows.")}
            )
        offered = {key: text for key, text in offers[at].initial.items() if text}
        values = _checked(instrument, {**offered, "values": offers[at].taken, **given})

        def write() -> Response:
            saved = import_coefficients(
                actor=actor_of(request), offer=offers[at], file=file, values=values, despite_serial=despite
            )
            return Response(CoefficientSetSerializer(saved).data, status.HTTP_201_CREATED)

        return self.once(write)

    @extend_schema(
        parameters=[id_in_path("coefficients")], request=RepairSerializer, responses=CoefficientSetSerializer
    )
    @action(detail=True, methods=["post"], url_path=f"{ONE_SET}/repair")
    def repair(self, request: Request, pk: str, coefficients: str) -> Response:
        """Says whether the sensor was repaired or replaced before this calibration."""
        values = valid(RepairSerializer(data=request.data))
        marked = mark_repair(actor=actor_of(request), coefficients=self._set(coefficients), **values)
        return Response(CoefficientSetSerializer(marked).data)

    @extend_schema(
        parameters=[
            id_in_path("coefficients"),
            OpenApiParameter("ending", location=OpenApiParameter.PATH, enum=list(WRITERS)),
        ],
        responses={(200, kind): OpenApiTypes.BINARY for kind in ("text/plain", "application/xml")},
    )
    @action(
        detail=True, url_path=f"{ONE_SET}/export/(?P<ending>[a-z0-9]+)", content_negotiation_class=AnyAccept
    )
    def coefficients_file(self, request: Request, pk: str, coefficients: str, ending: str) -> HttpResponse:
        """The set as the maker's software reads it."""
        require_ending(ending, WRITERS)
        chosen = self._set(coefficients)
        if not Step(chosen).is_whole:
            raise exceptions.NotFound(_("No maker's file can be written from this set."))
        write, content_type = WRITERS[ending]
        return download(f"{chosen.instrument.serial} {chosen}", ending, write(chosen), content_type)

    @extend_schema(responses=CellDriftSerializer(many=True), filters=False)
    @action(detail=True, url_path="coefficients/drift")
    def coefficients_drift(self, request: Request, pk: str) -> Response:
        """Each channel's sets, newest first, with the drift since the one before."""
        steps = [step for each in channels(self.get_object().coefficient_sets.all()) for step in each.steps]
        return whole_list(CellDriftSerializer(steps, many=True))
