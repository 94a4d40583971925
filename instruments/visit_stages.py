"""Where a visit stands. That follows from its sessions, so it is worked out and never stored."""

from django.db.models import Case, OuterRef, Q, QuerySet, Subquery, Value, When
from django.db.models.lookups import IsNull

from instruments.models import Session, Visit


def _has_session(condition: Q) -> IsNull:
    # Not EXISTS, for which PostgreSQL may hash every session there is to fill one page.
    first = Session.objects.filter(condition, visit=OuterRef("pk")).order_by().values("pk")[:1]
    return IsNull(Subquery(first), False)


def staged(visits: QuerySet[Visit]) -> QuerySet[Visit]:
    """Each with its `stage`, its instrument and its customer."""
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
    """Of `staged` visits. The date of return is asked for first, since an index serves that."""
    if stage == Visit.Stage.GONE:
        return visits.filter(returned_on__isnull=False)
    return visits.filter(returned_on=None, **{"stage": stage})


def received_and_waiting() -> QuerySet[Visit]:
    return at_stage(in_the_laboratory(), Visit.Stage.WAITING)


def ready_to_return() -> QuerySet[Visit]:
    return at_stage(in_the_laboratory(), Visit.Stage.READY)
