"""The whole audit trail, checked against its key and its heads."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path

from django.conf import settings
from django.db.models import Count, F, Max, Min, TextField
from django.db.models.functions import Cast
from django.utils.translation import gettext as _

from labcal.core.audit import chain
from labcal.core.audit.chain import Head
from labcal.core.models import AuditEntry

# Read as the text that is stored, so that a spoilt value is a finding and not a crash.
AS_TEXT = ("at", "before", "after")


@dataclass
class TrailCheck:
    """`noted` are heads that were printed earlier. `head` and `entries` are set once `faults` is spent."""

    noted: Sequence[Head] = ()
    head: Head = field(default_factory=Head)
    entries: int = 0

    def faults(self) -> Iterator[str]:
        if not Path(settings.LABCAL_HOME, chain.KEY_FILE).exists():
            yield _("The key %(name)s is missing, so nothing can be checked.") % {"name": chain.KEY_FILE}
            return
        # Before the entries are read, or one written meanwhile would seem to be missing.
        kept = chain.kept_head()
        if not kept.position:
            yield _("The head in %(name)s is missing, so removed entries may go unseen.") % {
                "name": chain.HEAD_FILE
            }
        unmet = {kept, *self.noted} - {Head()}
        columns = [Cast(name, TextField()) if name in AS_TEXT else F(name) for name in ("at", *chain.SEALED)]
        found = AuditEntry.objects.order_by("position").values_list(
            "pk", "position", "link", "seal", *columns
        )
        for pk, position, link, seal, at, *stored in found.iterator(500):
            self.entries += 1
            if not _is_sealed(str(seal), at, stored):
                yield _("Entry %(id)d was altered, or was not written by LabCal.") % {"id": pk}
            if position is not None:
                yield from self._follow(pk, position, link, seal)
                unmet.discard(self.head)
        yield from _copies()
        yield from map(self._unmet, sorted(unmet))

    def _follow(self, pk: int, position: object, link: str, seal: str) -> Iterator[str]:
        expected = chain.link_after(self.head, pk, seal)
        if isinstance(position, int) and position > expected.position:
            yield _(
                "Entries were removed before entry %(id)d: positions %(first)d to %(last)d are missing."
            ) % {
                "id": pk,
                "first": expected.position,
                "last": position - 1,
            }
        elif (position, link) != expected:
            yield _("Entry %(id)d does not follow from the one before it in the chain.") % {"id": pk}
        if isinstance(position, int) and position > self.head.position:
            self.head = Head(position, link)

    def _unmet(self, head: Head) -> str:
        if head.position > self.head.position:
            message = _(
                "The newest entries were removed: the chain reached position %(was)d, and ends at %(now)d."
            )
            return message % {"was": head.position, "now": self.head.position}
        return _("The chain does not pass through the head %(head)s.") % {"head": head}


def _is_sealed(seal: str, at: str, stored: Sequence[object]) -> bool:
    with suppress(ValueError, TypeError, OverflowError):
        moment = datetime.fromisoformat(at)
        moment = moment if moment.tzinfo else moment.replace(tzinfo=UTC)
        return seal == chain.seal_of(seal[: chain.SALT_LENGTH], moment, stored)
    return False


def _copies() -> Iterator[str]:
    alike = (
        AuditEntry.objects.exclude(seal="")
        .values("seal")
        .annotate(count=Count("pk"), first=Min("pk"), last=Max("pk"))
    )
    for first, last in alike.filter(count__gt=1).values_list("first", "last"):
        yield _("Entry %(last)d is a copy of entry %(first)d.") % {"first": first, "last": last}
