"""What the page of an instrument or a standard shows of its past, and of what comes next."""

from django.utils import timezone

from instruments.equipment.due_dates import due_state
from instruments.equipment.visits import staged
from instruments.intervals.display import shown
from instruments.intervals.loading import histories, proposal_for
from instruments.models import Instrument, Session, Visit
from instruments.sessions.copying import last_session

RECENT_SESSIONS, RECENT_VISITS = 50, 10


def _next_action(
    instrument: Instrument, visit: Visit | None, last: Session | None, begun: Session | None
) -> str:
    if visit and visit.stage == Visit.Stage.READY:
        return "return"
    if begun:
        return "continue" if begun.is_open else "review"
    if visit and visit.stage == Visit.Stage.IN_WORK:
        return "return"  # only the signing is left
    if instrument.status == Instrument.Status.RETIRED:
        return "return" if visit else ""
    is_sent_in = instrument.customer_id and not (last and last.site)
    return "receive" if is_sent_in and not visit else "calibrate"


def overview(instrument: Instrument) -> dict[str, object]:
    own = instrument.sessions.order_by("-performed_on", "-id")
    sessions = list(
        own.select_related("procedure").prefetch_related("certificates__ending")[: RECENT_SESSIONS + 1]
    )
    visits = list(staged(instrument.visits.order_by(*Visit.NEWEST_FIRST))[: RECENT_VISITS + 1])
    visit = next((each for each in visits if not each.returned_on), None)
    unfinished = (each for each in sessions if each.is_open or each.state == Session.State.SUBMITTED)
    begun = min(unfinished, key=lambda session: not session.is_open, default=None)
    last, items = last_session(instrument), histories(instrument)
    return {
        "object": instrument,
        "routes": "instrument",
        "twins": instrument.records().exclude(pk=instrument.pk).exists(),
        "sessions": sessions[:RECENT_SESSIONS],
        "more_sessions": len(sessions) > RECENT_SESSIONS,
        "visits": visits[:RECENT_VISITS],
        "more_visits": len(visits) > RECENT_VISITS,
        "visit": visit,
        "last": last,
        "begun": begun,
        "next_action": _next_action(instrument, visit, last, begun),
        "due_state": due_state(instrument, timezone.localdate()),
        "histories": [shown(item) for item in items],
        "proposal": proposal_for(instrument, items),
    }
