"""The weekly digest of the standards and instruments that fall due."""

from datetime import date, datetime, timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from instruments.equipment.due_dates import instruments_due, standards_due
from instruments.models import Instrument
from labcal.core.models import Lab
from labcal.mail.message import Letter, Stale, link, one_line
from labcal.mail.models import DigestWeek, Kind, Message
from labcal.mail.queueing import queue_for_people, reachable
from labcal.mail.services import forget_old_mail

MONDAY_MORNING = timedelta(hours=7)
MOST_LISTED = 50


def _week(now: datetime) -> date:
    """The date of the latest Monday morning, by the clock on the lab's wall."""
    day = (now - MONDAY_MORNING).date()
    return day - timedelta(days=day.weekday())


def _anything_due(today: date) -> bool:
    return standards_due(today).exists() or instruments_due(today).exists()


def queue_digest() -> None:
    """The first sweep of each week queues the digest, so a server that was off on Monday sends it later."""
    lab = Lab.objects.first() if settings.LABCAL_MAIL_IS_SET else None
    if lab is None:
        return
    monday = _week(lab.now())
    if DigestWeek.objects.filter(monday=monday).exists():
        return
    with transaction.atomic():
        _turn, is_ours = DigestWeek.objects.get_or_create(monday=monday)
        if is_ours and _anything_due(lab.today()):
            people = (person for person in reachable(Kind.DIGEST) if person.may_record)
            queue_for_people(Kind.DIGEST, monday.toordinal(), monday.isoformat(), people)
        forget_old_mail()


def _line(instrument: Instrument, today: date) -> str:
    owner = f" ({instrument.customer})" if instrument.customer else ""
    is_overdue = instrument.due_on is not None and instrument.due_on < today
    words = _("%(day)s, overdue: %(instrument)s") if is_overdue else _("%(day)s: %(instrument)s")
    return one_line(words % {"day": instrument.due_on, "instrument": f"{instrument}{owner}"})


def _section(heading: str, due: QuerySet[Instrument], route: str, lab: Lab) -> list[str]:
    count, today = due.count(), lab.today()
    if not count:
        return []
    lines = [_line(instrument, today) for instrument in due[:MOST_LISTED]]
    if count > MOST_LISTED:
        lines.append(_("Not listed here: %(count)d.") % {"count": count - MOST_LISTED})
    return [heading % {"count": count}, "\n".join(lines), link(lab, reverse(route) + "?due=soon&sort=due_on")]


def digest(message: Message, lab: Lab) -> Letter:
    today = lab.today()
    if message.record_id < _week(lab.now()).toordinal():
        raise Stale(gettext_lazy("Its week is over."))
    if not (message.person and message.person.may_record):
        raise Stale(gettext_lazy("The person's role no longer gets the digest."))
    if not _anything_due(today):
        raise Stale(gettext_lazy("Nothing is due any more."))
    return Letter(
        _("What falls due, as of %(day)s") % {"day": today},
        [
            *_section(_("Standards due: %(count)d"), standards_due(today), "standards", lab),
            *_section(_("Instruments due: %(count)d"), instruments_due(today), "instruments", lab),
        ],
    )
