"""The import and its dry run, which are the same code."""

import time
from collections.abc import Mapping

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from instruments.equipment.spreadsheet_import.customers import Customers
from instruments.equipment.spreadsheet_import.equipment import Equipment
from instruments.equipment.spreadsheet_import.headers import FIELDS
from instruments.equipment.spreadsheet_import.report import Report
from instruments.equipment.spreadsheet_import.sheet import check_size, heads_of, rows_of
from instruments.readers.table import Table
from labcal.core import audit
from labcal.core.models import Lab, User
from labcal.core.permissions import require_recorder

# Well short of the 20 s that another writer waits for SQLite's lock.
LONGEST_SECONDS = 12


@transaction.atomic
def move_in(
    *,
    actor: User,
    subject: str,
    table: Table,
    mapping: Mapping[str, int],
    create_owners: bool = False,
    seal: str = "",
) -> Report:
    """A dry run, unless `seal` is that of a dry run with this very outcome and no row is faulty."""
    require_recorder(actor)
    check_size(table)
    # Two imports at once would each find the same record missing.
    audit.locked(Lab.objects.get())
    deadline = time.monotonic() + LONGEST_SECONDS
    heads, rows = heads_of(table), rows_of(table, mapping)
    labels = {field.key: str(field.label) for field in FIELDS[subject]}
    report = Report(labels | {key: heads[column] for key, column in mapping.items()})
    loader = (
        Customers(actor, report)
        if subject == "customer"
        else Equipment(actor, report, is_standard=subject == "standard", create_owners=create_owners)
    )
    for _record in loader.load(rows):
        if time.monotonic() > deadline:
            raise ValidationError(
                _("This would keep others from saving for too long. Split the file into smaller parts.")
            )
    report.close(subject, rows)
    report.saved = seal == report.seal and not report.faults
    transaction.set_rollback(not report.saved)
    return report
