"""Certificates over the API. An issued one is never written: it is amended, or adopted by a standard."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import exceptions, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from certificates.amendments import begin_amendment
from certificates.downloads import file_response
from certificates.filters import CertificateFilters
from certificates.issuing import Damaged
from certificates.models import Certificate
from certificates.portal.records import passed_to_another
from certificates.standards.adoption import adopt_certificate, proposed_validity
from instruments.api.results import PointResult, point_results
from instruments.api.session_records import SessionSerializer
from instruments.api.standards import StandardCertificateSerializer
from instruments.models import Customer
from labcal.core.api.fields import Shaped, StrictKeys
from labcal.core.api.filters import IdFilter
from labcal.core.api.scope import customer_of
from labcal.core.api.views import AnyAccept, RecordViewSet, actor_of, valid


class CertificateSummarySerializer(serializers.ModelSerializer[Certificate]):
    url = serializers.HyperlinkedIdentityField("api:certificate-detail")
    status = serializers.ChoiceField(list(Certificate.STANDINGS), source="standing")
    pdf = serializers.SerializerMethodField()
    dcc = serializers.SerializerMethodField()
    replaces = serializers.IntegerField(source="replaces.pk", allow_null=True)
    replaced_by = serializers.IntegerField(source="ending.replaced_by_id", allow_null=True)
    reason = serializers.CharField(
        source="ending.reason", allow_null=True, help_text="Why it was replaced or withdrawn."
    )

    class Meta:
        model = Certificate
        fields = [
            *["id", "url", "number", "status", "sha256", "pdf", "session", "customer", "customer_name"],
            *["instrument", "instrument_name", "serial", "performed_on", "issued_on"],
            *["dcc", "replaces", "replaced_by", "reason"],
        ]

    def to_representation(self, certificate: Certificate) -> dict[str, object]:
        shown = dict(super().to_representation(certificate))
        for name in ("customer", "instrument"):
            if record := getattr(certificate, name):
                shown[name] = record.merged_into_id or record.pk
        if customer := customer_of(self.context["request"]):
            # An amendment may have named another customer.
            if passed_to_another(certificate):
                shown |= {"replaced_by": None, "reason": None}
            if shown["replaces"] and not Customer.are_one(
                certificate.replaces.certificate.customer_id, customer
            ):
                shown["replaces"] = None
        return shown

    def _address(self, certificate: Certificate, route: str) -> str | None:
        return (
            reverse(route, [certificate.pk], request=self.context["request"])
            if certificate.is_issued
            else None
        )

    def get_pdf(self, certificate: Certificate) -> str | None:
        return self._address(certificate, "api:certificate-pdf")

    def get_dcc(self, certificate: Certificate) -> str | None:
        return self._address(certificate, "api:certificate-dcc")


class CertificateSerializer(CertificateSummarySerializer):
    results = serializers.SerializerMethodField()
    content = serializers.SerializerMethodField()

    class Meta(CertificateSummarySerializer.Meta):
        fields = [*CertificateSummarySerializer.Meta.fields, "results", "content"]

    @extend_schema_field(Shaped(list[PointResult]))
    def get_results(self, certificate: Certificate) -> list[dict[str, object]]:
        return point_results(certificate.content.tables)

    def get_content(self, certificate: Certificate) -> dict[str, Any]:
        """All else that is printed; the points stand under `results`."""
        return certificate.content.model_dump(
            mode="json", exclude={"wording": True, "tables": {"__all__": {"points"}}}
        )


class AmendmentSerializer(StrictKeys):
    reason = serializers.CharField(max_length=1000, help_text="The new certificate prints it.")
    keep_customer = serializers.BooleanField(
        default=False,
        help_text="Address it to this certificate's customer, not to the present owner.",
    )


class AdoptionSerializer(StrictKeys):
    valid_until = serializers.DateField(required=False, help_text="By default, one interval after the work.")


class CertificateApiFilters(CertificateFilters):
    instrument = extend_schema_field(OpenApiTypes.NUMBER)(IdFilter(method="of_instrument"))  # as released
    standard_certificate = IdFilter(method="issued_with", label="Issued on this certificate of a standard.")


class CertificateViewSet(RecordViewSet):
    """Certificates from their approval on. A customer sees those that were issued to them."""

    queryset = Certificate.objects.defer("frozen").select_related(
        "ending", "replaces", "customer", "instrument"
    )
    filterset_class = CertificateApiFilters
    customers_actions = ("list", "retrieve", "pdf", "dcc")

    def get_queryset(self) -> QuerySet[Certificate]:
        found, customer = super().get_queryset(), customer_of(self.request)
        if not customer:
            return found
        kin = ("ending__replaced_by", "replaces__certificate")
        found = found.select_related(*kin).defer(*(f"{path}__frozen" for path in kin))
        return found.filter(customer__in=Customer.ids_of(customer), status=Certificate.Status.ISSUED)

    def get_serializer_class(self) -> type[serializers.BaseSerializer[Certificate]]:
        return CertificateSummarySerializer if self.action == "list" else CertificateSerializer

    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    @action(detail=True, content_negotiation_class=AnyAccept)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        """The signed PDF, whose hash is the certificate's `sha256`."""
        return self._file("pdf")

    @extend_schema(responses={(200, "application/xml"): OpenApiTypes.BINARY})
    @action(detail=True, content_negotiation_class=AnyAccept)
    def dcc(self, request: Request, pk: str) -> HttpResponse:
        """The Digital Calibration Certificate that was signed inside the PDF."""
        return self._file("dcc")

    @extend_schema(request=AmendmentSerializer, responses={201: SessionSerializer})
    @action(detail=True, methods=["post"])
    def amend(self, request: Request, pk: str) -> Response:
        """Opens a copy of its session to correct. The certificate stands until the new one is issued."""
        values = valid(AmendmentSerializer(data=request.data))
        session = begin_amendment(actor=actor_of(request), certificate=self.get_object(), **values)
        return Response(SessionSerializer(session).data, status.HTTP_201_CREATED)

    @extend_schema(request=AdoptionSerializer, responses={201: StandardCertificateSerializer})
    @action(detail=True, methods=["post"])
    def adopt(self, request: Request, pk: str) -> Response:
        """Makes it the certificate of the standard that it calibrates."""
        certificate, values = self.get_object(), valid(AdoptionSerializer(data=request.data))
        until = values.get("valid_until") or proposed_validity(certificate)
        adopted = adopt_certificate(actor=actor_of(request), certificate=certificate, valid_until=until)
        return Response(StandardCertificateSerializer(adopted).data, status.HTTP_201_CREATED)

    def _file(self, kind: str) -> HttpResponse:
        certificate = self.get_object()
        if not certificate.is_issued:
            raise exceptions.NotFound(_("This certificate is still being signed."))
        try:
            return file_response(certificate, kind)
        except Damaged as damage:
            raise exceptions.APIException(str(damage), "damaged") from None
