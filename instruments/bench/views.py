"""A session's page: its results, the readings of one point, and that point's budget."""

from collections.abc import Mapping
from itertools import pairwise

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from instruments.bench.fragments import point_context
from instruments.bench.grid import build_grid, overtaken, posted_entries
from instruments.models import Point, Reading, Session
from instruments.sessions import added_points, readings
from instruments.sessions import services as sessions
from instruments.sessions.worksheet import Worksheet, worksheet
from labcal.core.forms import SignedIn, id_in, refusal_as_message, turn_back
from labcal.core.permissions import require_recorder

MOST_WARNINGS = 10


def _current_point(session: Session, sheet: Worksheet, wanted: int) -> Point:
    """The point asked for; else the first with readings, or simply the first."""
    points = sheet.points()
    if wanted not in points:
        begun = (pk for pk, (_table, point) in points.items() if point.readings and not point.skipped_because)
        wanted = next(begun, next(iter(points)))
    return session.points.get(pk=wanted)


def _point_after(session: Session, point: Point) -> Point | None:
    return next((later for earlier, later in pairwise(session.points.all()) if earlier == point), None)


def _page(
    request: SignedIn, session: Session, refused: Mapping[readings.Cell, tuple[str, str]]
) -> HttpResponse:
    sheet = worksheet(session)
    point = _current_point(session, sheet, id_in(request.GET, "point"))
    context = point_context(request.user, session, sheet, point)
    context |= {
        "copy": sheet.frozen,
        "next_point": _point_after(session, point),
        "grid": build_grid(point, refused, context["hints"], context["flags"]),
        "refused": refused,
        "counted": point.readings.exclude(text="").filter(left_out_because="").order_by("column", "row"),
        "submission": session.submissions.last(),
        "is_added": context["editable"] and added_points.is_added(point),
    }
    return render(request, "instruments/session.html", context)


@never_cache  # Back must not bring up the grid as it was before its cells were saved.
def session(request: SignedIn, pk: int) -> HttpResponse:
    found = get_object_or_404(Session.objects.select_related("procedure", "instrument"), pk=pk)
    if request.method != "POST":
        return _page(request, found, {})
    require_recorder(request.user)
    point = get_object_or_404(Point.with_removed, session=found, pk=id_in(request.GET, "point"))
    entries = posted_entries(point, request.POST)
    if point.removed_at:
        fault = _("%(point)s has been removed, so these readings were not saved: %(readings)s.")
        typed = "; ".join(f"{each.column} [{each.row}] {each.text}" for each in entries) or "—"
        return turn_back(request, fault % {"point": point, "readings": typed}, found)
    try:
        faults = readings.save_readings(actor=request.user, session=found, entries=entries)
    except ValidationError as refusal:
        # Submitted by someone else meanwhile: what was typed stays on screen.
        faults = {entry.cell: " ".join(refusal.messages) for entry in entries}
    warnings = overtaken(point, request.POST)
    for warning in warnings[:MOST_WARNINGS]:
        messages.warning(request, warning)
    if len(warnings) > MOST_WARNINGS:
        messages.warning(request, _("Other cells were changed too. Check each reading at this point."))
    if faults:
        found.refresh_from_db()
        return _page(
            request,
            found,
            {entry.cell: (entry.text, faults[entry.cell]) for entry in entries if entry.cell in faults},
        )
    if warnings:
        return redirect(point)
    messages.success(request, _("The readings at %(point)s are saved.") % {"point": point})
    following = _point_after(found, point) if "next" in request.POST else None
    return redirect(following or point)


@require_POST
def add_point(request: SignedIn, pk: int) -> HttpResponse:
    found = get_object_or_404(Session, pk=pk)
    with refusal_as_message(request):
        typed = {name: request.POST.get(name, "") for name in ("item", "nominal")}
        return redirect(sessions.add_point(actor=request.user, session=found, **typed))
    return redirect(found)


@require_POST
def correct_point(request: SignedIn, pk: int) -> HttpResponse:
    point = get_object_or_404(Point.with_removed, pk=pk)
    with refusal_as_message(request):
        added_points.correct_nominal(actor=request.user, point=point, nominal=request.POST.get("nominal", ""))
    return redirect(point)


@require_POST
def remove_point(request: SignedIn, pk: int) -> HttpResponse:
    point = get_object_or_404(Point.with_removed, pk=pk)
    with refusal_as_message(request):
        added_points.remove_point(actor=request.user, point=point)
        messages.success(request, _("The point is removed."))
        return redirect(point.session)
    return redirect(point)


@require_POST
def skip_point(request: SignedIn, pk: int) -> HttpResponse:
    require_recorder(request.user)
    point = get_object_or_404(Point.with_removed, pk=pk)
    with refusal_as_message(request):
        if "resume" in request.POST:
            sessions.resume_point(actor=request.user, point=point)
        else:
            sessions.skip_point(actor=request.user, point=point, reason=request.POST.get("reason", ""))
    return redirect(point)


@require_POST
def leave_out(request: SignedIn, pk: int) -> HttpResponse:
    require_recorder(request.user)
    reading = get_object_or_404(Reading, point=pk, pk=id_in(request.POST, "reading"))
    with refusal_as_message(request):
        if "count" in request.POST:
            readings.count_again(actor=request.user, reading=reading)
        else:
            reason, was = request.POST.get("reason", ""), request.POST.get(f"was:{reading.pk}")
            readings.leave_out(actor=request.user, reading=reading, reason=reason, was=was)
    return redirect(reading.point)


@require_POST
def leave_out_of_fit(request: SignedIn, pk: int) -> HttpResponse:
    point = get_object_or_404(Point.with_removed, pk=pk)
    with refusal_as_message(request):
        reason = None if "fit" in request.POST else request.POST.get("reason", "")
        sessions.set_unfitted(actor=request.user, point=point, reason=reason)
    return redirect(point)
