"""A form that is out of date overwrites nothing.

The form carries, in a hidden field, what it showed of its record when it was opened. A save is refused
if that has changed since. Only what the form shows is compared, so other work on the record is no obstacle.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

from django.core import signing
from django.db import models, transaction
from django.http import HttpRequest

from labcal.core import audit
from labcal.core.editing.merging import Difference
from labcal.core.models import AuditEntry

FIELD = "opened_with"
SALT = "labcal.editing"
State = Mapping[str, object]  # what a form shows of a record, in JSON's types
Record = TypeVar("Record", bound=models.Model)
Saved = TypeVar("Saved")


class OutOfDate(Exception):
    """The save was undone, since it would have overwritten another."""


@dataclass(frozen=True)
class Change:
    """A difference, in the words of the page."""

    field: str
    before: str
    after: str
    by: str = ""


@dataclass(frozen=True)
class Conflict:
    theirs: list[Change]  # what was saved since the form was opened
    mine: list[Change]  # what saving again would change
    lost: str = ""  # what a browser cannot be given back


class Edit(Generic[Record]):
    """One person's edit of a record. Make it before the form, so that the form is never the older."""

    def __init__(
        self,
        request: HttpRequest,
        record: Record,
        read: Callable[[Record], State],
        *,
        hold: models.Model | None = None,
    ) -> None:
        """`hold` is the row that the write function locks first, if that is not the record's own."""
        self.record, self.read, self.hold = record, read, hold or record
        self.conflict: Conflict | None = None
        self.opened: State
        # A script that posts without the field has seen no form that could be out of date.
        self.is_checked = bool(request.POST.get(FIELD))
        if not self.is_checked:
            self.last_entry, self.opened = _last_entry(), read(record)
            return
        try:
            self.last_entry, self.opened = signing.Signer(salt=SALT).unsign_object(request.POST[FIELD])
        except signing.BadSignature:
            self.last_entry, self.opened = _last_entry(), {}

    @property
    def signed(self) -> str:
        """The value of the hidden field."""
        return signing.Signer(salt=SALT).sign_object([self.last_entry, self.opened], compress=True)

    def stored(self, saved: object = None) -> State:
        """Of the record, or of the revision or version that a write has `saved` in its place."""
        model = self.record.__class__
        return self.read(model._base_manager.get(pk=(saved if isinstance(saved, model) else self.record).pk))

    def save(self, write: Callable[[], Saved]) -> Saved:
        """An out-of-date save that alters nothing is no conflict.

        Only the write function knows how it stores what is typed, so it is run, and undone if need be.
        """
        if not self.is_checked:
            return write()
        with transaction.atomic():
            audit.locked(self.hold)
            before = self.stored()
            saved = write()
            if before != self.opened and before != self.stored(saved):
                raise OutOfDate
        return saved

    def newer(self) -> State | None:
        """The record as it is now, if the form is out of date."""
        if self.is_checked and (stored := self.stored()) != self.opened:
            return stored
        return None

    def report(
        self,
        stored: State,
        theirs: Iterable[Difference],
        mine: Iterable[Difference],
        worded: Callable[[Difference], tuple[str, str, str]],
        lost: str = "",
    ) -> None:
        """Show the conflict. The form then counts as opened on `stored`, and must hold their changes."""
        entries = list(audit.history(self.record).filter(id__gt=self.last_entry).exclude(actor=None))
        self.conflict = Conflict(
            [Change(*worded(each), _author(entries, str(each.path[0]))) for each in theirs],
            [Change(*worded(each)) for each in mine],
            lost,
        )
        self.last_entry, self.opened = _last_entry(), stored


def _last_entry() -> int:
    return AuditEntry.objects.order_by("-id").values_list("id", flat=True).first() or 0


def _author(entries: list[AuditEntry], field: str) -> str:
    """Those who changed the field; where the trail has another name for it, the only one who can have."""
    if named := [str(entry.actor) for entry in entries if field in entry.after]:
        return ", ".join(dict.fromkeys(named))
    changes = [entry for entry in entries if entry.action == "changed"] or entries
    people = {str(entry.actor) for entry in changes}
    return people.pop() if len(people) == 1 else ""
