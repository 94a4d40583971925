"""Customers from rows. A customer is known by name."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from instruments.equipment.customer_names import customer_names
from instruments.equipment.spreadsheet_import import cells
from instruments.equipment.spreadsheet_import.batch import Batch, Loader
from instruments.equipment.spreadsheet_import.headers import CUSTOMER, folded, keys
from instruments.equipment.spreadsheet_import.report import Outcome, Report
from instruments.equipment.spreadsheet_import.sheet import Row
from instruments.equipment.spreadsheet_import.spellings import NOTHING
from instruments.equipment.spreadsheet_import.summaries import customer_summary
from instruments.models import Customer
from labcal.core import audit
from labcal.core.models import User


def _by_name() -> dict[str, list[Customer]]:
    # Compared here, since SQLite ignores case in Latin letters alone.
    named = defaultdict(list)
    for customer in Customer.objects.order_by("pk"):
        named[folded(customer.name)].append(customer)
    # Two of one name are told apart as on the forms. A merged one's name leads to the one that stayed.
    namesakes = [each for found in named.values() if len(found) > 1 for each in found]
    labels = customer_names() if namesakes else {}
    others = [(labels.get(each.pk, each.name), each) for each in namesakes]
    merged = Customer.every.filter(merged_into__void_reason="").select_related("merged_into").order_by("pk")
    others += [(each.name, each.present) for each in merged if folded(each.name) not in named]
    for name, customer in others:
        if customer not in named[folded(name)]:
            named[folded(name)].append(customer)
    return named


class Customers(Loader):
    def __init__(self, actor: User, report: Report, batch: Batch | None = None) -> None:
        super().__init__(actor, report, batch)
        self.named = _by_name()
        self.found: dict[str, list[Customer]] = {}  # by each name in the file, as they were stored

    @cached_property
    def labels(self) -> dict[int, str]:
        return customer_names()

    def is_current(self) -> bool:
        named = _by_name()
        return all(named[name] == found for name, found in self.found.items())

    def _find(self, name: str) -> list[Customer]:
        name = folded(name)
        self.found.setdefault(name, list(self.named[name]))
        return self.named[name]

    def _add(self, line: int, values: Mapping[str, object], lines: Sequence[int] = ()) -> Customer:
        customer = audit.assign(Customer(), values)
        self._find(customer.name).append(customer)
        self.batch.customers.append(customer)
        self.report.new.append(
            Outcome(line, _("Customer"), customer.name, customer_summary(customer), "", lines)
        )
        return customer

    def owner(self, row: Row, create: bool) -> Customer | None:
        """None is the laboratory itself."""
        name = str(row["customer"])
        if not name:
            return None
        found = self._find(name)
        if len(found) == 1:
            return found[0]
        if found:
            reason = _("Several customers are named “%(name)s”. Write one of these in its place: %(names)s.")
            names = "; ".join(self.labels.get(each.pk, each.name) for each in found)
            raise ValidationError({"customer": reason % {"name": name, "names": names}})
        if NOTHING.fullmatch(name):
            reason = _("“%(name)s” names no owner. Leave the cell empty for the laboratory's own instrument.")
        elif not create:
            reason = _("There is no customer “%(name)s”. Mend the name, or have missing customers added.")
        else:
            try:
                return self._add(row.line, {"name": name})
            except ValidationError as refusal:
                raise ValidationError({"customer": refusal.messages}) from None
        raise ValidationError({"customer": reason % {"name": name}})

    def gather(self, rows: Sequence[Row]) -> Iterator[int]:
        groups: dict[str | int, list[Row]] = defaultdict(list)
        for row in rows:
            groups[folded(row["name"]) or row.line].append(row)
        for group in groups.values():
            self._gather_one(group)
            yield len(group)

    def _gather_one(self, rows: Sequence[Row]) -> None:
        report, first, lines = self.report, rows[0], [row.line for row in rows]
        typed = {key: str(text) for key, text in report.merged(rows, keys(CUSTOMER)).items()}
        whole = Row(first.line, typed)
        values = {
            **typed,
            "language": cells.language(report, whole, "language"),
            "beside_english": cells.is_yes(report, whole, "beside_english"),
        }
        if found := self._find(first["name"]):
            # Of several with this name, the file's is the one that it differs from least.
            kept = min(found, key=lambda each: len(report.differences(each, values)))
            remarks = report.differences(kept, values)
            if len(found) > 1:
                remarks.append(_("Several customers have this name. None of them is changed."))
            report.present.append(
                Outcome(first.line, _("Customer"), kept.name, remarks, kept.get_absolute_url(), lines)
            )
            return
        with report.catching(first):
            if not report.is_sound(rows):
                audit.assign(Customer(), values)
                return
            self._add(first.line, values, lines)
            report.note_repeats(rows, report.new[-1])
