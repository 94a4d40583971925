"""What a session holds about its customer. It is never printed for another, as after a change of owner."""

from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from instruments.models import Customer, Session, Visit
from labcal.core.audit import Values

FIELDS = ("site", "remarks", "due_on")


@dataclass(frozen=True)
class Particulars:
    """As the certificate prints them."""

    site: str
    remarks: str
    due_on: date | None
    visit: Visit | None


def note_entries(session: Session, before: Values) -> None:
    """Record for whom each field that has changed was entered. The caller saves."""
    changed = [name for name in FIELDS if getattr(session, name) != before[name]]
    session.entered_for = {**session.entered_for, **dict.fromkeys(changed, session.customer_id)}


def withheld(session: Session) -> list[str]:
    """The fields that were filled for another customer, and "visit" if the visit is another's."""
    addressee = session.customer_id
    entered = {name: session.entered_for.get(name, addressee) for name in FIELDS if getattr(session, name)}
    names = [name for name, pk in entered.items() if not Customer.are_one(pk, addressee)]
    return names + ["visit"] * bool(session.visit and session.visit.customer_id != addressee)


def particulars(session: Session) -> Particulars:
    names = withheld(session)
    return Particulars(
        # An empty site would state that the work was done in the laboratory.
        site=_("outside the laboratory") if "site" in names else session.site,
        remarks="" if "remarks" in names else session.remarks,
        due_on=None if "due_on" in names else session.due_on,
        visit=None if "visit" in names else session.visit,
    )
