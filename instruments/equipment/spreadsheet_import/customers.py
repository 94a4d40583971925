"""Customers from rows. A customer is known by name."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from instruments.equipment.services import save_customer
from instruments.equipment.spreadsheet_import import cells
from instruments.equipment.spreadsheet_import.headers import CUSTOMER, folded, keys
from instruments.equipment.spreadsheet_import.report import Outcome, Report
from instruments.equipment.spreadsheet_import.sheet import Row
from instruments.models import Customer
from labcal.core.models import User


class Customers:
    def __init__(self, actor: User, report: Report) -> None:
        self.actor, self.report = actor, report
        # Compared here, since SQLite ignores case in Latin letters alone.
        self.named: dict[str, list[Customer]] = defaultdict(list)
        for customer in Customer.objects.order_by("pk"):
            self.named[folded(customer.name)].append(customer)

    def _add(self, row: Row, values: Mapping[str, object]) -> Customer:
        customer = save_customer(actor=self.actor, values=values)
        self.named[folded(customer.name)].append(customer)
        self.report.new.append(Outcome(row.line, _("Customer"), customer.name))
        return customer

    def owner(self, row: Row, create: bool) -> Customer | None:
        """None is the laboratory itself."""
        name = row["customer"]
        if not name:
            return None
        found = self.named[folded(name)]
        if len(found) == 1:
            return found[0]
        if found:
            reason = _("Several customers are named “%(name)s”. Rename one of them first.")
        elif not create:
            reason = _("There is no customer “%(name)s”. Mend the name, or have missing customers added.")
        else:
            try:
                return self._add(row, {"name": name})
            except ValidationError as refusal:
                raise ValidationError({"customer": refusal.messages}) from None
        raise ValidationError({"customer": reason % {"name": name}})

    def load(self, rows: Sequence[Row]) -> Iterator[None]:
        """Yields after each record."""
        groups: dict[str | int, list[Row]] = defaultdict(list)
        for row in rows:
            groups[folded(row["name"]) or row.line].append(row)
        for group in groups.values():
            first, typed = group[0], self.report.merged(group, keys(CUSTOMER))
            whole = Row(first.line, typed)
            values = {
                **typed,
                "language": cells.language(self.report, whole, "language"),
                "beside_english": cells.is_yes(self.report, whole, "beside_english"),
            }
            if found := self.named[folded(first["name"])]:
                remarks, address = self.report.differences(found[0], values), found[0].get_absolute_url()
                self.report.present.append(
                    Outcome(first.line, _("Customer"), found[0].name, remarks, address)
                )
            else:
                with self.report.catching(first):
                    self._add(first, values)
            yield
