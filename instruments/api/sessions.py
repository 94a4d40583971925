"""Sessions over the API. Approval is not here: it stays with a signed-in person."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import parsers, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from instruments.api.filters import SessionApiFilters
from instruments.api.readings import ReadingActions
from instruments.api.session_records import (
    NoteSerializer,
    SessionCheck,
    SessionSerializer,
    SessionSummarySerializer,
    as_check,
)
from instruments.conformity.services import set_conformity
from instruments.models import Point, Session
from instruments.sessions import added_points, copying
from instruments.sessions import services as sessions
from instruments.sessions.monte_carlo import simulate
from instruments.sessions.services import add_note
from instruments.sessions.submission import submit_session
from instruments.sessions.worksheet import worksheet
from labcal.core.api.fields import Id, ReasonSerializer, Shaped, StrictKeys, Upload
from labcal.core.api.files import name_and_content
from labcal.core.api.ignored import note_ignored_key
from labcal.core.api.parsing import ExactJSONParser
from labcal.core.api.views import WritableViewSet, actor_of, id_in_path, valid
from labcal.core.http.rate_limits import EvaluationThrottle
from labcal.core.models import User


class ItemSerializer(StrictKeys):
    item = serializers.CharField()


class NewPointSerializer(ItemSerializer):
    nominal = serializers.CharField()


class NominalSerializer(StrictKeys):
    nominal = serializers.CharField()


class SkipSerializer(StrictKeys):
    point = Id()
    reason = serializers.CharField(allow_null=True, help_text="null takes the point back in.")


class NewNoteSerializer(StrictKeys):
    text = serializers.CharField(default="", allow_blank=True, max_length=5000)
    photograph = Upload(required=False, help_text="A JPEG or a PNG, sent as multipart/form-data.")


class SubmitSerializer(StrictKeys):
    reasons = serializers.DictField(
        child=serializers.CharField(max_length=500), required=False, help_text="By each deviation's key."
    )
    skip_empty_because = serializers.CharField(required=False, max_length=500)


class SimulatedSerializer(serializers.Serializer[Any]):
    agreeing = serializers.IntegerField()
    not_run = serializers.IntegerField()
    findings = Shaped(list[SessionCheck])


class SessionViewSet(ReadingActions, WritableViewSet):
    queryset = Session.objects.all()
    filterset_class = SessionApiFilters

    def get_serializer_class(self) -> type[serializers.BaseSerializer[Session]]:
        return SessionSummarySerializer if self.action == "list" else SessionSerializer

    @transaction.atomic
    def write(self, actor: User, values: dict[str, Any], record: Any) -> Session:
        statement = values.pop("conformity", None)
        session = self._write_details(actor, values, record)
        if "amendment_reason" in values and not session.amends_id:
            note_ignored_key("amendment_reason", values["amendment_reason"])
        if statement is None:
            return session
        return set_conformity(actor=actor, session=session, statement=statement)

    def _write_details(self, actor: User, values: dict[str, Any], record: Any) -> Session:
        standards = values.pop("standards", {})
        fixed = {name: values.pop(name) for name in ("instrument", "procedure") if name in values}
        if record is None:
            return sessions.open_session(actor=actor, values=values, standards=standards, **fixed)
        for name in fixed:
            if fixed[name] != getattr(record, name):
                raise ValidationError({name: _("A session keeps the one that it began with.")})
        return sessions.update_session(actor=actor, session=record, values=values, standards=standards)

    def _point_and_reason(self) -> tuple[Point, str | None]:
        values = valid(SkipSerializer(data=self.request.data))
        return get_object_or_404(Point, session=self.get_object(), pk=values["point"]), values["reason"]

    @extend_schema(request=NewPointSerializer)
    @action(detail=True, methods=["post"])
    def points(self, request: Request, pk: str) -> Response:
        """Adds a point."""
        values = valid(NewPointSerializer(data=request.data))
        sessions.add_point(actor=actor_of(request), session=self.get_object(), **values)
        return self.as_it_now_is()

    @extend_schema(parameters=[id_in_path("point")], request=NominalSerializer)
    @action(detail=True, methods=["patch"], url_path="points/(?P<point>[0-9]{1,18})")
    def point(self, request: Request, pk: str, point: str) -> Response:
        """Corrects the nominal value of an added point. Its readings stay."""
        found = get_object_or_404(Point, session=self.get_object(), pk=point)
        values = valid(NominalSerializer(data=request.data))
        added_points.correct_nominal(actor=actor_of(request), point=found, **values)
        return self.as_it_now_is()

    @extend_schema(parameters=[id_in_path("point")], responses={204: None})
    @point.mapping.delete
    def remove_point(self, request: Request, pk: str, point: str) -> Response:
        """Removes an added point that has no readings."""
        found = get_object_or_404(Point, session=self.get_object(), pk=point)
        added_points.remove_point(actor=actor_of(request), point=found)
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(request=SkipSerializer)
    @action(detail=True, methods=["post"])
    def skip(self, request: Request, pk: str) -> Response:
        """Skips a point. Its readings stay."""
        point, reason = self._point_and_reason()
        if reason is None:
            sessions.resume_point(actor=actor_of(request), point=point)
        else:
            sessions.skip_point(actor=actor_of(request), point=point, reason=reason)
        return self.as_it_now_is()

    @extend_schema(request=SkipSerializer)
    @action(detail=True, methods=["post"], url_path="leave-out-of-fit")
    def leave_out_of_fit(self, request: Request, pk: str) -> Response:
        """The point stays out of the curve's fit, and keeps its budget."""
        point, reason = self._point_and_reason()
        sessions.set_unfitted(actor=actor_of(request), point=point, reason=reason)
        return self.as_it_now_is()

    @extend_schema(request=ItemSerializer)
    @action(detail=True, methods=["post"], url_path="as-left")
    def as_left(self, request: Request, pk: str) -> Response:
        """What was measured so far becomes "as found", and the item's points are listed again."""
        values = valid(ItemSerializer(data=request.data))
        copying.measure_as_left(actor=actor_of(request), session=self.get_object(), **values)
        return self.as_it_now_is()

    @extend_schema(request=ItemSerializer)
    @action(detail=True, methods=["post"], url_path="as-left/remove")
    def remove_as_left(self, request: Request, pk: str) -> Response:
        """Removes the item's as-left points, if none of them has a reading."""
        values = valid(ItemSerializer(data=request.data))
        added_points.remove_as_left(actor=actor_of(request), session=self.get_object(), **values)
        return self.as_it_now_is()

    @extend_schema(request=None, responses={201: SessionSerializer})
    @action(detail=True, methods=["post"])
    def again(self, request: Request, pk: str) -> Response:
        """Opens a new session today, with this one's standards, site, added points and limits."""
        opened = copying.calibrate_again(actor=actor_of(request), like=self.get_object())
        return Response(SessionSerializer(opened).data, status.HTTP_201_CREATED)

    @extend_schema(request=NewNoteSerializer, responses={201: NoteSerializer})
    @action(detail=True, methods=["post"], parser_classes=[ExactJSONParser, parsers.MultiPartParser])
    def notes(self, request: Request, pk: str) -> Response:
        """Adds a note or a photograph. The reviewer sees it, and the certificate does not print it."""
        values = valid(NewNoteSerializer(data=request.data))
        photograph = name_and_content(values["photograph"]) if "photograph" in values else None
        note = add_note(
            actor=actor_of(request), session=self.get_object(), text=values["text"], photograph=photograph
        )
        return Response(NoteSerializer(note).data, status.HTTP_201_CREATED)

    @extend_schema(responses=SimulatedSerializer)
    @action(detail=True, url_path="monte-carlo", throttle_classes=[EvaluationThrottle])
    def monte_carlo(self, request: Request, pk: str) -> Response:
        """The points whose ±U disagrees with their Monte Carlo interval."""
        session = self.get_object()
        run = simulate(session, worksheet(session).tables)
        return Response(
            SimulatedSerializer({**vars(run), "findings": list(map(as_check, run.findings))}).data
        )

    @extend_schema(request=SubmitSerializer)
    @action(detail=True, methods=["post"])
    def submit(self, request: Request, pk: str) -> Response:
        """Freezes the session for review."""
        values = valid(SubmitSerializer(data=request.data))
        submit_session(actor=actor_of(request), session=self.get_object(), **values)
        return self.as_it_now_is()

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: str) -> Response:
        """Its readings stay on record, but it can never be changed or submitted again."""
        values = valid(ReasonSerializer(data=request.data))
        sessions.cancel_session(actor=actor_of(request), session=self.get_object(), **values)
        return self.as_it_now_is()
