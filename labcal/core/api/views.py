"""What the API's routes share: writes through the write functions, and each record's history."""

from collections.abc import Collection
from typing import Any, cast

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import exceptions, mixins, negotiation, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from labcal.core import audit
from labcal.core.api.fields import Shaped
from labcal.core.api.idempotency import IdempotentView
from labcal.core.models import AuditEntry, User


class AnyAccept(negotiation.DefaultContentNegotiation):
    """For a download: whatever the client accepts, it gets the file, or an error as JSON."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type


def actor_of(request: Request) -> User:
    return cast(User, request.user)


def valid(serializer: serializers.BaseSerializer[Any]) -> Any:
    serializer.is_valid(raise_exception=True)
    return serializer.validated_data


def id_in_path(name: str) -> OpenApiParameter:
    return OpenApiParameter(name, int, OpenApiParameter.PATH)


def require_ending(ending: str, known: Collection[str]) -> None:
    if ending not in known:
        raise exceptions.NotFound(_("The kinds of file are: %(endings)s.") % {"endings": ", ".join(known)})


def whole_list(serializer: serializers.BaseSerializer[Any]) -> Response:
    """A short list, in the shape of a paged one."""
    return Response({"next": None, "previous": None, "results": serializer.data})


class HistorySerializer(serializers.ModelSerializer[AuditEntry]):
    by = serializers.CharField(source="by.name", allow_null=True)
    before = Shaped(dict[str, object])
    after = Shaped(dict[str, object])

    class Meta:
        model = AuditEntry
        fields = ["id", "at", "by", "action", "before", "after", "reason"]


class RecordViewSet(IdempotentView, viewsets.ReadOnlyModelViewSet[Any]):
    lookup_value_regex = "[0-9]{1,18}"
    # Named one by one, so that a new action is closed to customers until someone decides otherwise.
    customers_actions: tuple[str, ...] = ()

    @property
    def open_to_customers(self) -> bool:
        return getattr(self, "action", None) in self.customers_actions

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        """Only the list: an action's parameters are its own, and must not hide its record."""
        return super().filter_queryset(queryset) if self.action == "list" else queryset

    def paged(self, records: QuerySet[Any], serializer: type[serializers.BaseSerializer[Any]]) -> Response:
        page = self.paginate_queryset(records)
        return self.get_paginated_response(
            serializer(page, many=True, context={"request": self.request}).data
        )

    @extend_schema(responses=HistorySerializer(many=True), filters=False)
    @action(detail=True)
    def history(self, request: Request, pk: str) -> Response:
        """The record's entries in the audit trail, newest first."""
        return self.paged(audit.history(self.get_object()), HistorySerializer)


class WritableViewSet(mixins.CreateModelMixin, mixins.UpdateModelMixin, RecordViewSet):
    def write(self, actor: User, values: dict[str, Any], record: Any) -> Any:
        """Save `values` to `record`, or to a new one if that is None, by the function that the pages use."""
        raise exceptions.MethodNotAllowed(self.request.method or "")

    def perform_create(self, serializer: serializers.BaseSerializer[Any]) -> None:
        serializer.instance = self.write(
            actor_of(self.request), dict(serializer.validated_data), serializer.instance
        )

    def perform_update(self, serializer: serializers.BaseSerializer[Any]) -> None:
        self.perform_create(serializer)
