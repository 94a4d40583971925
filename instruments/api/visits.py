"""Visits over the API."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from instruments.api.filters import VisitApiFilters
from instruments.equipment import visits
from instruments.equipment.visits import staged
from instruments.models import Customer, Instrument, Visit
from labcal.core.api.fields import Related, StrictKeys
from labcal.core.api.views import WritableViewSet, actor_of, valid
from labcal.core.models import User


class VisitReturnSerializer(StrictKeys, serializers.ModelSerializer[Visit]):
    class Meta:
        model = Visit
        fields = visits.RETURN


class VisitSerializer(StrictKeys, serializers.ModelSerializer[Visit]):
    instrument = Related(queryset=Instrument.every.all())
    customer = Related(
        queryset=Customer.every.all(),
        required=False,
        allow_null=True,
        help_text="The instrument's owner at the receipt. It can be corrected to the present owner.",
    )
    stage = serializers.ChoiceField(Visit.Stage.choices, read_only=True)
    sessions = Related(many=True, read_only=True)

    class Meta:
        model = Visit
        fields = ["id", "instrument", "customer", "stage", *visits.RECEIPT, *visits.RETURN, "sessions"]
        extra_kwargs = {"received_on": {"required": False}}
        validators: list[Any] = []  # the write functions say why a second visit cannot be opened


class VisitViewSet(WritableViewSet):
    """Instruments' stays in the laboratory. Creating one receives the instrument, by default today."""

    queryset = Visit.objects.none()
    serializer_class = VisitSerializer
    filterset_class = VisitApiFilters

    def get_queryset(self) -> QuerySet[Visit]:
        return staged(Visit.objects.prefetch_related("sessions"))

    @transaction.atomic
    def write(self, actor: User, values: dict[str, Any], record: Any) -> Visit:
        instrument = values.pop("instrument", None)
        if record is None:
            record = visits.receive_instrument(actor=actor, instrument=instrument, values=values)
        elif instrument not in (None, record.instrument):
            raise ValidationError({"instrument": _("A visit keeps the instrument that it began with.")})
        visits.correct_visit(actor=actor, visit=record, values=values)
        return self.get_queryset().get(pk=record.pk)

    @extend_schema(request=VisitReturnSerializer)
    @action(detail=True, methods=["post"], url_path="return", url_name="return")
    def hand_back(self, request: Request, pk: str) -> Response:
        """Records the return, by default today."""
        values = valid(VisitReturnSerializer(data=request.data))
        visits.return_instrument(actor=actor_of(request), visit=self.get_object(), values=values)
        return Response(self.get_serializer(self.get_object()).data)
