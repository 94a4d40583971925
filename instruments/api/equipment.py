"""Customers and instruments over the API."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from instruments.api.coefficients import CoefficientActions, CoefficientSetSerializer
from instruments.api.error_history import ErrorHistoryActions
from instruments.api.filters import CustomerApiFilters, InstrumentApiFilters
from instruments.api.removal import RemovalActions
from instruments.api.spreadsheets import ImportableViewSet
from instruments.coefficients import fleet
from instruments.equipment.services import change_status, save_customer, save_instrument
from instruments.models import Customer, Instrument, MeasuringRange, StatusChange
from labcal.core.api.fields import Shaped, StrictKeys
from labcal.core.api.scope import customer_of
from labcal.core.api.views import actor_of, valid
from labcal.core.models import User


@extend_schema_field({"anyOf": [{"type": "string", "format": "email"}, {"const": ""}]})
class OptionalEmail(serializers.EmailField):
    """The generated `oneOf` fails "" wherever formats go unchecked, since it then fits both."""


class CustomerSerializer(StrictKeys, serializers.ModelSerializer[Customer]):
    email = OptionalEmail(required=False, allow_blank=True, max_length=254)

    class Meta:
        model = Customer
        fields = [
            "id",
            "name",
            "address",
            "contact",
            "email",
            "mail_certificates",
            "language",
            "beside_english",
            "void_reason",
        ]


class RangeSerializer(StrictKeys, serializers.ModelSerializer[MeasuringRange]):
    class Meta:
        model = MeasuringRange
        exclude = ["id", "instrument"]


class StatusSerializer(StrictKeys, serializers.ModelSerializer[StatusChange]):
    class Meta:
        model = StatusChange
        fields = ["status", "since", "reason"]


class OwnersInstrumentSerializer(serializers.ModelSerializer[Instrument]):
    """What a customer sees: none of the laboratory's notes."""

    ranges = RangeSerializer(many=True, read_only=True)

    class Meta:
        model = Instrument
        fields = ["id", "customer", "kind", "maker", "model", "serial", "status", "ranges"]


class InstrumentSerializer(StrictKeys, serializers.ModelSerializer[Instrument]):
    ranges = RangeSerializer(many=True, required=False, help_text="Replaced as a whole.")
    coefficients = CoefficientSetSerializer(source="coefficient_sets", many=True, read_only=True)
    status_changes = StatusSerializer(many=True, read_only=True)

    class Meta:
        model = Instrument
        fields = [
            *OwnersInstrumentSerializer.Meta.fields,
            *["interval_months", "due_on", "is_standard", "notes", "coefficients", "status_changes"],
            *["prior_calibrated_on", "prior_due_on"],
            "void_reason",
        ]


class FleetCellSerializer(serializers.Serializer[fleet.Cell]):
    instrument = serializers.IntegerField(source="instrument.pk")
    serial = serializers.CharField(source="instrument.serial")
    rate = serializers.FloatField(source="counted.rate", allow_null=True)
    reported = serializers.CharField(source="counted.figures.rate", allow_null=True)


class FleetSerializer(serializers.Serializer[Any]):
    """Rates are in S/m a month; those under `reported` are text, in 10⁻⁴ S/m a month."""

    cells = FleetCellSerializer(many=True)
    mean = serializers.FloatField(source="spread.mean", allow_null=True)
    deviation = serializers.FloatField(source="spread.deviation", allow_null=True)
    reported = Shaped(tuple[str, str], source="spread.figures", help_text="The mean and the deviation.")


class CustomerViewSet(RemovalActions, ImportableViewSet):
    """The laboratory's customers."""

    queryset = Customer.every.all()
    serializer_class = CustomerSerializer
    filterset_class = CustomerApiFilters
    subject = "customer"

    def write(self, actor: User, values: dict[str, Any], record: Any) -> Customer:
        return save_customer(actor=actor, values=values, customer=record)


class EquipmentViewSet(CoefficientActions, ErrorHistoryActions, RemovalActions, ImportableViewSet):
    parts = ["ranges", "coefficient_sets", "status_changes"]

    def get_queryset(self) -> QuerySet[Instrument]:
        found = Instrument.every.filter(is_standard=self.subject == "standard").prefetch_related(*self.parts)
        customer = customer_of(self.request)
        return found.filter(customer=customer, void_reason="") if customer else found

    def write(self, actor: User, values: dict[str, Any], record: Any) -> Instrument:
        ranges, is_standard = values.pop("ranges", None), self.subject == "standard"
        return save_instrument(
            actor=actor, values=values, ranges=ranges, instrument=record, is_standard=is_standard
        )

    @extend_schema(request=StatusSerializer)
    @action(detail=True, methods=["post"], url_path="status")
    def change_status(self, request: Request, pk: str) -> Response:
        """Suspends it, retires it or returns it to service, from a day that may lie in the past."""
        values = valid(StatusSerializer(data=request.data))
        change_status(actor=actor_of(request), instrument=self.get_object(), **values)
        return Response(self.get_serializer(self.get_object()).data)


class InstrumentViewSet(EquipmentViewSet):
    """The instruments that come in for calibration. A customer sees their own, without the lab's notes."""

    queryset = Instrument.objects.none()
    serializer_class = InstrumentSerializer
    filterset_class = InstrumentApiFilters
    subject = "instrument"
    customers_actions = ("list", "retrieve")

    def get_serializer_class(self) -> type[serializers.BaseSerializer[Instrument]]:
        return OwnersInstrumentSerializer if customer_of(self.request) else InstrumentSerializer

    @extend_schema(responses=FleetSerializer)
    @action(detail=False)
    def fleet(self, request: Request) -> Response:
        """The drift of every conductivity cell, and its mean and spread."""
        cells = fleet.cells()
        spread = fleet.spread(cell.counted for cell in cells)
        return Response(FleetSerializer({"cells": cells, "spread": spread}).data)
