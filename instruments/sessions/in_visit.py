"""A session belongs to the visit within which it is dated, whichever of the two was entered first."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from instruments.models import Session, Visit
from labcal.core import audit
from labcal.core.models import User


def _visit_of(session: Session) -> Visit | None:
    """Two visits can share a day. It stays in its own, or takes its customer's, or else the later."""
    day = session.performed_on
    visits = session.instrument.visits.filter(received_on__lte=day).exclude(returned_on__lt=day)
    return max(
        visits.order_by(*Visit.NEWEST_FIRST),
        key=lambda visit: (visit.pk == session.visit_id, visit.customer_id == session.customer_id),
        default=None,
    )


def place_in_visit(session: Session, is_redated: bool) -> None:
    """For a session whose details are being saved. An amendment keeps its visit as long as its date."""
    if session.amends_id and not is_redated:
        return
    former, found = session.visit, _visit_of(session)
    if former and not former.returned_on and found is None:
        # The instrument is here, so the receipt is as likely to bear the wrong date.
        fault = _("The instrument was received on %(day)s, after this date. Correct one or the other.")
        raise ValidationError({"performed_on": fault % {"day": former.received_on}})
    session.visit = found


def follow_visits(actor: User, session: Session) -> None:
    """For a held, open session whose instrument's visits have changed."""
    stays = session.amends_id and (session.visit is None or session.visit.covers(session.performed_on))
    if not stays and (found := _visit_of(session)) != session.visit:
        before, session.visit = audit.stored_values(session), found
        session.save(update_fields=["visit"])
        audit.log_difference(actor, session, before, audit.stored_values(session))
