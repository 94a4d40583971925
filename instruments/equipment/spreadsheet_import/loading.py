"""The import and its dry run, which are the same code. All is checked before anything is written."""

import time
from collections.abc import Mapping
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from instruments.equipment.spreadsheet_import.batch import Batch, Loader, Progress, unwatched
from instruments.equipment.spreadsheet_import.cells import check_cells
from instruments.equipment.spreadsheet_import.customers import Customers
from instruments.equipment.spreadsheet_import.equipment import Equipment
from instruments.equipment.spreadsheet_import.headers import CERTIFICATE, FIELDS, LINE, keys
from instruments.equipment.spreadsheet_import.report import Report
from instruments.equipment.spreadsheet_import.sheet import Row, as_sheet, check_size, heads_of, rows_in
from instruments.equipment.spreadsheet_import.spellings import Spellings
from instruments.readers.table import Table
from labcal.core.audit import chain
from labcal.core.models import User
from labcal.core.permissions import require_recorder

# A standard's certificate is judged against the stored records, so even its dry run is a transaction.
MOST_CERTIFIED_ROWS = 300
# For those. It is well short of the 20 s that another writer waits for SQLite's lock.
LONGEST_SECONDS = 12


@dataclass
class PreparedImport:
    subject: str
    rows: list[Row]
    loader: Loader
    seal: str
    has_certificates: bool

    def close(self) -> bool:
        """Whether the records are to be saved."""
        report = self.loader.report
        report.account_for(self.rows)
        report.close(self.subject, self.rows)
        return self.seal == report.seal and not report.faults

    def finish(self) -> Report:
        """The only part that keeps others from saving."""
        report = self.loader.report
        if self.has_certificates or self.loader.batch.ready:
            overtaken = ValidationError(
                _("Nothing was imported: a record that the file names has just changed. Make a dry run.")
            )
            try:
                with transaction.atomic():
                    # Two imports at once would each find the same record missing.
                    chain.hold()
                    if not self.loader.is_current():
                        raise overtaken
                    self._save()
                    report.saved = self.close() if self.has_certificates else True
                    transaction.set_rollback(not report.saved)
            except IntegrityError:
                raise overtaken from None
        return report

    def _save(self) -> None:
        deadline = time.monotonic() + LONGEST_SECONDS
        for _certificate in self.loader.save():
            if time.monotonic() > deadline:
                raise ValidationError(
                    _("This would keep others from saving for too long. Split the file into smaller parts.")
                )


def prepare_import(
    *,
    actor: User,
    subject: str,
    table: Table,
    mapping: Mapping[str, int],
    create_owners: bool = False,
    seal: str = "",
    progress: Progress = unwatched,
) -> PreparedImport:
    """The slow part of `move_in`. Call it outside any transaction, and then `finish` what it returns."""
    require_recorder(actor)
    check_size(table)
    sheet, heads = as_sheet(table), heads_of(table)
    spellings = Spellings(sheet, mapping)
    rows, certified = rows_in(spellings), keys(CERTIFICATE, LINE)
    count = sum(row.has_any(certified) for row in rows) if subject == "standard" else 0
    if count > MOST_CERTIFIED_ROWS:
        reason = _("%(rows)d rows hold certificates, and one import takes at most %(most)d such rows.")
        raise ValidationError(reason % {"rows": count, "most": MOST_CERTIFIED_ROWS})
    labels = {field.key: str(field.label) for field in FIELDS[subject]}
    report = Report(labels | {key: heads[column] for key, column in mapping.items()})
    report.left_out, report.notices = list(sheet.left_out), [*sheet.warnings, *spellings.remarks.warnings]
    for line in sheet.slipped:
        reason = _(
            "The row has more cells than there are heads. Put quotes around a cell that holds “%(mark)s”."
        )
        report.fault(Row(line, {}), "", reason % {"mark": sheet.separator})
    for row in rows:
        check_cells(report, row)
    batch = Batch(actor, progress)
    loader = (
        Customers(actor, report, batch)
        if subject == "customer"
        else Equipment(
            actor, report, is_standard=subject == "standard", create_owners=create_owners, batch=batch
        )
    )
    done = 0
    for taken in loader.gather(rows):
        progress("checking", done := done + taken, len(rows))
    prepared = PreparedImport(subject, rows, loader, seal, has_certificates=count > 0)
    if not prepared.has_certificates and prepared.close():
        batch.prepare()
    return prepared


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
    return prepare_import(
        actor=actor, subject=subject, table=table, mapping=mapping, create_owners=create_owners, seal=seal
    ).finish()
