"""Who may approve a session."""

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from budgets.authorisations import Duty, unauthorised
from instruments.models import Session
from labcal.core import audit
from labcal.core.models import Lab, User

# Whatever else the audit trail records of a session counts as a part in its result.
SHAPES_NOTHING = ["returned", "commented", "approved", "note added", "gave a wrong password to approve"]


def _authors_in_trail(session: Session) -> set[int]:
    entries = audit.history(session).exclude(action__in=SHAPES_NOTHING).exclude(actor=None).order_by()
    if session.amends_id:
        entries = entries.exclude(action="added")  # the copy changes nothing
    found = set(entries.exclude(action="changed").values_list("actor_id", flat=True).distinct())
    # A receipt that is recorded after the work began takes the session in, and is another record's edit.
    changes = entries.filter(action="changed").values_list("actor_id", "after")
    return found | {actor for actor, after in changes if set(after) != {"visit"}}


def authors(session: Session) -> QuerySet[User]:
    """Everyone who shaped the result: of this session, or of one that it amends, whose copy it is."""
    found = _authors_in_trail(session)
    while session.amends:
        session = session.amends.session
        found |= _authors_in_trail(session)
    return User.objects.filter(pk__in=found).order_by("name")


def why_not_approve(actor: User, session: Session) -> str:
    """What stands in this person's way; empty if nothing does."""
    if not actor.may_review:
        return _("Only a reviewer or a manager can approve a session.")
    if unauthorised([actor], session.procedure, Duty.APPROVE):
        return _("You are not authorised to approve sessions of this procedure. A manager can change that.")
    if Lab.objects.get().one_person:
        return ""
    if session.contributors().contains(actor):
        return _("You entered or changed readings in this session, so someone else must approve it.")
    if authors(session).contains(actor):
        return _("You opened, changed or submitted this session, so someone else must approve it.")
    return ""
