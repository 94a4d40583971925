"""What is refused before a restore writes anything, and how values pass between the databases."""

import json
import os
from datetime import UTC, datetime, timedelta
from uuid import UUID

import pytest
from django.db import connection
from django.db.migrations.loader import MigrationLoader

from budgets.engine import Refusal
from labcal.operations.backup import archive, tables

MANIFEST = {
    "format": 1,
    "release": "0.1.0",
    "made_at": "2024-01-01T00:00:00Z",
    "database": "sqlite",
    "migrations": [],
    "tables": {},
    "files": 1,
    "faults": [],
}


def write(path, name="files/keys/key", **manifest):
    with archive.writing(path) as written:
        written.writestr(name, b"content")
        written.writestr("manifest.json", json.dumps(MANIFEST | manifest))
    return path


def refusal(path):
    with pytest.raises(Refusal) as refused, archive.reading(path):
        pass
    return str(refused.value)


def test_any_changed_byte_and_any_cut_is_refused(tmp_path):
    whole, spoilt = write(tmp_path / "whole").read_bytes(), tmp_path / "spoilt"
    with archive.reading(tmp_path / "whole") as (packed, _manifest):
        assert packed.read("files/keys/key") == b"content"
    for place, byte in enumerate(whole):
        for content in (whole[:place], whole[:place] + bytes([byte ^ 1]) + whole[place + 1 :]):
            spoilt.write_bytes(content)
            assert "damaged" in refusal(spoilt)


@pytest.mark.parametrize(
    "name",
    [
        *[
            "files/../outside",
            "files//etc/key",
            "/files/key",
            "files/a\\..\\..\\b",
            "files/C:/key",
            "other/key",
        ],
        *["files/.. /key", "files/labcal.sqlite3", "files/.restoring/key", "files/keys/"],
    ],
)
def test_an_unsafe_path_is_refused(tmp_path, name):
    assert "unsafe path" in refusal(write(tmp_path / "backup", name))


@pytest.mark.parametrize(
    ("manifest", "reason"),
    [
        ({"format": 2, "tables": "as yet unknown"}, "newer release"),
        ({"release": "99.0.0"}, "newer release of LabCal (99.0.0)"),
        ({"files": 2}, "damaged"),
        ({"tables": {"absent": {"columns": [], "rows": 0, "last_id": None}}}, "damaged"),
        ({"made_at": None}, "damaged"),
    ],
)
def test_the_manifest_must_fit(tmp_path, manifest, reason):
    assert reason in refusal(write(tmp_path / "backup", **manifest))


def test_a_file_that_is_not_there_is_named(tmp_path):
    assert "Cannot read" in refusal(tmp_path / "absent")


def test_a_backup_that_fails_leaves_the_earlier_one(tmp_path):
    earlier = write(tmp_path / "backup").read_bytes()
    with pytest.raises(KeyboardInterrupt), archive.writing(tmp_path / "backup"):
        raise KeyboardInterrupt
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("backup", earlier)]
    assert os.name != "posix" or (tmp_path / "backup").stat().st_mode & 0o777 == 0o600


def test_every_migration_can_run_in_a_restores_one_transaction():
    assert [key for key, each in MigrationLoader(None).disk_migrations.items() if not each.atomic] == []


def test_postgresqls_values_are_written_as_sqlite_stores_them():
    row = [datetime(2024, 1, 2, 3, 4, 5, 60, UTC), timedelta(seconds=2), UUID(int=255), b"\0\xff"]
    assert json.loads(tables.as_line(row)) == [
        "2024-01-02 03:04:05.000060",
        2_000_000,
        "0" * 30 + "ff",
        {"base64": "AP8="},
    ]


def test_every_kind_of_column_is_read_as_it_was_loaded(db):
    kinds = ["DateTime", "Date", "Duration", "UUID", "Binary", "Float", "Text", "JSON", "GenericIPAddress"]
    types = [connection.data_types[f"{kind}Field"] for kind in kinds]
    tables.query(f"CREATE TABLE kinds ({', '.join(map('c{} {}'.format, range(len(types)), types))})")
    row = ["2024-01-02 03:04:05.000060", "2024-01-02", 2_000_000, "f" * 32, {"base64": "AP8="}, 0.1 + 0.2]
    rows = [[*row, "水\t\\N\n%s", '{"a": 1}', "10.0.0.1"], [None] * len(kinds)]
    columns = tables.columns("kinds")
    assert tables.load("kinds", columns, (json.dumps(row).encode() for row in rows)) == 2
    assert [json.loads(tables.as_line(row)) for row in tables.rows("kinds", columns)] == rows
