"""Writes to a session and its points."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from budgets.assembly.instrument import nominal_values
from budgets.fields import refusal_beside
from budgets.models import Procedure
from budgets.procedure_versions import why_not_use
from instruments.models import Instrument, Point, Session, SessionNote
from instruments.sessions.calculation import ranges_of, refresh
from instruments.sessions.in_visit import place_in_visit
from instruments.sessions.particulars import note_entries
from labcal.core import audit
from labcal.core.files import store_file
from labcal.core.languages import in_english
from labcal.core.models import Lab, User
from labcal.core.permissions import require_recorder

DETAILS = [
    "performed_on",
    "site",
    "temperature_start",
    "humidity_start",
    "temperature_end",
    "humidity_end",
    "repaired",
    "due_on",
    "annex",
    "remarks",
]
LONGEST_AMENDMENT_REASON = 1000
ABSOLUTE_ZERO = Decimal("-273.15")  # °C
Standards = Mapping[str, Instrument | None]


def why_closed(session: Session) -> str:
    """Empty while it is open."""
    return {
        Session.State.SUBMITTED: _("This session is submitted, so it cannot be changed."),
        Session.State.APPROVED: _("This session is approved, so it cannot be changed."),
        Session.State.CANCELLED: _("This session is cancelled, so it cannot be changed."),
    }.get(Session.State(session.state), "")


def held_open(actor: User, session: Session) -> Session:
    """The session, locked for a change; refused once it is frozen."""
    require_recorder(actor)
    session = audit.locked(session)
    if not session.is_open:
        raise ValidationError(why_closed(session))
    return session


def written_reason(reason: str, field: str = "reason") -> str:
    if not reason.strip():
        raise ValidationError({field: _("Give the reason.")})
    return reason.strip()


@in_english()
def _state(session: Session) -> audit.Values:
    roles = {use.role: f"{use.standard} (#{use.standard_id})" for use in session.roles.all()}
    return {
        **audit.stored_values(session),
        **{f"role {role}": roles.get(role) for role in session.procedure.file.roles},
        "amendment_reason": session.amendment_reason,
    }


def impossible_conditions(session: Session) -> dict[str, str]:
    """By field. Conditions that are merely outside the method's limits are deviations."""
    faults = {}
    for name in ("humidity_start", "humidity_end"):
        if (text := getattr(session, name)) and not 0 <= Decimal(text) <= 100:
            fault = _("The relative humidity must lie between 0 and 100 %%RH, and %(value)s does not.")
            faults[name] = fault % {"value": text}
    for name in ("temperature_start", "temperature_end"):
        if (text := getattr(session, name)) and Decimal(text) <= ABSOLUTE_ZERO:
            faults[name] = _("A temperature of %(value)s °C is not above absolute zero.") % {"value": text}
    return faults


def _fill_reason(session: Session, reason: str) -> None:
    if session.amends_id and reason != session.amendment_reason:
        audit.assign(session, {"amendment_reason": written_reason(reason, "amendment_reason")})
        if len(session.amendment_reason) > LONGEST_AMENDMENT_REASON:
            fault = _("The reason can have at most %(most)d characters.") % {"most": LONGEST_AMENDMENT_REASON}
            raise ValidationError({"amendment_reason": fault})


def _fill(session: Session, values: audit.Values, standards: Standards) -> None:
    before = {name: getattr(session, name) for name in DETAILS}
    audit.assign(session, {name: values[name] for name in DETAILS if name in values})
    note_entries(session, before)
    _fill_reason(session, values.get("amendment_reason", session.amendment_reason))
    if faults := impossible_conditions(session):
        raise ValidationError(faults)
    if session.performed_on > Lab.objects.get().today():
        raise ValidationError({"performed_on": _("The date of the work cannot lie in the future.")})
    if session.due_on and session.due_on <= session.performed_on:
        raise ValidationError({"due_on": _("The next calibration must come after this one.")})
    place_in_visit(session, is_redated=session.performed_on != before["performed_on"])
    session.save()
    for role, standard in standards.items():
        fault = ""
        if role not in session.procedure.file.roles:
            fault = _("The procedure has no such role.")
        elif standard and not standard.is_standard:
            fault = _("%(name)s is not one of the laboratory's standards.") % {"name": standard}
        elif standard and standard.pk == session.instrument_id:
            fault = _("An instrument cannot be the standard for its own calibration.")
        if fault:
            raise ValidationError({f"standards.{role}": fault})
        session.roles.filter(role=role).delete()
        if standard:
            session.roles.create(role=role, standard=standard)


@transaction.atomic
def open_session(
    *,
    actor: User,
    instrument: Instrument,
    procedure: Procedure,
    values: audit.Values,
    standards: Standards,
    points: Mapping[str, Sequence[str]] | None = None,
) -> Session:
    """`points` replaces the procedure's nominal values, for the items that it names."""
    require_recorder(actor)
    if why := why_not_use(procedure):
        raise ValidationError({"procedure": why})
    # A receipt or a return that is being recorded at this moment finishes first.
    instrument = audit.locked(instrument)
    instrument.require_not_void("instrument")
    session = Session(
        instrument=instrument, procedure=procedure, operator=actor, performed_on=Lab.objects.get().today()
    )
    _fill(session, values, standards)
    with refusal_beside("instrument"):
        Point.objects.bulk_create(
            Point(session=session, item=item.key, nominal=nominal)
            for item in procedure.file.items
            for nominal in (points or {}).get(item.key) or nominal_values(item, ranges_of(instrument))
        )
    audit.log_difference(actor, session, {}, _state(session))
    refresh(session)
    return session


@transaction.atomic
def update_session(*, actor: User, session: Session, values: audit.Values, standards: Standards) -> Session:
    """`values` holds any of `DETAILS`, and for an amendment its `amendment_reason`."""
    session = held_open(actor, session)
    before = _state(session)
    _fill(session, values, standards)
    audit.log_difference(actor, session, before, _state(session))
    refresh(session)
    return session


@transaction.atomic
def cancel_session(*, actor: User, session: Session, reason: str) -> Session:
    session = held_open(actor, session)
    move(actor, session, Session.State.CANCELLED, written_reason(reason))
    return session


MOVES: dict[str, str] = {
    Session.State.SUBMITTED: gettext_noop("submitted"),
    Session.State.RETURNED: gettext_noop("returned"),
    Session.State.APPROVED: gettext_noop("approved"),
    Session.State.CANCELLED: gettext_noop("cancelled"),
}


def move(actor: User, session: Session, state: str, reason: str = "") -> None:
    """Change the state of a held session."""
    before, session.state = session.state, state
    session.save(update_fields=["state"])
    audit.log(
        actor,
        MOVES[state],
        session,
        before={"state": before},
        after={"state": state},
        reason=reason,
    )


def held_point(session: Session, point: Point) -> Point:
    """As it is now that its session is held."""
    if (found := session.points.filter(pk=point.pk).first()) is None:
        raise ValidationError(_("This point has been removed."))
    return found


def require_own_nominal(point: Point) -> None:
    others = point.session.points.filter(item=point.item, as_left=point.as_left).exclude(pk=point.pk)
    if Decimal(point.nominal) in map(Decimal, others.values_list("nominal", flat=True)):
        raise ValidationError({"nominal": _("The session already has this point.")})


@transaction.atomic
def add_point(*, actor: User, session: Session, item: str, nominal: str) -> Point:
    session = held_open(actor, session)
    if item not in (known.key for known in session.procedure.file.items):
        raise ValidationError({"item": _("The procedure has no such item.")})
    as_left = session.points.filter(item=item, as_left=True).exists()
    point = audit.assign(Point(session=session, item=item, as_left=as_left), {"nominal": nominal})
    require_own_nominal(point)
    point.save()
    audit.log(actor, gettext_noop("point added"), session, after={"point": point})
    return refresh(session).points[point.pk]


@transaction.atomic
def skip_point(*, actor: User, point: Point, reason: str) -> None:
    """Its readings stay. Use `resume_point` to measure it after all."""
    _set_skipped(actor, point, written_reason(reason), gettext_noop("point skipped"))


@transaction.atomic
def resume_point(*, actor: User, point: Point) -> None:
    _set_skipped(actor, point, "", gettext_noop("point resumed"))


def _set_skipped(actor: User, point: Point, reason: str, action: str) -> None:
    session = held_open(actor, point.session)
    _store_skipped(actor, session, [held_point(session, point)], reason, action)
    refresh(session)


def skip_empty_points(actor: User, session: Session, reason: str) -> int:
    """Skips each point of a held session that has no reading, and counts them. The caller must `refresh`."""
    empty = list(session.points.filter(skipped_because="").exclude(readings__text__gt=""))
    _store_skipped(actor, session, empty, written_reason(reason), gettext_noop("point skipped"))
    return len(empty)


def _store_skipped(actor: User, session: Session, points: Sequence[Point], reason: str, action: str) -> None:
    for point in points:
        audit.assign(point, {"skipped_because": reason})
    Point.objects.bulk_update(points, ["skipped_because"], batch_size=200)
    for point in points:
        audit.log(actor, action, session, after={"point": point}, reason=reason)


@transaction.atomic
def set_unfitted(*, actor: User, point: Point, reason: str | None) -> None:
    """With a reason the point stays out of the fit, and keeps its budget; with None it is fitted again."""
    session = held_open(actor, point.session)
    if not point.definition.fit:
        raise ValidationError(_("This item has no fit."))
    reason = "" if reason is None else written_reason(reason)
    point = audit.assign(held_point(session, point), {"unfitted_because": reason})
    point.save()
    action = gettext_noop("point left out of the fit") if reason else gettext_noop("point fitted again")
    audit.log(actor, action, session, after={"point": point}, reason=reason)
    refresh(session)


@transaction.atomic
def add_note(
    *, actor: User, session: Session, text: str, photograph: tuple[str, bytes] | None = None
) -> SessionNote:
    """`photograph` is a file's name and content."""
    session = held_open(actor, session)
    if not (text.strip() or photograph):
        raise ValidationError({"text": _("Write a note, or choose a photograph.")})
    note = audit.assign(SessionNote(session=session, by=actor), {"text": text.strip()})
    if photograph:
        note.photograph = store_file(actor=actor, name=photograph[0], content=photograph[1])
        if not note.photograph.is_image:
            raise ValidationError({"photograph": _("A photograph must be a JPEG or a PNG.")})
    note.save()
    after = {"note": note.text, **({"photograph": note.photograph.sha256} if note.photograph else {})}
    audit.log(actor, gettext_noop("note added"), session, after=after)
    return note
