"""Procedures and budgets over the API."""

from typing import IO, Any

import django_filters
from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import parsers, serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from budgets import engine
from budgets.downloads import budget_file, with_monte_carlo
from budgets.engine.document import Document
from budgets.engine.fit_document import Polynomial, SeabirdConductivity
from budgets.engine.fits import evaluate_fit
from budgets.engine.loading import load, unwrap
from budgets.fields import refusal_beside
from budgets.filters import BudgetFilters, ProcedureFilters
from budgets.models import Budget, Procedure, with_retirement
from budgets.result_shapes import BudgetResult, FitResult
from budgets.services import evaluated_for, save_budget
from labcal.core.api.fields import Shaped, StrictKeys
from labcal.core.api.filters import DayOfFilter, IdFilter
from labcal.core.api.idempotency import prepares, stores_nothing
from labcal.core.api.parsing import read_body
from labcal.core.api.schema import shaped_body
from labcal.core.api.views import AnyAccept, RecordViewSet, actor_of, require_ending, valid
from labcal.core.http.rate_limits import EvaluationThrottle
from labcal.core.workbooks import XLSX

ENDINGS = {"xlsx": XLSX, "yaml": "application/yaml", "json": "application/json"}


class DocumentParser(parsers.BaseParser):
    """Reads a document exactly as `labcal budget` does."""

    media_type = "application/json"

    def parse(self, stream: IO[bytes], media_type: str | None = None, parser_context: Any = None) -> Any:
        with refusal_beside():
            return load(read_body(stream, parser_context))


class YAMLDocumentParser(DocumentParser):
    media_type = "application/yaml"


DOCUMENT_PARSERS = [DocumentParser, YAMLDocumentParser]


class ProcedureSerializer(serializers.ModelSerializer[Procedure]):
    retired = serializers.BooleanField(
        source="is_retired", read_only=True, help_text="No new session is opened by any of its versions."
    )
    definition = serializers.SerializerMethodField()

    class Meta:
        model = Procedure
        fields = ["id", "key", "version", "title", "status", "approved_at", "retired", "definition"]

    def get_definition(self, procedure: Procedure) -> dict[str, Any]:
        return procedure.written.data()


class BudgetSerializer(StrictKeys, serializers.ModelSerializer[Budget]):
    document = Shaped(dict[str, object], takes=Document)
    result = Shaped(BudgetResult, read_only=True)

    class Meta:
        model = Budget
        fields = ["id", "title", "stands_alone", "document", "result", "engine_version", "computed_at"]


class BudgetCopySerializer(StrictKeys):
    title = serializers.CharField(max_length=500, required=False)


class BudgetApiFilters(BudgetFilters):
    session = IdFilter("point__session", label="The budgets of this session's points.")
    customer = IdFilter("point__session__instrument__customer", label="Of this customer's instruments.")
    serial = django_filters.CharFilter("point__session__instrument__serial", label="Of this instrument.")
    since = DayOfFilter("computed_at", "gte", label="Computed on or after this day.")
    until = DayOfFilter("computed_at", "lte", label="Computed on or before this day.")


class ProcedureViewSet(RecordViewSet):
    """The laboratory's methods, version by version."""

    queryset = with_retirement()
    serializer_class = ProcedureSerializer
    filterset_class = ProcedureFilters


class BudgetViewSet(RecordViewSet):
    """Budget documents with their results. That of a session's point can only be read or copied."""

    queryset = Budget.objects.all()
    serializer_class = BudgetSerializer
    filterset_class = BudgetApiFilters
    parser_classes = DOCUMENT_PARSERS

    def _save(self, title: str, document: Any, budget: Budget | None = None) -> Response:
        actor, evaluated = actor_of(self.request), evaluated_for(document, budget)

        def write() -> Response:
            saved = save_budget(actor=actor, title=title, document=evaluated, budget=budget)
            return Response(BudgetSerializer(saved).data, None if budget else status.HTTP_201_CREATED)

        return self.once(write)

    @prepares
    def create(self, request: Request) -> Response:
        return self._save(**valid(BudgetSerializer(data=request.data)))

    @prepares
    def update(self, request: Request, pk: str) -> Response:
        return self._save(budget=self.get_object(), **valid(BudgetSerializer(data=request.data)))

    @prepares
    def partial_update(self, request: Request, pk: str) -> Response:
        budget, values = self.get_object(), valid(BudgetSerializer(data=request.data, partial=True))
        return self._save(values.get("title", budget.title), values.get("document", budget.document), budget)

    @extend_schema(request=BudgetCopySerializer, responses={201: BudgetSerializer})
    @action(detail=True, methods=["post"])
    @prepares
    def copy(self, request: Request, pk: str) -> Response:
        """A copy that stands alone, and so can be changed."""
        original, values = self.get_object(), valid(BudgetCopySerializer(data=request.data))
        title = values.get("title") or _("Copy of %(title)s") % {"title": original.title}
        return self._save(title[:500], original.document)

    @extend_schema(responses=BudgetResult)
    @action(detail=True, url_path="monte-carlo", throttle_classes=[EvaluationThrottle])
    def monte_carlo(self, request: Request, pk: str) -> Response:
        """The result with a Monte Carlo run beside it. Nothing is stored."""
        with refusal_beside():
            return Response(with_monte_carlo(self.get_object()))

    @extend_schema(
        parameters=[OpenApiParameter("ending", location=OpenApiParameter.PATH, enum=list(ENDINGS))],
        responses={
            (200, kind): OpenApiTypes.BINARY if kind == XLSX else OpenApiTypes.OBJECT
            for kind in ENDINGS.values()
        },
    )
    @action(detail=True, url_path="export/(?P<ending>[a-z0-9]+)", content_negotiation_class=AnyAccept)
    def export(self, request: Request, pk: str, ending: str) -> HttpResponse:
        """The budget as a workbook, or its document as a file."""
        require_ending(ending, ENDINGS)
        return budget_file(self.get_object(), ending)

    @extend_schema(request=shaped_body("BudgetDocument", Document), responses=BudgetResult)
    @action(detail=False, methods=["post"], throttle_classes=[EvaluationThrottle])
    @stores_nothing
    def evaluate(self, request: Request) -> Response:
        """Takes a bare budget document, stores nothing, and answers with its result."""
        with refusal_beside():
            return Response(engine.evaluate(unwrap(request.data, "budget")))


class FitViewSet(viewsets.ViewSet):
    parser_classes = DOCUMENT_PARSERS

    @extend_schema(request=shaped_body("FitDocument", Polynomial | SeabirdConductivity), responses=FitResult)
    @action(detail=False, methods=["post"], throttle_classes=[EvaluationThrottle])
    @stores_nothing
    def evaluate(self, request: Request) -> Response:
        """Takes a bare fit document, stores nothing, and answers with its result."""
        with refusal_beside():
            return Response(evaluate_fit(unwrap(request.data, "fit")))
