"""Standards, their certificates and their checks over the API."""

from dataclasses import asdict
from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.fields import refusal_beside
from instruments.api.equipment import EquipmentViewSet, InstrumentSerializer
from instruments.api.filters import StandardApiFilters
from instruments.equipment.removal import remove_record, restore_record, void_record
from instruments.equipment.services import record_check
from instruments.models import CertificateLine, IntermediateCheck, Standard, StandardCertificate
from instruments.readers.dcc import read_dcc
from instruments.reading_import.uploads import content_of
from instruments.standards.certificates import in_the_labs_units, save_standard_certificate
from instruments.standards.drift import drifts
from instruments.standards.own_certificates import all_typed
from labcal.core.api.fields import ReasonSerializer, Shaped, StoredFileId, StrictKeys
from labcal.core.api.views import HistorySerializer, actor_of, id_in_path, valid, whole_list
from labcal.core.audit import history
from labcal.core.models import StoredFile

ONE_CERTIFICATE = "certificates/(?P<certificate>[0-9]{1,18})"


class CheckSerializer(StrictKeys, serializers.ModelSerializer[IntermediateCheck]):
    passed = serializers.BooleanField(read_only=True)

    class Meta:
        model = IntermediateCheck
        exclude = ["standard"]


class LineSerializer(StrictKeys, serializers.ModelSerializer[CertificateLine]):
    class Meta:
        model = CertificateLine
        exclude = ["id", "certificate"]


class StandardCertificateSerializer(StrictKeys, serializers.ModelSerializer[StandardCertificate]):
    lines = LineSerializer(many=True)
    file = StoredFileId(required=False, allow_null=True, help_text="Its scan or its DCC, from `files/`.")
    reason = serializers.CharField(
        write_only=True,
        required=False,
        allow_blank=True,
        max_length=500,
        help_text="For a new revision, which is made once a submitted session rests on the certificate.",
    )

    class Meta:
        model = StandardCertificate
        fields = "__all__"

    def to_representation(self, certificate: StandardCertificate) -> dict[str, object]:
        shown = dict(super().to_representation(certificate))
        shown["source"] = shown["source"] or self._typed_sources.get(certificate.pk)
        shown["void"] = certificate.void or bool(certificate.void_reason)
        return shown

    @cached_property
    def _typed_sources(self) -> dict[int, int]:
        """Found once for a whole list."""
        return {record.pk: source.pk for record, source in all_typed()}

    def validate_file(self, file: StoredFile | None) -> StoredFile | None:
        if file and not file.media_type:
            try:
                with refusal_beside():
                    read_dcc(content_of(file))
            except ValidationError as refusal:
                fault = _("“%(name)s” is not a PDF, PNG or JPEG file, nor a DCC.") % {"name": file.name}
                raise ValidationError([fault, *refusal.messages]) from None
        return file


class StandardSerializer(InstrumentSerializer):
    certificates = StandardCertificateSerializer(many=True, read_only=True)
    checks = CheckSerializer(many=True, read_only=True)

    class Meta(InstrumentSerializer.Meta):
        fields = [*InstrumentSerializer.Meta.fields, "certificates", "checks"]


class DccFileSerializer(serializers.Serializer[Any]):
    file = StoredFileId(help_text="From `files/`.")


class ProposedCertificateSerializer(serializers.Serializer[Any]):
    issuer = serializers.CharField()
    number = serializers.CharField()
    valid_from = serializers.DateField(allow_null=True)
    valid_until = serializers.DateField(allow_null=True)
    sign = serializers.CharField()
    file = serializers.IntegerField()
    lines = Shaped(list[dict[str, str]])


class ReadDccSerializer(serializers.Serializer[Any]):
    certificate = ProposedCertificateSerializer(help_text="Check it, fill its gaps, and post it.")
    notes = serializers.ListField(child=serializers.CharField(), help_text="What was assumed or left out.")
    other_serial = serializers.BooleanField(help_text="The file does not name this standard's serial number.")


class TrackSerializer(serializers.Serializer[Any]):
    label = serializers.CharField()  # type: ignore[assignment]
    days = serializers.ListField(child=serializers.DateField())
    corrections = serializers.ListField(child=serializers.FloatField())
    expanded = serializers.ListField(child=serializers.FloatField())
    limit = serializers.FloatField(allow_null=True)
    per_year = serializers.FloatField(allow_null=True)
    is_outside = serializers.BooleanField()
    leaves_on = serializers.DateField(allow_null=True)


class DriftSerializer(serializers.Serializer[Any]):
    quantity = serializers.CharField()
    unit = serializers.CharField()
    is_outside = serializers.BooleanField(help_text="At any point. `leaves_on` is then null.")
    leaves_on = serializers.DateField(allow_null=True)
    tracks = TrackSerializer(many=True)


class StandardViewSet(EquipmentViewSet):
    """The instruments that the laboratory measures with, and their certificates."""

    queryset = Standard.objects.none()
    serializer_class = StandardSerializer
    filterset_class = StandardApiFilters
    subject = "standard"
    parts = [*EquipmentViewSet.parts, "certificates__lines", "checks"]

    def _certificate(self, pk: str) -> StandardCertificate:
        return get_object_or_404(StandardCertificate, standard=self.get_object(), pk=pk)

    def _save_certificate(self, request: Request, certificate: StandardCertificate | None) -> Any:
        values = dict(valid(StandardCertificateSerializer(data=request.data)))
        lines, reason = values.pop("lines"), values.pop("reason", "")
        saved = save_standard_certificate(
            actor=actor_of(request),
            standard=self.get_object(),
            values=values,
            lines=lines,
            certificate=certificate,
            reason=reason,
            offer_adoption=False,  # programs written for release 0.1.0 may post the laboratory's own
        )
        return StandardCertificateSerializer(saved).data

    @extend_schema(request=StandardCertificateSerializer, responses={201: StandardCertificateSerializer})
    @action(detail=True, methods=["post"])
    def certificates(self, request: Request, pk: str) -> Response:
        """Adds a certificate, line by line as its issuer prints it."""
        return Response(self._save_certificate(request, None), status.HTTP_201_CREATED)

    @extend_schema(
        parameters=[id_in_path("certificate")],
        request=StandardCertificateSerializer,
        responses=StandardCertificateSerializer,
    )
    @action(detail=True, methods=["put"], url_path=ONE_CERTIFICATE)
    def correct_certificate(self, request: Request, pk: str, certificate: str) -> Response:
        """Corrects a certificate, or makes its next revision if a submitted session rests on it."""
        return Response(self._save_certificate(request, self._certificate(certificate)))

    @extend_schema(parameters=[id_in_path("certificate")], responses={204: None})
    @correct_certificate.mapping.delete
    def remove_certificate(self, request: Request, pk: str, certificate: str) -> Response:
        """Removes a certificate, if no submitted session rests on it. Open sessions are recalculated."""
        remove_record(actor=actor_of(request), record=self._certificate(certificate))
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(
        parameters=[id_in_path("certificate")],
        request=ReasonSerializer,
        responses=StandardCertificateSerializer,
    )
    @action(detail=True, methods=["post"], url_path=f"{ONE_CERTIFICATE}/void")
    def certificate_void(self, request: Request, pk: str, certificate: str) -> Response:
        """It then counts as never entered. `certificates/?standard_certificate=` finds its work."""
        values = valid(ReasonSerializer(data=request.data))
        voided = void_record(actor=actor_of(request), record=self._certificate(certificate), **values)
        return Response(StandardCertificateSerializer(voided).data)

    @extend_schema(
        parameters=[id_in_path("certificate")], request=None, responses=StandardCertificateSerializer
    )
    @action(detail=True, methods=["post"], url_path=f"{ONE_CERTIFICATE}/restore")
    def certificate_restore(self, request: Request, pk: str, certificate: str) -> Response:
        """Takes its voiding back."""
        restored = restore_record(actor=actor_of(request), record=self._certificate(certificate))
        return Response(StandardCertificateSerializer(restored).data)

    @extend_schema(
        parameters=[id_in_path("certificate")], responses=HistorySerializer(many=True), filters=False
    )
    @action(detail=True, url_path=f"{ONE_CERTIFICATE}/history")
    def certificate_history(self, request: Request, pk: str, certificate: str) -> Response:
        """The certificate's entries in the audit trail, newest first."""
        return self.paged(history(self._certificate(certificate)), HistorySerializer)

    @extend_schema(parameters=[DccFileSerializer], responses=ReadDccSerializer)
    @action(detail=True, url_path="read-dcc")
    def read_dcc(self, request: Request, pk: str) -> Response:
        """The certificate that an uploaded Digital Calibration Certificate describes. Nothing is saved."""
        standard, file = self.get_object(), valid(DccFileSerializer(data=request.query_params))["file"]
        with refusal_beside("file"):
            dcc = read_dcc(content_of(file))
        reply = {
            "certificate": {**asdict(dcc), "file": file.pk, "lines": in_the_labs_units(dcc, standard)},
            "notes": dcc.notes,
            "other_serial": not dcc.names_serial(standard.serial),
        }
        return Response(ReadDccSerializer(reply).data)

    @extend_schema(request=CheckSerializer, responses={201: CheckSerializer})
    @action(detail=True, methods=["post"])
    def checks(self, request: Request, pk: str) -> Response:
        """Records an intermediate check. One outside its limit suspends the standard."""
        values = valid(CheckSerializer(data=request.data))
        check = record_check(actor=actor_of(request), standard=self.get_object(), values=values)
        return Response(CheckSerializer(check).data, status.HTTP_201_CREATED)

    @extend_schema(responses=DriftSerializer(many=True), filters=False)
    @action(detail=True)
    def drift(self, request: Request, pk: str) -> Response:
        """How its corrections have moved from certificate to certificate."""
        return whole_list(DriftSerializer(drifts(self.get_object()), many=True))
