"""Instruments and standards from rows. Further rows of one instrument add ranges."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from instruments.equipment.due_dates import check_prior_dates, prior_due
from instruments.equipment.spreadsheet_import import cells
from instruments.equipment.spreadsheet_import.batch import Batch, Loader
from instruments.equipment.spreadsheet_import.certificates import load_certificates
from instruments.equipment.spreadsheet_import.customers import Customers
from instruments.equipment.spreadsheet_import.grouping import NAMING as NAMING
from instruments.equipment.spreadsheet_import.grouping import Names, grouped, names_in
from instruments.equipment.spreadsheet_import.headers import (
    CERTIFICATE,
    DETAILS,
    IDENTITY,
    LAST,
    LINE,
    MEASURE,
    NEXT,
    RANGE,
    folded,
    keys,
)
from instruments.equipment.spreadsheet_import.report import Outcome, Report
from instruments.equipment.spreadsheet_import.sheet import Row
from instruments.equipment.spreadsheet_import.summaries import instrument_summary
from instruments.models import Instrument, MeasuringRange
from instruments.row_validation import checked_rows
from labcal.core import audit
from labcal.core.models import Lab, User


class Registered(NamedTuple):
    pk: int
    owner: int | None
    names: Names


def _registered(serials: Collection[str]) -> dict[str, list[Registered]]:
    """The names of a merged record lead to the one that stayed, so that no import brings it back."""
    found = defaultdict(list)
    for records, whose in (
        (Instrument.objects.all(), ["pk", "customer"]),
        (Instrument.every.filter(merged_into__void_reason=""), ["merged_into", "merged_into__customer"]),
    ):
        stored = records.order_by("pk").values_list(*whose, "serial", *Names._fields)
        for pk, owner, serial, *names in stored.iterator():
            if (serial := folded(serial)) in serials:
                found[serial].append(Registered(pk, owner, Names(*map(folded, names))))
    return dict(found)


def _ranges(report: Report, rows: Sequence[Row]) -> list[MeasuringRange]:
    """Unsaved, and none if any is faulty."""
    parts: dict[tuple[tuple[str, str], ...], Row] = {}
    for row in rows:
        if row.has_any(keys(RANGE)) or (row.has_any(keys(MEASURE)) and not row.has_any(keys(LINE))):
            unit = cells.unit_of(report, row, ["low", "high", "resolution", "error_limit"], str(row["unit"]))
            values = {"quantity": str(row["quantity"]), "unit": unit}
            for key in keys(RANGE):
                values[key] = cells.figure_in(report, row, key, "%" if key == "error_limit_percent" else unit)
            # Each line of a certificate may repeat the standard's range.
            parts.setdefault(tuple(values.items()), row)
    with report.catching(rows[0], list(parts.values())):
        return checked_rows(MeasuringRange, "ranges", [dict(values) for values in parts])
    return []


class Equipment(Loader):
    def __init__(
        self,
        actor: User,
        report: Report,
        *,
        is_standard: bool,
        create_owners: bool,
        batch: Batch | None = None,
    ) -> None:
        super().__init__(actor, report, batch)
        self.is_standard, self.create_owners = is_standard, create_owners
        self.customers = Customers(actor, report, self.batch)
        self.today = Lab.objects.get().today()
        self.certified: list[tuple[Instrument | None, list[Row]]] = []

    def gather(self, rows: Sequence[Row]) -> Iterator[int]:
        self.serials = {folded(row["serial"]) for row in rows}
        self.numbered = _registered(self.serials)
        self.stored = (
            Instrument.every.select_related("customer")
            .prefetch_related("ranges")
            .in_bulk([each.pk for fellows in self.numbered.values() for each in fellows])
        )
        for group in grouped(self.report, rows):
            instrument = self._gather_one(group)
            if self.is_standard and any(row.has_any(keys(CERTIFICATE, LINE)) for row in group):
                self.certified.append((instrument, group))
            yield len(group)

    def is_current(self) -> bool:
        return self.customers.is_current() and _registered(self.serials) == self.numbered

    def save(self) -> Iterator[None]:
        self.batch.save()
        for standard, rows in self.certified:
            yield
            load_certificates(self.actor, self.report, standard, rows)

    def _gather_one(self, rows: Sequence[Row]) -> Instrument | None:
        report, lines = self.report, [row.line for row in rows]
        head = Row(rows[0].line, report.merged(rows, [*NAMING, *keys(DETAILS, [LAST, NEXT])]))
        values: dict[str, object] = {key: str(head[key]) for key in [*keys(IDENTITY), "notes"]}
        values |= {key: cells.day(report, head, key) for key in (LAST.key, NEXT.key)}
        values["interval_months"] = cells.months(report, head, "interval_months")
        values["status"] = cells.choice(report, head, "status", cells.STATUSES)
        ranges, new = _ranges(report, rows), Instrument(is_standard=self.is_standard, **values)
        alike: list[Registered] = []
        with report.catching(head):
            values["customer"] = new.customer = owner = self.customers.owner(head, self.create_owners)
            names = names_in(head)
            alike = [
                each for each in self.numbered.get(folded(new.serial), []) if names.agree_with(each.names)
            ]
            twins = [each for each in alike if each.owner == (owner and (owner.pk or 0))]
            # A row that names no owner is no reason to register a customer's instrument again.
            if twins := twins or ([] if owner or self.is_standard else alike):
                found = self.stored[next((each for each in twins if each.names == names), twins[0]).pk]
                return self._keep(
                    head, lines, found, values | {"status": head["status"] and new.status}, ranges
                )
        with report.catching(head):
            # Not `full_clean`, whose queries ask for each row what is known here for all of them.
            new.clean_fields(exclude=["customer"])
        with report.catching(head):
            check_prior_dates(new, self.today)
        if not report.is_sound(rows):
            return None
        new.due_on = None if new.status == Instrument.Status.RETIRED else prior_due(new)
        remarks = instrument_summary(new, ranges)
        if alike:
            remarks.append(_("Another owner has such an instrument with this serial number."))
        self.batch.instruments.append((new, ranges))
        report.new.append(Outcome(head.line, self._kind(new), str(new), remarks, lines=lines))
        report.note_repeats(rows, report.new[-1])
        return new

    def _keep(
        self,
        head: Row,
        lines: list[int],
        found: Instrument,
        values: audit.Values,
        ranges: list[MeasuringRange],
    ) -> Instrument | None:
        if self.is_standard and not found.is_standard:
            self.report.fault(head, "serial", _("This is registered as an instrument, not as a standard."))
            return None
        is_as_due = values[NEXT.key] == found.due_on
        remarks = self.report.differences(found, {**values, NEXT.key: None} if is_as_due else values)
        if ranges and [each.entered for each in ranges] != [each.entered for each in found.ranges.all()]:
            remarks.append(_("The file has other ranges; LabCal keeps its own."))
        address = found.get_absolute_url()
        self.report.present.append(Outcome(head.line, self._kind(found), str(found), remarks, address, lines))
        return found

    @staticmethod
    def _kind(instrument: Instrument) -> str:
        return _("Standard") if instrument.is_standard else _("Instrument")
