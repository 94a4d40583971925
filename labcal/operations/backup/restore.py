"""A backup's records into an empty database: the schema they had, then the rows, then later migrations."""

import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.db import DatabaseError, connection, transaction
from django.utils.translation import gettext as _

from budgets.engine import Refusal
from labcal.operations import folders, schema
from labcal.operations.backup import archive, tables
from labcal.operations.backup.archive import Manifest
from labcal.operations.backup.unpacking import Staging


def restore(packed: zipfile.ZipFile, manifest: Manifest, staging: Staging) -> list[str]:
    """Returns the names of tables that were left out, because they are another program's."""
    if set(manifest.migrations) - schema.known():
        raise archive.too_new(manifest)
    if held := connection.introspection.table_names():
        raise Refusal(
            _("A restore needs an empty database, but this one has the table %(name)s.") % {"name": held[0]}
        )
    with _all_or_nothing():
        staging.unpack(packed)
        schema.migrate(only=set(manifest.migrations))
        own = tables.names()
        with tables.unguarded():
            for table in own:
                _load(packed, manifest, table)
        schema.migrate()
        if connection.vendor == "sqlite":
            connection.close()  # its file is among those that move
        else:
            tables.query("ANALYZE " + ", ".join(map(connection.ops.quote_name, tables.names())))
        staging.move_in()
    return sorted(set(manifest.tables) - set(own))


@contextmanager
def _all_or_nothing() -> Iterator[None]:
    if connection.vendor == "postgresql":
        with transaction.atomic():
            yield
        return
    # SQLite cannot be migrated within a transaction, but the file held nothing before.
    try:
        yield
    except BaseException:
        connection.close()
        for ending in folders.DATABASE_ENDINGS:
            Path(f"{connection.settings_dict['NAME']}{ending}").unlink(missing_ok=True)
        raise


def _load(packed: zipfile.ZipFile, manifest: Manifest, table: str) -> None:
    listed = manifest.tables.get(table)
    if listed is None or sorted(listed.columns) != sorted(tables.columns(table)):
        raise Refusal(
            _("The backup's table %(name)s is not as its own migrations make it.") % {"name": table}
        )
    try:
        with packed.open(archive.table_member(table)) as lines:
            count = tables.load(table, listed.columns, lines)
    except (DatabaseError, ValueError, TypeError, KeyError, OverflowError) as fault:
        raise Refusal(
            _("The table %(name)s cannot be restored: %(why)s")
            % {"name": table, "why": " ".join(str(fault).split())}
        ) from None
    if count != listed.rows:
        raise archive.damaged()
    if listed.last_id is not None:
        tables.continue_ids(table, listed.last_id)
