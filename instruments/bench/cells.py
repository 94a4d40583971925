"""The routes behind the grid: saving cells as they are typed, and telling one cell's history."""

from dataclasses import asdict
from typing import Annotated

import pydantic
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import HttpResponse, JsonResponse, RawPostDataException
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from budgets.assembly.procedure import MOST_READINGS
from instruments.bench.fragments import following
from instruments.models import Reading, ReadingChange, Session
from instruments.sessions.readings import Entry, Outcome, Written, already_saved, write_readings
from instruments.sessions.worksheet import figures_of, worksheet
from labcal.core.forms import SignedIn, id_in
from labcal.core.models import User
from labcal.core.permissions import require_recorder

MOST_ENTRIES = 500


class SentEntry(pydantic.BaseModel):
    operation: Annotated[str, pydantic.Field(pattern=r"^[A-Za-z0-9_.:-]{1,64}$")]
    point: int
    column: str
    row: int
    text: str
    was: str  # never optional here, or a colleague's reading could be overwritten unseen
    was_left_out: bool | None = None


class Sent(pydantic.BaseModel):
    point: int | None = None  # the point on screen, if any
    user: int | None = None  # who typed the entries
    entries: Annotated[list[SentEntry], pydantic.Field(max_length=MOST_ENTRIES)]


def _write(actor: User, session: Session, entries: list[Entry]) -> Written:
    try:
        return write_readings(actor=actor, session=session, entries=entries)
    except ValidationError as refusal:
        refused = Outcome("refused", fault=" ".join(refusal.messages))
    # An entry may have been saved, and its answer lost, before the session was frozen.
    done = already_saved(actor, entries)
    return Written([done.get((entry.operation, entry.cell), refused) for entry in entries], None)


@require_POST
def save(request: SignedIn, pk: int) -> HttpResponse:
    session = get_object_or_404(Session, pk=pk)
    try:
        sent = Sent.model_validate_json(request.body)
    except (pydantic.ValidationError, RawPostDataException):  # a multipart form has been read already
        require_recorder(request.user)
        return JsonResponse({"fault": _("The entries could not be read.")}, status=400)
    if sent.user not in (None, request.user.pk):
        # Someone else has signed in on this browser, and must not be recorded as having taken the readings.
        return JsonResponse({"fault": _("Someone else is signed in.")}, status=401)
    try:
        written = _write(request.user, session, [Entry(**entry.model_dump()) for entry in sent.entries])
    except PermissionDenied as denial:
        return JsonResponse({"fault": str(denial)}, status=403)
    judged = zip(sent.entries, written.outcomes, strict=True)
    reply: dict[str, object] = {
        "entries": [{"operation": entry.operation, **asdict(outcome)} for entry, outcome in judged]
    }
    if results := written.results:
        if point := results.points.get(sent.point or 0):
            reply |= following(request, results.session, figures_of(results.as_read(point.pk)), point)
    elif point := next((each for each in session.points.all() if each.pk == sent.point), None):
        reply |= following(request, session, worksheet(session), point)
    return JsonResponse(reply)


@require_GET
def history(request: SignedIn, pk: int) -> HttpResponse:
    session = get_object_or_404(Session, pk=pk)
    in_row = Reading.objects.select_related("source__file").filter(
        point__session=session,
        point=id_in(request.GET, "point"),
        row=min(id_in(request.GET, "row"), MOST_READINGS + 1),
    )
    reading = next((each for each in in_row if each.column == request.GET.get("column")), None)
    context = {
        "reading": reading,
        "changes": ReadingChange.objects.for_display().filter(reading=reading) if reading else [],
        "editable": session.is_open and request.user.may_record,
    }
    return render(request, "instruments/bench/history.html", context)
