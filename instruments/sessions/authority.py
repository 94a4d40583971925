"""Whether those who did a session's work were authorised when they did it."""

import re
from collections.abc import Iterator
from datetime import datetime, time, timedelta

from django.db.models import Max
from django.utils.translation import gettext as _

from budgets.authorisations import Duty, named_for
from budgets.models import Procedure
from instruments.models import ReadingChange, Session
from instruments.sessions.findings import Finding, Level
from labcal.core import audit
from labcal.core.models import AuditEntry, Lab, User

LOGGED_AS = f"may {Duty.PERFORM}"


class Performers:
    """The ids of those who were named to perform a procedure, at any time. Nobody named means everybody."""

    def __init__(self, procedure: Procedure) -> None:
        self.now = {person.pk for person in named_for(procedure, Duty.PERFORM)}
        entries = AuditEntry.objects.filter(
            record_type=procedure._meta.label_lower,
            record_id__in=Procedure.with_removed.filter(key=procedure.key).values("pk"),
            search_text__holds=LOGGED_AS,
        )
        # Each earlier list, with the moment at which it was replaced.
        self.earlier = [
            (entry.at, {int(re.findall(r"#(\d+)", name)[-1]) for name in entry.before[LOGGED_AS]})
            for entry in entries.order_by("id")
            if LOGGED_AS in entry.before
        ]

    def at(self, moment: datetime) -> set[int]:
        return next((named for until, named in self.earlier if moment < until), self.now)

    def between(self, start: datetime, end: datetime) -> list[set[int]]:
        return [self.at(start), *(self.at(until) for until, _named in self.earlier if start < until < end)]


def _allows(named: set[int], person: User) -> bool:
    return not named or person.pk in named


def _last_entries(session: Session) -> dict[User, datetime]:
    """When each did their last part. Beginning an amendment is no part of the measurement."""
    changes = ReadingChange.objects.filter(reading__point__session=session).order_by()
    moments = dict(changes.values_list("by").annotate(last=Max("at")))
    if not session.amends_id and (opened := audit.history(session).last()):
        moments.setdefault(session.operator_id, opened.at)
    return {person: moments[person.pk] for person in User.objects.filter(pk__in=moments).order_by("name")}


def authority_findings(session: Session) -> Iterator[Finding]:
    """An authorisation that was taken away later does not undo the work that it covered."""
    procedure = session.procedure
    if not procedure.is_approved:
        yield Finding(Level.BLOCKS, _("%(procedure)s is not approved.") % {"procedure": procedure})
    performers = Performers(procedure)
    if not (performers.now or performers.earlier):
        return
    start = datetime.combine(session.performed_on, time(), Lab.objects.get().now().tzinfo)
    end = start + timedelta(days=1)
    that_day = performers.between(start, end)
    for person, entered in _last_entries(session).items():
        # Dating the work before there was any list authorises nobody.
        entered_late = entered >= end and any(person.pk in named for named in that_day)
        if not (entered_late or _allows(performers.at(entered), person) or _allows(performers.now, person)):
            text = _("%(person)s is not authorised to perform this procedure. A manager can change that.")
            yield Finding(Level.BLOCKS, text % {"person": person})
        elif not session.amends_id and not any(_allows(named, person) for named in that_day):
            text = _("%(person)s was not authorised to perform this procedure on the date of calibration.")
            yield Finding(Level.ACKNOWLEDGE, text % {"person": person}, f"unauthorised:{person.pk}")


def authority_faults(session: Session) -> list[str]:
    return [each.text for each in authority_findings(session) if each.level == Level.BLOCKS]
