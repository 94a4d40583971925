"""The certificates that rest on a standard, over the API."""

from collections import defaultdict
from typing import Any, get_args

from django.core.exceptions import ValidationError
from django.db.models import BigIntegerField, Case, ExpressionWrapper, F, QuerySet, When
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from certificates.api import CertificateSummarySerializer
from certificates.impact.forms import DatesForm, ErrorForm
from certificates.impact.recalculation import Study
from certificates.impact.rows import Row, rows
from certificates.impact.verdicts import State
from certificates.models import Certificate
from instruments.models import Standard
from labcal.core.api.paging import Pagination


class WorkingStandardSerializer(serializers.Serializer[Any]):
    standard = serializers.IntegerField(source="certificate.standard_id")
    name = serializers.CharField(source="certificate.standard")
    standard_certificate = serializers.IntegerField(source="certificate.pk")
    number = serializers.CharField(source="certificate")


class RecomputedPointSerializer(serializers.Serializer[Row]):
    point = serializers.CharField()
    unit = serializers.CharField()
    old = serializers.CharField()
    new = serializers.CharField(help_text="Empty if it could not be recomputed: see `note`.")
    shift = serializers.CharField()
    U = serializers.CharField(help_text="As printed.")
    lower = serializers.CharField(help_text="The limit that it is judged by; empty if there is none.")
    upper = serializers.CharField()
    judged_by = serializers.CharField(help_text="The decision rule, or the instrument's error limit.")
    old_outcome = serializers.CharField(help_text="As printed. Empty without a statement of conformity.")
    new_outcome = serializers.CharField()
    changed = serializers.BooleanField()
    state = serializers.CharField(help_text=f"One of: {', '.join(get_args(State))}.")
    verdict = serializers.CharField()
    note = serializers.CharField()


class AffectedCertificateSerializer(CertificateSummarySerializer):
    direct = serializers.SerializerMethodField()
    through = serializers.SerializerMethodField()
    verdict_changed = serializers.SerializerMethodField(help_text="Null unless an error is given.")
    points = serializers.SerializerMethodField(help_text="Empty unless an error is given.")

    class Meta(CertificateSummarySerializer.Meta):
        fields = [*CertificateSummarySerializer.Meta.fields, "direct", "through", "verdict_changed", "points"]

    def get_verdict_changed(self, certificate: Certificate) -> bool | None:
        found = self.context["rows"].get(certificate.submission_id)
        return any(row.changed for row in found) if found else None

    @extend_schema_field(RecomputedPointSerializer(many=True))
    def get_points(self, certificate: Certificate) -> Any:
        found = self.context["rows"].get(certificate.submission_id)
        return RecomputedPointSerializer(found, many=True).data if found else []

    def get_direct(self, certificate: Certificate) -> bool:
        return bool(self.context["reach"].is_direct(certificate.submission_id))

    @extend_schema_field(WorkingStandardSerializer(many=True))
    def get_through(self, certificate: Certificate) -> Any:
        through = self.context["reach"].through(certificate.submission_id)
        return WorkingStandardSerializer(through, many=True).data if through else []


class ImpactPagination(Pagination):
    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        paged: dict[str, Any] = super().get_paginated_response_schema(schema)
        paged["properties"]["submitted_sessions"] = {"type": "array", "items": {"type": "integer"}}
        return paged


def _changed_first(certificates: QuerySet[Certificate], found: dict[int, list[Row]]) -> QuerySet[Certificate]:
    """A cursor follows one number, so `place` holds the rank of the worst point above the id."""
    by_rank = defaultdict(list)
    for submission, own in found.items():
        if rank := own[0].severity[0]:
            by_rank[rank].append(submission)
    ranks = [When(submission__in=ids, then=rank) for rank, ids in by_rank.items()]
    rank_of = Case(*ranks, default=0, output_field=BigIntegerField())
    # Or Django takes it for a plain integer, and on PostgreSQL drops a cursor that lies beyond those.
    place = ExpressionWrapper(rank_of * 10**15 + F("id"), output_field=BigIntegerField())
    return certificates.annotate(place=place)


class ImpactView(generics.GenericAPIView[Certificate]):
    queryset = Certificate.objects.none()
    serializer_class = AffectedCertificateSerializer
    pagination_class = ImpactPagination
    filter_backends = []

    @extend_schema(
        operation_id="standards_impact_list",
        parameters=[
            *(OpenApiParameter(name, OpenApiTypes.DATE) for name in ("since", "until")),
            OpenApiParameter("size", description="Of the error found. With it, the results are recomputed."),
            OpenApiParameter("quantity", description="As the standard's certificate names it."),
            OpenApiParameter("direction", enum=["high", "low"], description="How the standard read."),
            OpenApiParameter(
                "basis", enum=["absolute", "relative"], description="Relative is in % of reading."
            ),
            OpenApiParameter("unit", description="Of an absolute error."),
        ],
        responses=AffectedCertificateSerializer(many=True),
    )
    def get(self, request: Request, pk: int) -> Response:
        """Every certificate that rests on the standard's use between the dates, at any depth."""
        asked = ErrorForm if request.query_params.get("size") else DatesForm
        form = asked(get_object_or_404(Standard, pk=pk), request.query_params)
        if not form.is_valid():
            raise ValidationError(form.errors.as_data())
        reach = form.reach()
        certificates = reach.certificates()
        recomputed: dict[int, list[Row]] = defaultdict(list)
        if isinstance(form, ErrorForm) and (error := form.found_error()):
            certified = reach.submissions().filter(certificate__isnull=False)
            for row in sorted(rows(Study(reach, error), certified), key=lambda row: -row.severity[0]):
                recomputed[row.submission].append(row)
            certificates = _changed_first(certificates, recomputed)
            assert isinstance(self.paginator, ImpactPagination)
            self.paginator.ordering = "-place"
        context = {"request": request, "reach": reach, "rows": recomputed}
        found = AffectedCertificateSerializer(
            self.paginate_queryset(certificates), many=True, context=context
        )
        response = self.get_paginated_response(found.data)
        response.data["submitted_sessions"] = list(reach.submitted().values_list("session", flat=True))
        return response
