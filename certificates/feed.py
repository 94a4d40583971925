"""The feed of certificates issued, replaced and withdrawn."""

from typing import Any

from drf_spectacular.helpers import forced_singular_serializer
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from certificates.models import Change
from instruments.models import Customer
from labcal.core.api.fields import Id
from labcal.core.api.scope import customer_of
from labcal.core.api.views import valid

EVENTS = ["issued", "replaced", "withdrawn"]
LOOKUPS = {
    "serial": "certificate__serial",
    "event": "event",
    "since": "at__date__gte",
    "until": "at__date__lte",
}


class ChangeSerializer(serializers.ModelSerializer[Change]):
    event = serializers.ChoiceField(EVENTS)
    number = serializers.CharField(source="certificate.number")

    class Meta:
        model = Change
        fields = ["id", "event", "certificate", "number", "at"]


class PlaceSerializer(serializers.Serializer[Any]):
    cursor = serializers.IntegerField(min_value=0, max_value=2**62, default=0)
    limit = serializers.IntegerField(min_value=1, max_value=500, default=100)
    customer = Id(required=False)
    serial = serializers.CharField(required=False)
    event = serializers.ChoiceField(EVENTS, required=False)
    since = serializers.DateField(required=False)
    until = serializers.DateField(required=False)


class FeedSerializer(serializers.Serializer[Any]):
    results = ChangeSerializer(many=True)
    next = serializers.URLField(allow_null=True)
    cursor = serializers.IntegerField(help_text="Keep it, and pass it next time to get only what is new.")


class ChangeViewSet(viewsets.ViewSet):
    open_to_customers = True

    @extend_schema(parameters=[PlaceSerializer], responses={200: forced_singular_serializer(FeedSerializer)})
    def list(self, request: Request) -> Response:
        """Each certificate issued, replaced or withdrawn, oldest first. A kept cursor misses none."""
        place = valid(PlaceSerializer(data=request.query_params))
        found = (
            Change.objects.filter(pk__gt=place["cursor"])
            .filter(**{lookup: place[name] for name, lookup in LOOKUPS.items() if place.get(name)})
            .select_related("certificate")
            .defer("certificate__frozen")
        )
        for customer in filter(None, [place.get("customer"), customer_of(request)]):
            found = found.filter(certificate__customer__in=Customer.ids_of(customer))
        changes = list(found.order_by("pk")[: place["limit"] + 1])
        shown = changes[: place["limit"]]
        cursor = shown[-1].pk if shown else place["cursor"]
        more = (
            replace_query_param(request.build_absolute_uri(), "cursor", cursor) if changes != shown else None
        )
        return Response(FeedSerializer({"results": shown, "next": more, "cursor": cursor}).data)
