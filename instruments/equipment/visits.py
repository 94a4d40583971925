"""A visit is an instrument's stay in the laboratory.

The writes receive an instrument, return it, and correct either. The queries give each visit's stage, which
is not stored but follows from its sessions and its return.
"""

from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Case, OuterRef, Q, QuerySet, Subquery, Value, When
from django.db.models.lookups import IsNull
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from instruments.models import Instrument, Session, Visit
from instruments.sessions.calculation import hold_drafts
from instruments.sessions.in_visit import follow_visits
from labcal.core import audit
from labcal.core.models import Lab, User
from labcal.core.permissions import require_recorder

RECEIPT = ["received_on", "order_number", "condition", "accessories"]
RETURN = ["returned_on", "return_condition", "returned_to"]


def _check_days(visit: Visit) -> None:
    today = Lab.objects.get().today()
    for name in ("received_on", "returned_on"):
        if (day := getattr(visit, name)) and day > today:
            raise ValidationError({name: _("The date cannot lie in the future.")})
    if visit.returned_on and visit.returned_on < visit.received_on:
        fault = _("It was received on %(day)s, and cannot be returned before that.")
        raise ValidationError({"returned_on": fault % {"day": visit.received_on}})
    if not visit.returned_on and (visit.return_condition or visit.returned_to):
        raise ValidationError({"returned_on": _("Give the date of the return, or clear its details.")})
    others = visit.instrument.visits.exclude(pk=visit.pk).filter(returned_on__gt=visit.received_on)
    others |= visit.instrument.visits.exclude(pk=visit.pk).filter(returned_on=None)
    if stored := Visit.objects.filter(pk=visit.pk).first():
        # Visits that a merge of two records has made to overlap can still be corrected and ended.
        ends_later = Q(returned_on=None) | Q(returned_on__gt=stored.received_on)
        others = others.exclude(ends_later, received_on__lt=stored.returned_on or date.max)
    if other := (others.filter(received_on__lt=visit.returned_on) if visit.returned_on else others).first():
        fault = _("This overlaps its visit from %(day)s.") % {"day": other.received_on}
        raise ValidationError(
            {"received_on" if other.received_on <= visit.received_on else "returned_on": fault}
        )


def _check_sessions(visit: Visit, was_over: bool) -> None:
    """A visit that is over lets go of open sessions: a wrong date may have taken in other work."""
    bound = visit.sessions.exclude(state=Session.State.CANCELLED)
    for session in bound.exclude(state__in=Session.OPEN) if was_over else bound:
        if not visit.covers(session.performed_on):
            fault = _("%(session)s belongs to this visit, and its work was done on %(day)s.")
            field = "received_on" if session.performed_on < visit.received_on else "returned_on"
            raise ValidationError({field: fault % {"session": session, "day": session.performed_on}})


def _save(actor: User, visit: Visit, values: audit.Values, names: list[str]) -> Visit:
    """Call it with the instrument held."""
    drafts, was_over = hold_drafts(visit.instrument), visit.returned_on is not None
    _check_days(audit.assign(visit, {name: values[name] for name in names if name in values}))
    visit.save()
    _check_sessions(visit, was_over)
    for session in drafts:
        if session.instrument_id == visit.instrument_id:
            follow_visits(actor, session)
    return visit


def why_not_receive(instrument: Instrument) -> str:
    if here := instrument.visits.filter(returned_on=None).first():
        fault = _("It has been in the laboratory since %(day)s. Record its return first.")
        return fault % {"day": here.received_on}
    return instrument.why_void()


def why_not_return(visit: Visit) -> str:
    return _("It was returned already, on %(day)s.") % {"day": visit.returned_on} if visit.returned_on else ""


def _held(actor: User, visit: Visit) -> Visit:
    require_recorder(actor)
    audit.locked(visit.instrument)
    return Visit.objects.get(pk=visit.pk)


def _log(actor: User, action: str, visit: Visit, names: list[str]) -> None:
    filled = {name: getattr(visit, name) for name in names if getattr(visit, name)}
    audit.log(actor, action, visit, after=filled)
    audit.log(actor, action, visit.instrument, after={"visit": visit.pk, **filled})


@transaction.atomic
def receive_instrument(*, actor: User, instrument: Instrument, values: audit.Values) -> Visit:
    """Today, unless `values` has `received_on`."""
    require_recorder(actor)
    instrument = audit.locked(instrument)
    if why := why_not_receive(instrument):
        raise ValidationError(why)
    visit = Visit(instrument=instrument, customer=instrument.customer, received_on=Lab.objects.get().today())
    _save(actor, visit, values, RECEIPT)
    _log(actor, gettext_noop("received"), visit, RECEIPT)
    return visit


@transaction.atomic
def return_instrument(*, actor: User, visit: Visit, values: audit.Values) -> Visit:
    """Today, unless `values` has `returned_on`. Its certificate may follow later."""
    visit = _held(actor, visit)
    if why := why_not_return(visit):
        raise ValidationError(why)
    day = values.get("returned_on") or Lab.objects.get().today()
    _save(actor, visit, {**values, "returned_on": day}, RETURN)
    _log(actor, gettext_noop("returned to its owner"), visit, RETURN)
    return visit


@transaction.atomic
def correct_visit(*, actor: User, visit: Visit, values: audit.Values) -> Visit:
    """What was submitted stays as it was frozen. Clearing the return opens the visit again.

    Its `customer` can be put right, where the instrument was received under the wrong owner.
    """
    visit = _held(actor, visit)
    customer = values.get("customer", visit.customer)
    if customer not in (visit.customer, visit.instrument.customer):
        fault = _("A visit belongs to the customer that it began with, or to the instrument's owner.")
        raise ValidationError({"customer": fault})
    before = audit.stored_values(visit)
    _save(actor, visit, values, ["customer", *RECEIPT, *RETURN])
    audit.log_difference(actor, visit, before, audit.stored_values(visit))
    return visit


def _has_session(condition: Q) -> IsNull:
    # Not EXISTS, for which PostgreSQL may hash every session there is to fill one page.
    first = Session.objects.filter(condition, visit=OuterRef("pk")).order_by().values("pk")[:1]
    return IsNull(Subquery(first), False)


def staged(visits: QuerySet[Visit]) -> QuerySet[Visit]:
    """The visits annotated with `stage`, and with their instruments and customers loaded."""
    unfinished = Q(state__in=[*Session.OPEN, Session.State.SUBMITTED]) | Q(certificates__status="pending")
    certified = Q(certificates__status="issued", certificates__ending__isnull=True)
    stage = Case(
        When(returned_on__isnull=False, then=Value(Visit.Stage.GONE.value)),
        When(_has_session(unfinished), then=Value(Visit.Stage.IN_WORK.value)),
        When(_has_session(certified), then=Value(Visit.Stage.READY.value)),
        default=Value(Visit.Stage.WAITING.value),
    )
    return visits.annotate(stage=stage).select_related("instrument", "customer")  # type: ignore[no-redef]


def in_the_laboratory() -> QuerySet[Visit]:
    """The longest here come first."""
    return staged(Visit.objects.filter(returned_on=None)).order_by("received_on", "id")


def at_stage(visits: QuerySet[Visit], stage: str) -> QuerySet[Visit]:
    """Filter the result of `staged` by stage. The date of return is tested too, because it has an index."""
    if stage == Visit.Stage.GONE:
        return visits.filter(returned_on__isnull=False)
    return visits.filter(returned_on=None, **{"stage": stage})


def received_and_waiting() -> QuerySet[Visit]:
    return at_stage(in_the_laboratory(), Visit.Stage.WAITING)


def ready_to_return() -> QuerySet[Visit]:
    return at_stage(in_the_laboratory(), Visit.Stage.READY)
