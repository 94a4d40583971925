"""The new records of an import: gathered, then made ready, then saved at once with their audit entries."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from instruments.equipment.spreadsheet_import.report import Report
from instruments.equipment.spreadsheet_import.sheet import Row
from instruments.models import Customer, Instrument, MeasuringRange, StatusChange
from instruments.row_validation import logged_rows
from labcal.core import audit
from labcal.core.audit import bulk, chain
from labcal.core.languages import in_english
from labcal.core.models import Lab, User
from labcal.core.permissions import require_recorder

Progress = Callable[[str, int, int], None]  # the step, and how much of how much is done


def unwatched(_step: str, _done: int, _total: int) -> None:
    pass


@dataclass
class Batch:
    """It writes the rows and entries that `save_customer`, `save_instrument` and `change_status` would."""

    actor: User
    progress: Progress = unwatched
    customers: list[Customer] = field(default_factory=list)
    instruments: list[tuple[Instrument, list[MeasuringRange]]] = field(default_factory=list)
    ready: bulk.Insertion | None = None

    def prepare(self) -> bulk.Insertion:
        """The slow part, which keeps nobody from saving."""
        if self.ready:
            return self.ready
        require_recorder(self.actor)
        insertion, total = bulk.Insertion(), len(self.customers) + len(self.instruments)
        today, reason = Lab.objects.get().today(), _("As in the imported spreadsheet.")
        customer_ids = bulk.reserve_ids(Customer, len(self.customers))
        instrument_ids = bulk.reserve_ids(Instrument, len(self.instruments))
        with in_english():
            for done, customer in enumerate(self.customers):
                customer.pk = customer_ids[done]
                self._add(insertion, customer, {})
                self.progress("preparing", done, total)
            for done, (instrument, ranges) in enumerate(self.instruments):
                # Assigned again, since a new owner has its id only now.
                instrument.pk, instrument.customer = instrument_ids[done], instrument.customer
                usual = {"status": Instrument.Status.IN_SERVICE}
                self._add(insertion, instrument, {**usual, "ranges": logged_rows(ranges)})
                for span in ranges:
                    span.instrument_id = instrument.pk
                    insertion.add(span)
                if instrument.status != usual["status"]:
                    change = {"status": instrument.status, "since": today}
                    insertion.add(StatusChange(instrument=instrument, by=self.actor, reason=reason, **change))
                    action = gettext_noop("status changed")
                    insertion.log(audit.new_entry(self.actor, action, instrument, usual, change, reason))
                self.progress("preparing", len(self.customers) + done, total)
        self.ready = insertion
        return insertion

    def _add(self, insertion: bulk.Insertion, record: Customer | Instrument, more: audit.Values) -> None:
        record._state.adding = False
        insertion.add(record)
        values = audit.filled({**audit.stored_values(record), **more})
        insertion.log(audit.new_entry(self.actor, gettext_noop("added"), record, {}, values))

    def save(self) -> None:
        """Call it in a transaction, after `chain.hold`."""
        self.prepare().write(partial(self.progress, "saving"))


class Loader(ABC):
    """Takes the rows of one kind of list."""

    def __init__(self, actor: User, report: Report, batch: Batch | None = None) -> None:
        self.actor, self.report, self.batch = actor, report, batch or Batch(actor)

    @abstractmethod
    def gather(self, rows: Sequence[Row]) -> Iterator[int]:
        """Fill the report and the batch, and write nothing. Yields each record's count of rows."""

    @abstractmethod
    def is_current(self) -> bool:
        """Whether the stored records that the rows name are still as `gather` found them."""

    def save(self) -> Iterator[None]:
        """Call it in a transaction, after `chain.hold`. Yields before each record that is saved singly."""
        self.batch.save()
        yield from ()

    def load(self, rows: Sequence[Row]) -> Iterator[None]:
        """Both steps, for whoever needs no dry run: the sound records are saved. Yields after each record."""
        for _count in self.gather(rows):
            yield
        with transaction.atomic():
            chain.hold()
            for _record in self.save():
                pass
