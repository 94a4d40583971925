"""What review adds to a session's routes. Approval is not among them: it needs a person's password."""

from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from certificates.models import PointComment, Review
from certificates.pdf import UndrawableError
from certificates.review.services import return_session
from certificates.uncertainty_report.pdf import render_evaluation
from instruments.api.sessions import SessionViewSet
from labcal.core.api.fields import Id, StrictKeys
from labcal.core.api.views import AnyAccept, actor_of, valid
from labcal.core.exports import download
from labcal.core.permissions import require_reviewer


class PointCommentSerializer(StrictKeys, serializers.ModelSerializer[PointComment]):
    point = Id(source="point_id")

    class Meta:
        model = PointComment
        fields = ["point", "text"]


class ReviewSerializer(serializers.ModelSerializer[Review]):
    by = serializers.CharField()
    acknowledged = serializers.ListField(
        child=serializers.CharField(), help_text="The checks that were ticked."
    )
    point_comments = PointCommentSerializer(source="submission.comments", many=True)

    class Meta:
        model = Review
        fields = ["id", "submission", "decision", "comment", "point_comments", "acknowledged", "by", "at"]


class ReturnSerializer(StrictKeys):
    submission = Id(help_text="The session's `submission`, as the reviewer saw it.")
    comment = serializers.CharField(default="", allow_blank=True, max_length=5000)
    point_comments = PointCommentSerializer(many=True, default=list)


class ChosenPointsSerializer(serializers.Serializer[Any]):
    point = serializers.ListField(child=Id(), default=list, help_text="By default, the least certain.")
    language = serializers.ChoiceField(settings.LANGUAGES, default="en")


class ReviewedSessionViewSet(SessionViewSet):
    """Calibrations, from their opening to their review."""

    @extend_schema(responses=ReviewSerializer(many=True), filters=False)
    @action(detail=True)
    def reviews(self, request: Request, pk: str) -> Response:
        """Each decision on the session with its comments, newest first."""
        found = Review.objects.filter(submission__session=self.get_object()).select_related("by")
        return self.paged(found.prefetch_related("submission__comments"), ReviewSerializer)

    @extend_schema(request=ReturnSerializer)
    @action(detail=True, methods=["post"], url_path="return", url_name="return")
    def send_back(self, request: Request, pk: str) -> Response:
        """A reviewer returns a submitted session with comments."""
        require_reviewer(actor_of(request))
        values = valid(ReturnSerializer(data=request.data))
        comments = {each["point_id"]: each["text"] for each in values["point_comments"]}
        if len(comments) < len(values["point_comments"]):
            raise ValidationError({"point_comments": _("Give each point one comment.")})
        return_session(
            actor=actor_of(request),
            session=self.get_object(),
            seen=values["submission"],
            comment=values["comment"],
            point_comments=comments,
        )
        return self.as_it_now_is()

    @extend_schema(
        parameters=[ChosenPointsSerializer], responses={(200, "application/pdf"): OpenApiTypes.BINARY}
    )
    @action(detail=True, content_negotiation_class=AnyAccept)
    def report(self, request: Request, pk: str) -> HttpResponse:
        """The evaluation of its uncertainty, as a PDF."""
        session, asked = self.get_object(), valid(ChosenPointsSerializer(data=request.query_params))
        chosen = set(asked["point"])
        if chosen - set(session.points.values_list("pk", flat=True)):
            raise ValidationError({"point": _("The session has no such point.")})
        try:
            content = render_evaluation(session, chosen, asked["language"])
        except UndrawableError as refusal:
            raise ValidationError(str(refusal)) from None
        return download(
            f"uncertainty {session.procedure.key} {session.pk}", "pdf", content, "application/pdf"
        )
