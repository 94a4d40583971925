"""The next certificate's number. A series counts without gaps, but for the jumps that a manager has set."""

from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from certificates.models import Certificate, NumberJump
from labcal.core import audit
from labcal.core.languages import in_lab_language
from labcal.core.models import Lab, User
from labcal.core.permissions import require_manager

HIGHEST_START = 999_999_999


class Place(NamedTuple):
    series: str
    position: int

    @property
    def number(self) -> str:
        return self.series.replace("{number}", f"{self.position:04d}")


def next_place(lab: Lab, year: int) -> Place:
    """The trigger on the table of certificates reckons in the same way, and refuses any other."""
    series = lab.number_pattern.replace("{year}", str(year))
    last = Certificate.objects.filter(series=series).aggregate(last=Max("position"))["last"]
    start = NumberJump.objects.filter(series=series).aggregate(start=Max("position"))["start"]
    return Place(series, max((last or 0) + 1, start or 0))


def _refusal(reason: str) -> ValidationError:
    return ValidationError({"next_number": reason})


@transaction.atomic
def set_next_number(*, actor: User, position: int) -> None:
    """In the present series: that of the laboratory's pattern, and of this year if the pattern has one."""
    require_manager(actor)
    lab = audit.locked(Lab.objects.get())  # as an approval holds it
    old = next_place(lab, lab.today().year)
    new = Place(old.series, position)
    if new == old:
        return
    if position < old.position:
        raise _refusal(_("The number can only rise. The next one is %(number)s.") % {"number": old.number})
    if position > HIGHEST_START:
        raise _refusal(_("The number may be at most %(most)d.") % {"most": HIGHEST_START})
    if Certificate.objects.filter(number=new.number).exists():
        raise _refusal(_("%(number)s is taken.") % {"number": new.number})
    NumberJump.objects.create(series=new.series, position=position)
    # It stands among the reasons that the lab's people write.
    with in_lab_language():
        reason = _("The numbering goes on from %(next)s. LabCal issues none from %(first)s to %(last)s.") % {
            "next": new.number,
            "first": old.number,
            "last": Place(new.series, position - 1).number,
        }
    before, after = {"next number": old.number}, {"next number": new.number}
    audit.log(actor, gettext_noop("numbering advanced"), lab, before=before, after=after, reason=reason)
