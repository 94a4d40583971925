"""Whole tables, out of one database and into another, by their own columns and never by today's models.

A row is a line of JSON. Its values are as SQLite stores them, which PostgreSQL also reads as text.
"""

import base64
import json
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from typing import Any
from uuid import UUID

from django.db import connection, transaction
from django.db.migrations.recorder import MigrationRecorder

ROWS_AT_ONCE = 100
INTERVAL = 1186  # PostgreSQL's number for the type


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _on_sqlite() -> bool:
    return connection.vendor == "sqlite"


def query(sql: str, *parameters: Any) -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute(sql, parameters or None)
        return list(cursor.fetchall()) if cursor.description else []


def names() -> list[str]:
    return [
        name
        for name in connection.introspection.table_names()
        if name != MigrationRecorder.Migration._meta.db_table
    ]


def columns(table: str) -> list[str]:
    """Those that the database computes are left out."""
    if _on_sqlite():
        found = query("SELECT name FROM pragma_table_xinfo(%s) WHERE hidden = 0", table)
    else:
        found = query(
            "SELECT attname FROM pg_attribute WHERE attrelid = %s::regclass "
            "AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum",
            _quoted(table),
        )
    return [name for (name,) in found]


@contextmanager
def snapshot() -> Iterator[None]:
    """Every query sees the database as the first one did, and no writer waits."""
    if _on_sqlite():
        # Django's own transactions begin IMMEDIATE here, which would lock the writers out.
        query("BEGIN DEFERRED")
        try:
            yield
        finally:
            connection.connection.rollback()
    else:
        with transaction.atomic():
            query("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield


def rows(table: str, chosen: Sequence[str]) -> Iterator[Sequence[Any]]:
    # On SQLite, a plus keeps Django from parsing a value, so that even a spoilt one is copied as it is.
    listed = ", ".join("+" * _on_sqlite() + _quoted(name) for name in chosen)
    with connection.chunked_cursor() as cursor:
        cursor.execute(f"SELECT {listed} FROM {_quoted(table)}")
        while batch := cursor.fetchmany(ROWS_AT_ONCE):
            yield from batch


def _plain(value: object) -> object:
    if isinstance(value, datetime):
        return str(value.astimezone(UTC).replace(tzinfo=None))
    if isinstance(value, timedelta):
        return value // timedelta(microseconds=1)
    if isinstance(value, UUID):
        return value.hex
    if isinstance(value, bytes | memoryview):
        return {"base64": base64.b64encode(value).decode()}
    return str(value)


def as_line(row: Sequence[Any]) -> bytes:
    return json.dumps(row, default=_plain, separators=(",", ":")).encode() + b"\n"


def _as_row(line: bytes) -> list[Any]:
    return [
        base64.b64decode(value["base64"]) if isinstance(value, dict) else value for value in json.loads(line)
    ]


def load(table: str, chosen: Sequence[str], lines: Iterable[bytes]) -> int:
    """Replace the table's rows, and say how many it has."""
    name, listed = _quoted(table), ", ".join(map(_quoted, chosen))
    with connection.cursor() as cursor, connection.wrap_database_errors:
        cursor.execute(f"DELETE FROM {name}")  # a migration may have put rows there
        if _on_sqlite():
            places = ", ".join("?" * len(chosen))
            insert = f"INSERT INTO {name} ({listed}) VALUES ({places})"
            connection.connection.executemany(insert, map(_as_row, lines))
        else:
            cursor.execute(f"SELECT {listed} FROM {name}")
            spans = [index for index, each in enumerate(cursor.description) if each.type_code == INTERVAL]
            with cursor.copy(f"COPY {name} ({listed}) FROM STDIN") as copy:
                for row in map(_as_row, lines):
                    for index in spans:
                        row[index] = None if row[index] is None else timedelta(microseconds=row[index])
                    copy.write_row(row)
    return int(query(f"SELECT COUNT(*) FROM {name}")[0][0])


def _sequence(table: str) -> str | None:
    with connection.cursor() as cursor:
        return next((each["name"] for each in connection.introspection.get_sequences(cursor, table)), None)


def last_id(table: str) -> int | None:
    if _on_sqlite():
        found = query("SELECT seq FROM sqlite_sequence WHERE name = %s", table)
    else:
        sequence = _sequence(table)
        found = query(f"SELECT last_value FROM {_quoted(sequence)} WHERE is_called") if sequence else []
    return found[0][0] if found else None


def continue_ids(table: str, last: int) -> None:
    if _on_sqlite():
        last = max(last, last_id(table) or 0)
        query("DELETE FROM sqlite_sequence WHERE name = %s", table)
        query("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", table, last)
    elif last and (sequence := _sequence(table)):
        query("SELECT setval(%s, %s)", _quoted(sequence), last)


@contextmanager
def unguarded() -> Iterator[None]:
    """One transaction without the triggers, which judge each row by those before it. Keys are checked."""
    with transaction.atomic():
        if _on_sqlite():
            triggers = query("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'")
            switches = [(f"DROP TRIGGER {_quoted(name)}", sql) for name, sql in triggers]
        else:
            alters = [f"ALTER TABLE {_quoted(table)}" for table in names()]
            switches = [(f"{each} DISABLE TRIGGER USER", f"{each} ENABLE TRIGGER USER") for each in alters]
        for off, _on in switches:
            query(off)
        yield
        connection.check_constraints()
        for _off, on in switches:
            query(on)
