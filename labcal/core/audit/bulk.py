"""Thousands of new records and their audit entries, in one short transaction.

Making a row and sealing its entry take far longer than inserting them. So the records get their ids in
advance, all is made ready while others can still save, and the transaction only inserts and links.
"""

import secrets
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, connections, models, transaction

from labcal.core.audit import chain
from labcal.core.models import AuditEntry

Row = dict[str, Any]  # by column, as the database takes it
TEXT = (models.CharField, models.TextField)
ROWS_AT_ONCE = 500  # SQLite takes 32,766 values in a statement


def reserve_ids(model: type[models.Model], count: int) -> Sequence[int]:
    """No other record gets them. Those that are never used leave a gap, which means nothing."""
    if not count:
        return []
    table = model._meta.db_table
    with transaction.atomic(), connection.cursor() as cursor:
        if connection.vendor != "sqlite":
            sql = "SELECT nextval(pg_get_serial_sequence(%s, 'id')) FROM generate_series(1, %s)"
            cursor.execute(sql, [table, count])
            return sorted(pk for (pk,) in cursor.fetchall())
        cursor.execute("SELECT seq FROM sqlite_sequence WHERE name = %s", [table])
        (last,) = cursor.fetchone() or (0,)
        cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
        cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table, last + count])
        return range(last + 1, last + count + 1)


class Insertion:
    """It checks nothing: a record is added to it once it has been validated."""

    def __init__(self) -> None:
        self.database = connections[DEFAULT_DB_ALIAS]
        self.rows: dict[type[models.Model], list[Row]] = defaultdict(list)
        self.entries: list[Row] = []

    def _row(self, record: models.Model) -> Row:
        row: Row = {}
        for field in record._meta.fields:
            if record.pk or not field.primary_key:
                value = field.pre_save(record, True)
                # Most values are text, which needs none of the field's many conversions.
                is_text = type(value) is str and isinstance(field, TEXT)
                row[str(field.column)] = value if is_text else field.get_db_prep_save(value, self.database)
        return row

    def add(self, record: models.Model) -> None:
        self.rows[type(record)].append(self._row(record))

    def log(self, entry: AuditEntry) -> None:
        row, salt = self._row(entry), secrets.token_hex(chain.SALT_LENGTH // 2)
        row["seal"] = chain.seal_of(salt, entry.at, [row[name] for name in chain.SEALED])
        self.entries.append(row)

    def write(self, progress: Callable[[int, int], None]) -> None:
        """Call it in a transaction, after `chain.hold`."""
        head = chain.head_to_follow()
        for row, pk in zip(self.entries, reserve_ids(AuditEntry, len(self.entries)), strict=True):
            head = chain.link_after(head, pk, str(row["seal"]))
            row.update(id=pk, position=head.position, link=head.link)
        tables: list[tuple[type[models.Model], list[Row]]] = [*self.rows.items(), (AuditEntry, self.entries)]
        done, total = 0, sum(len(rows) for _model, rows in tables)
        for model, rows in tables:
            for start in range(0, len(rows), ROWS_AT_ONCE):
                self._insert(model, part := rows[start : start + ROWS_AT_ONCE])
                progress(done := done + len(part), total)
        transaction.on_commit(chain.catch_up)

    def _insert(self, model: type[models.Model], rows: Sequence[Row]) -> None:
        # Few statements, since on SQLite each one must wait for Python's other threads to let it go on.
        quoted, places = self.database.ops.quote_name, f"({', '.join(['%s'] * len(rows[0]))})"
        columns, values = ", ".join(map(quoted, rows[0])), ", ".join([places] * len(rows))
        with self.database.cursor() as cursor:
            cursor.execute(
                f"INSERT INTO {quoted(model._meta.db_table)} ({columns}) VALUES {values}",
                [value for row in rows for value in row.values()],
            )
