"""Which failures are worth trying again. tests/faults takes a real database away."""

import sqlite3
from contextlib import closing

import pytest
from django.contrib.sessions.exceptions import SessionInterrupted
from django.db import OperationalError
from psycopg import errors

from labcal.core.http.outages import is_outage
from labcal.core.models import Lab
from tests.lab import text_of


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("PRAGMA max_page_count = 1; CREATE TABLE readings (text)", True),
        ("PRAGMA query_only = 1; CREATE TABLE readings (text)", True),
        ("SELECT * FROM missing", False),
    ],
)
def test_a_full_or_read_only_sqlite_is_an_outage_and_a_wrong_query_is_not(tmp_path, script, expected):
    with closing(sqlite3.connect(tmp_path / "db")) as database, pytest.raises(sqlite3.Error) as fault:
        database.executescript(script)
    assert is_outage(fault.value) == expected


def test_waiting_in_vain_for_sqlites_lock_is_an_outage(tmp_path):
    with closing(sqlite3.connect(tmp_path / "db")) as holder:
        holder.execute("BEGIN IMMEDIATE")
        with closing(sqlite3.connect(tmp_path / "db", 0)) as waiter, pytest.raises(sqlite3.Error) as fault:
            waiter.execute("BEGIN IMMEDIATE")
    assert is_outage(fault.value)


@pytest.mark.parametrize(
    ("raised", "cause", "status", "code", "words"),
    [
        (OperationalError, errors.AdminShutdown, 503, "unavailable", "The database is not available"),
        (SessionInterrupted, errors.DiskFull, 503, "unavailable", "The database is not available"),
        # It would fail again however often it were sent.
        (OperationalError, errors.ProgramLimitExceeded, 500, "error", "Something went wrong"),
        (KeyError, ValueError, 500, "error", "Something went wrong"),
    ],
)
def test_pages_and_api_tell_an_outage_from_a_fault(client, monkeypatch, raised, cause, status, code, words):
    def fail():
        raise raised from cause()

    # This test has no database, so an answer that needed one would fail it.
    monkeypatch.setattr(Lab.objects, "first", fail)
    client.raise_request_exception = False
    page, reply = client.get("/sessions/"), client.get("/api/v1/sessions/")
    assert (page.status_code, reply.status_code) == (status, status)
    assert words in text_of(page)
    assert "default-src 'self'" in page["Content-Security-Policy"]
    assert (reply.json()["code"], "Retry-After" in reply) == (code, status == 503)
