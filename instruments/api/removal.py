"""Removing, voiding, restoring and merging customers, instruments and standards over the API."""

from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from instruments.equipment.merge_plan import plan_merge
from instruments.equipment.merging import merge_records, require_merger
from instruments.equipment.removal import remove_record, restore_record, void_record
from labcal.core.api.fields import Id, ReasonSerializer, StrictKeys
from labcal.core.api.views import RecordViewSet, actor_of, valid


class MergeSerializer(StrictKeys):
    into = Id(help_text="The record that stays.")
    seal = serializers.CharField(default="", help_text="Of a dry run. Without it, nothing is merged.")


class MergedDetailSerializer(serializers.Serializer[Any]):
    label = serializers.CharField()  # type: ignore[assignment]
    merged = serializers.CharField(help_text="On the record that goes.")
    kept = serializers.CharField(help_text="On the record that stays.")
    result = serializers.CharField()


class FollowingSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField()
    heading = serializers.CharField()
    count = serializers.IntegerField()


class MergePlanSerializer(serializers.Serializer[Any]):
    into = serializers.IntegerField(source="into.pk")
    seal = serializers.CharField()
    saved = serializers.BooleanField(default=False)
    details = MergedDetailSerializer(many=True)
    following = FollowingSerializer(many=True, help_text="What passes to the record that stays.")
    cautions = serializers.ListField(child=serializers.CharField())


class RemovalActions(RecordViewSet):
    def destroy(self, request: Request, pk: str) -> Response:
        """Removes it, if nothing rests on it. The audit trail keeps what it held."""
        remove_record(actor=actor_of(request), record=self.get_object())
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"])
    def void(self, request: Request, pk: str) -> Response:
        """Voids a record that should not have been entered. What was issued on it stands."""
        values = valid(ReasonSerializer(data=request.data))
        void_record(actor=actor_of(request), record=self.get_object(), **values)
        return Response(self.get_serializer(self.get_object()).data)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def restore(self, request: Request, pk: str) -> Response:
        """Takes its voiding back."""
        restore_record(actor=actor_of(request), record=self.get_object())
        return Response(self.get_serializer(self.get_object()).data)

    @extend_schema(request=MergeSerializer, responses=MergePlanSerializer)
    @action(detail=True, methods=["post"])
    def merge(self, request: Request, pk: str) -> Response:
        """A dry run. Sent again with the `seal` that it gave, it merges this record for good."""
        record = self.get_object()
        require_merger(actor_of(request), record)
        values = valid(MergeSerializer(data=request.data))
        if not (into := type(record).every.filter(pk=values["into"]).first()):
            raise ValidationError({"into": _("There is no such record.")})
        shown = MergePlanSerializer(plan_merge(record, into)).data
        if values["seal"]:
            merge_records(actor=actor_of(request), record=record, into=into, seal=values["seal"])
        return Response({**shown, "saved": bool(values["seal"])})
