"""The history of errors and the interval, which instruments and standards share."""

from dataclasses import asdict
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from instruments.intervals.loading import histories, proposal_for
from instruments.intervals.proposal import Proposal
from instruments.intervals.services import MOST_MONTHS, decide_interval
from instruments.intervals.tracks import Calibration, Limits
from instruments.models import Instrument
from labcal.core.api.fields import Shaped, StrictKeys
from labcal.core.api.views import RecordViewSet, actor_of, valid, whole_list


class PointHistorySerializer(serializers.Serializer[Any]):
    item = serializers.CharField()
    point = serializers.CharField()
    unit = serializers.CharField()
    limits = Shaped(Limits | None)
    calibrations = Shaped(list[Calibration], help_text="Oldest first.")


class IntervalSerializer(serializers.Serializer[Any]):
    interval_months = serializers.IntegerField(allow_null=True)
    due_on = serializers.DateField(allow_null=True)
    proposal = Shaped(Proposal)


class IntervalDecisionSerializer(StrictKeys):
    months = serializers.IntegerField(min_value=1, max_value=MOST_MONTHS)
    reason = serializers.CharField(
        required=False, allow_blank=True, max_length=500, help_text="Needed unless it follows the proposal."
    )


def _interval_of(instrument: Instrument) -> Response:
    return Response(
        IntervalSerializer({**vars(instrument), "proposal": asdict(proposal_for(instrument))}).data
    )


class ErrorHistoryActions(RecordViewSet):
    @extend_schema(responses=PointHistorySerializer(many=True), filters=False)
    @action(detail=True)
    def errors(self, request: Request, pk: str) -> Response:
        """Its errors at each point, on this laboratory's certificates that still stand."""
        tracks = [asdict(track) for item in histories(self.get_object()) for track in item.tracks]
        return whole_list(PointHistorySerializer(tracks, many=True))

    @extend_schema(responses=IntervalSerializer)
    @action(detail=True)
    def interval(self, request: Request, pk: str) -> Response:
        """Its calibration interval, and the one that its history suggests."""
        return _interval_of(self.get_object())

    @extend_schema(request=IntervalDecisionSerializer, responses=IntervalSerializer)
    @interval.mapping.post
    def decide_interval(self, request: Request, pk: str) -> Response:
        """Sets the interval. The audit trail keeps the decision with the proposal."""
        values = valid(IntervalDecisionSerializer(data=request.data))
        return _interval_of(decide_interval(actor=actor_of(request), instrument=self.get_object(), **values))
