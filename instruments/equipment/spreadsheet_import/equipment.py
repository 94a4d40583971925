"""Instruments and standards from rows. Further rows of one instrument add ranges."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from instruments.equipment.services import change_status, save_instrument
from instruments.equipment.spreadsheet_import import cells
from instruments.equipment.spreadsheet_import.certificates import load_certificates
from instruments.equipment.spreadsheet_import.customers import Customers
from instruments.equipment.spreadsheet_import.headers import (
    CERTIFICATE,
    DETAILS,
    IDENTITY,
    LINE,
    MEASURE,
    RANGE,
    folded,
    keys,
)
from instruments.equipment.spreadsheet_import.report import Outcome, Report
from instruments.equipment.spreadsheet_import.sheet import Row
from instruments.models import Instrument, MeasuringRange
from instruments.row_validation import checked_rows, logged_rows
from labcal.core import audit
from labcal.core.models import Lab, User

NAMING = [*keys(IDENTITY), "customer"]


def _same(one: Mapping[str, Any], other: Mapping[str, Any]) -> bool:
    """Of two with one serial number and one owner. What either leaves empty tells nothing."""

    def agree(key: str) -> bool:
        return not one[key] or not other[key] or folded(one[key]) == folded(other[key])

    return agree("maker") and agree("model") and (agree("kind") or bool(one["model"] and other["model"]))


def _grouped(rows: Sequence[Row]) -> list[list[Row]]:
    groups: list[list[Row]] = []
    numbered: dict[tuple[str, str], list[list[Row]]] = defaultdict(list)
    group: list[Row] = []
    for row in rows:
        # Merged cells leave an instrument's further rows without its name.
        if not group or row.has_any(NAMING) or not row.has_any(keys(MEASURE, RANGE, CERTIFICATE, LINE)):
            fellows = numbered[folded(row["serial"]), folded(row["customer"])] if row["serial"] else []
            group = next((each for each in fellows if all(_same(_named(row), _named(r)) for r in each)), [])
            if not group:
                groups.append(group)
                fellows.append(group)
        group.append(row)
    return groups


def _named(row: Row) -> dict[str, str]:
    return {key: row[key] for key in NAMING}


def _ranges(report: Report, rows: Sequence[Row]) -> tuple[list[dict[str, str]], list[MeasuringRange] | None]:
    """The values, and unless they are faulty, the unsaved rows."""
    ranges: list[dict[str, str]] = []
    parts = []
    for row in rows:
        if row.has_any(keys(RANGE)) or (row.has_any(keys(MEASURE)) and not row.has_any(keys(LINE))):
            unit = cells.unit_of(report, row, ["low", "high", "resolution", "error_limit"], row["unit"])
            figures = {key: cells.figure(row[key]) for key in keys(RANGE)}
            # Each line of a certificate may repeat the standard's range.
            if (values := {"quantity": row["quantity"], "unit": unit, **figures}) not in ranges:
                ranges.append(values)
                parts.append(row)
    with report.catching(rows[0], parts):
        return ranges, checked_rows(MeasuringRange, "ranges", ranges)
    return ranges, None


def _summary(instrument: Instrument, ranges: Sequence[MeasuringRange]) -> list[str]:
    facts = [instrument.maker, str(instrument.customer or ""), instrument.get_status_display()]
    if instrument.interval_months:
        facts.append(
            ngettext("interval %(months)d month", "interval %(months)d months", instrument.interval_months)
            % {"months": instrument.interval_months}
        )
    return [", ".join(filter(None, facts)), *map(str, ranges)]


class Equipment:
    def __init__(self, actor: User, report: Report, *, is_standard: bool, create_owners: bool) -> None:
        self.actor, self.report = actor, report
        self.is_standard, self.create_owners = is_standard, create_owners
        self.customers = Customers(actor, report)
        self.numbered: dict[str, list[dict[str, Any]]] = defaultdict(list)
        for known in Instrument.objects.order_by("pk").values("pk", *NAMING):
            self.numbered[folded(known["serial"])].append(dict(known))

    def load(self, rows: Sequence[Row]) -> Iterator[None]:
        """Yields after each record."""
        for group in _grouped(rows):
            instrument = self._load_one(group)
            if self.is_standard:
                load_certificates(self.actor, self.report, instrument, group)
            yield

    def _load_one(self, rows: Sequence[Row]) -> Instrument | None:
        report = self.report
        head = Row(rows[0].line, report.merged(rows, [*NAMING, *keys(DETAILS)]))
        values: dict[str, Any] = {key: head[key] for key in [*keys(IDENTITY), "notes"]}
        values["interval_months"] = cells.months(report, head, "interval_months")
        status = cells.choice(report, head, "status", cells.STATUSES)
        ranges, checked = _ranges(report, rows)
        with report.catching(head):
            values["customer"] = self.customers.owner(head, self.create_owners)
        if "customer" not in values:
            with report.catching(head):
                Instrument(**values).clean_fields()
            return None
        owner = values["customer"] and values["customer"].pk
        alike = [each for each in self.numbered[folded(head["serial"])] if _same(each, values)]
        # A row that names no owner is no reason to register a customer's instrument again.
        twins = [each for each in alike if each["customer"] == owner] or (
            [] if owner or self.is_standard else alike
        )
        if twins:
            stated = {**values, "status": status if head["status"] else ""}
            return self._keep(head, Instrument.objects.get(pk=twins[0]["pk"]), stated, checked or [])
        with report.catching(head):
            if checked is None:
                audit.assign(Instrument(), values)
                return None
            saved = save_instrument(
                actor=self.actor, values=values, ranges=ranges, is_standard=self.is_standard
            )
            if status != saved.status:
                today, reason = Lab.objects.get().today(), _("As in the imported spreadsheet.")
                saved = change_status(
                    actor=self.actor, instrument=saved, status=status, since=today, reason=reason
                )
            remarks = _summary(saved, checked)
            if alike:
                remarks.append(_("Another owner has such an instrument with this serial number."))
            report.new.append(Outcome(head.line, self._kind(saved), str(saved), remarks))
            return saved
        return None

    def _keep(
        self, head: Row, found: Instrument, values: audit.Values, ranges: Sequence[MeasuringRange]
    ) -> Instrument | None:
        if self.is_standard and not found.is_standard:
            self.report.fault(head, "serial", _("This is registered as an instrument, not as a standard."))
            return None
        remarks = self.report.differences(found, values)
        if ranges and logged_rows(ranges) != logged_rows(list(found.ranges.all())):
            remarks.append(_("The file has other ranges; LabCal keeps its own."))
        self.report.present.append(
            Outcome(head.line, self._kind(found), str(found), remarks, found.get_absolute_url())
        )
        return found

    @staticmethod
    def _kind(instrument: Instrument) -> str:
        return _("Standard") if instrument.is_standard else _("Instrument")
