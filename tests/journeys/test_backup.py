"""Backup, restore and upgrade, by the real commands and on both databases."""

import hashlib
import json
import os
import shutil
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

import psycopg
import pytest
from playwright.sync_api import expect

from labcal.operations.backup import archive
from tests.demo import copy_demo
from tests.journeys.server import CHECKOUT, ROOT, environment, labcal, process, serve, wait_for
from tests.journeys.steps import assert_accessible, fill, follow, press, sign_in

on_both = pytest.mark.parametrize("database", ["sqlite", "postgres"])
# Django's own serialiser is the second opinion on what a database holds. Content types are made anew.
DUMP = ["dumpdata", "--all", "--exclude", "contenttypes", "--exclude", "auth.permission"]
WRITERS = """
import os, threading, time
from django.db import transaction
from instruments.registry import save_customer
from labcal.core.models import User

def write(name):
    actor, deadline = User.objects.get(username="technician"), time.monotonic() + 120
    for count in range(5000):
        if os.path.exists(os.environ["STOP"]) or time.monotonic() > deadline:
            return
        with transaction.atomic():
            for half in "ab":
                save_customer(actor=actor, values={"name": f"Busy {name} {count} {half}"})
        print("saved", flush=True)
        time.sleep(0.05)

threads = [threading.Thread(target=write, args=[name]) for name in range(4)]
[thread.start() for thread in threads]
[thread.join() for thread in threads]
"""


@dataclass
class Site:
    home: Path
    url: str = ""

    def run(self, *words, code=0):
        done = labcal(*words, home=self.home, DATABASE_URL=self.url)
        assert done.returncode == code, done.stderr
        assert "Traceback" not in done.stderr
        return done.stderr if code else done.stdout

    def sql(self, statement):
        connection = psycopg.connect(self.url) if self.url else sqlite3.connect(self.home / "labcal.sqlite3")
        with closing(connection), connection:
            cursor = connection.execute(statement)
            return cursor.fetchall() if cursor.description else None

    def files(self):
        found = (path for path in self.home.rglob("*") if path.is_file() and path.parent != self.home)
        return {
            path.relative_to(self.home): hashlib.sha256(path.read_bytes()).hexdigest()
            for path in found
            if path.parent.name != "state"
        }

    def assert_guarded(self):
        for table in ("certificates_certificate", "core_auditentry", "instruments_submission"):
            with pytest.raises((sqlite3.IntegrityError, psycopg.IntegrityError), match="permanent"):
                self.sql(f"DELETE FROM {table}")

    @contextmanager
    def being_written(self):
        log, stop = self.home.parent / "writers.log", self.home.parent / "stop"
        variables = environment(self.home, DATABASE_URL=self.url, STOP=str(stop))
        with process([*CHECKOUT, "shell", "-v0", "-c", WRITERS], log, env=variables) as writers:
            wait_for(lambda: log.read_text(), "the first write")
            yield
            stop.touch()
            assert writers.wait(60) == 0
        assert log.read_text().replace("saved", "").split() == []


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    """The demo, stopped, with its backup beside it. Customers' ids are spent up to 500."""
    site = Site(copy_demo(tmp_path_factory.mktemp("original") / "home"))
    site.sql("UPDATE sqlite_sequence SET seq = 500 WHERE name = 'instruments_customer'")
    site.run("backup", site.home.parent / "lab.zip")
    return site


@pytest.fixture
def backup(original):
    return original.home.parent / "lab.zip"


@pytest.fixture
def empty(database, request, tmp_path):
    url = request.getfixturevalue("servers")["DATABASE_URL"] if database == "postgres" else ""
    return Site(tmp_path / "home", url)


@pytest.fixture
def copy(original, tmp_path):
    return Site(shutil.copytree(original.home, tmp_path / "home"))


def repacked(source, target, changes):
    with zipfile.ZipFile(source) as old, archive.writing(target) as new:
        for name in old.namelist():
            new.writestr(name, changes.get(name, bytes)(old.read(name)))
    return target


def test_a_lab_moves_to_postgresql_and_back_with_every_record_file_and_key(
    original, backup, servers, tmp_path
):
    def records(site):
        return sorted(json.loads(site.run(*DUMP)), key=lambda each: (each["model"], str(each["pk"])))

    grown, back = Site(tmp_path / "grown", servers["DATABASE_URL"]), Site(tmp_path / "back")
    grown.run("restore", backup)
    grown.run("backup", tmp_path / "grown.zip")
    back.run("restore", tmp_path / "grown.zip")
    expected, head = records(original), original.run("audit").split()[-1]
    for site in (grown, back):
        assert records(site) == expected
        assert site.files() == original.files()
        assert site.run("audit", "--head", head).split()[-1] == head
        site.assert_guarded()
        assert os.name != "posix" or not any(
            path.stat().st_mode & 0o077 for path in site.home.rglob("keys/*")
        )
    exact = "SELECT * FROM core_auditentry ORDER BY id"
    assert back.sql(exact) == original.sql(exact)


@on_both
def test_a_backup_of_a_busy_lab_is_one_moment_and_can_be_served(empty, backup, tmp_path):
    empty.run("restore", backup)
    with empty.being_written():
        empty.run("backup", tmp_path / "busy.zip")
        assert "intact" in empty.run("audit")
    busy = "SELECT MIN(id), COUNT(*) FROM instruments_customer WHERE name LIKE 'Busy%'"
    restored = Site(tmp_path / "restored" / "home")
    restored.run("restore", tmp_path / "busy.zip")
    [(first, count)] = restored.sql(busy)
    assert (first, count % 2) == (501, 0)
    assert 0 < count < empty.sql(busy)[0][1]
    assert restored.sql("SELECT COUNT(*) FROM core_auditentry WHERE record_name LIKE 'Busy%'") == [(count,)]
    with serve(restored.home.parent, "--demo") as server:
        token = server.token("reviewer")
        certificates = server.api("certificates/", token)["results"]
        assert certificates
        for each in certificates:
            assert hashlib.sha256(server.fetch(each["pdf"], token)).hexdigest() == each["sha256"]
    for site in (empty, restored):
        assert "intact" in site.run("audit")


@on_both
def test_a_restore_that_fails_leaves_nothing(empty, backup, tmp_path):
    orphans = {"tables/core_user.jsonl": lambda rows: b"[999" + rows[rows.index(b",") :]}
    assert "core_user" in empty.run("restore", repacked(backup, tmp_path / "bad.zip", orphans), code=1)
    assert not empty.home.exists()
    if empty.url:
        assert empty.sql("SELECT * FROM pg_tables WHERE schemaname = 'public'") == []


def test_a_damaged_foreign_or_newer_backup_is_refused_and_nothing_is_made(backup, tmp_path):
    site = Site(tmp_path / "home")
    (tmp_path / "cut.zip").write_bytes(backup.read_bytes()[:-1000])
    later = {"manifest.json": lambda text: text.replace(b"0002_permanent_records", b"9999_later")}
    for path, reason in [
        (tmp_path / "cut.zip", "damaged"),
        (ROOT / "README.md", "not a LabCal backup"),
        (repacked(backup, tmp_path / "newer.zip", later), "newer release"),
    ]:
        assert reason in site.run("restore", path, code=1)
        assert not site.home.exists()


def test_a_restore_touches_no_folder_or_database_in_use(copy, backup, servers, tmp_path):
    before = copy.files()
    assert "empty data folder" in copy.run("restore", backup, code=1)
    assert copy.files() == before
    site = Site(tmp_path / "new", servers["DATABASE_URL"])
    site.sql("CREATE TABLE other AS SELECT 1")
    assert "empty database" in site.run("restore", backup, code=1)
    assert (site.sql("SELECT * FROM other"), site.home.exists()) == ([(1,)], False)


def test_a_restore_that_was_killed_is_not_served(tmp_path):
    (tmp_path / ".restoring").mkdir()
    assert "has not finished" in Site(tmp_path).run("serve", "--port", 0, code=1)


def test_a_missing_or_altered_pdf_is_named_and_the_rest_is_saved(copy, tmp_path):
    numbers = dict(copy.sql("SELECT id, number FROM certificates_certificate"))
    lost, altered, *_ = sorted(copy.home.rglob("certificates/*/*.pdf"))
    lost.unlink()
    altered.write_bytes(b"%PDF-other")
    report = copy.run("backup", tmp_path / "lab.zip", code=3)
    assert f"{numbers[int(lost.stem)]} is missing" in report
    assert f"{numbers[int(altered.stem)]} was altered" in report
    restored = Site(tmp_path / "restored")
    restored.run("restore", tmp_path / "lab.zip")
    assert restored.files() == copy.files()


def test_a_backup_replaces_only_a_backup_and_holds_no_other(copy):
    assert "is not a backup" in copy.run("backup", copy.home / "labcal.sqlite3", code=1)
    assert "could not be written" in copy.run("backup", copy.home / "absent" / "lab.zip", code=1)
    assert copy.run("backup", copy.home / "lab.zip") == copy.run("backup", copy.home / "lab.zip")


@on_both
def test_older_data_is_backed_up_before_its_upgrade_and_that_backup_restores(empty, backup, tmp_path):
    empty.run("restore", backup)
    migrations = "SELECT app, name FROM django_migrations"
    present = set(empty.sql(migrations))
    empty.run("migrate", "certificates", "0001")
    empty.run("migrate", "sessions", "zero")
    shutil.rmtree(empty.home / "backups")
    older = set(empty.sql(migrations))
    assert "earlier release" in empty.run("token", "manager", code=1)
    with serve(tmp_path, "--demo", "--no-worker", DATABASE_URL=empty.url) as server:
        [kept] = (empty.home / "backups").iterdir()
        assert str(kept) in server.log.read_text()
    with archive.reading(kept) as (_packed, manifest):
        assert set(manifest.migrations) == older < present
    restored = Site(tmp_path / "restored")
    restored.run("restore", kept)
    assert set(restored.sql(migrations)) == set(empty.sql(migrations)) == present
    restored.assert_guarded()


def test_nothing_runs_on_data_from_a_newer_release(copy, tmp_path):
    copy.sql("INSERT INTO django_migrations (app, name, applied) VALUES ('core', '9999_later', '2030-01-01')")
    for words in (["serve", "--demo", "--port", 0], ["worker"], ["token", "manager"], ["migrate"]):
        assert "newer release" in copy.run(*words, code=1)
    celery = [sys.executable, "-m", "celery", "-A", "labcal.celery", "worker"]
    done = subprocess.run(
        celery, env=environment(copy.home), cwd=ROOT, capture_output=True, text=True, timeout=120
    )
    assert (done.returncode, "newer release" in done.stderr) == (1, True)


def test_the_audit_command_names_what_was_done_behind_its_back(copy):
    assert "hexadecimal" in copy.run("audit", "--head", "12", code=1)
    copy.sql("DROP TRIGGER core_auditentry_no_update")
    copy.sql("UPDATE core_auditentry SET at = '2024-13-45 00:00:00' WHERE id = 7")
    assert copy.run("audit", code=1).splitlines() == [
        "Entry 7 was altered, or was not written by LabCal.",
        "The audit trail is not intact. Faults found: 1.",
    ]


def test_a_manager_sees_the_worker_and_the_backup_and_searches_the_trail(copy, tmp_path, new_page):
    with serve(tmp_path, "--demo") as server:
        wait_for((copy.home / "state/heartbeat").exists, "the worker")
        page = sign_in(new_page(), server, "manager")
        page.locator(".menu summary").click()
        follow(page, "Server status")
        expect(page.get_by_role("row", name="The worker is running")).to_contain_text("Good")
        expect(page.get_by_role("row", name="Last backup")).to_contain_text("lab.zip")
        assert_accessible(page)
        page.goto(f"{server.address}audit/")
        fill(page, {"Action": "issued"})
        press(page, "Find")
        expect(page.locator("tbody tr")).to_have_count(len(list(copy.home.rglob("certificates/*/*.pdf"))))
        assert_accessible(page)


def test_celerys_worker_and_beat_are_heard_from(demo_on_servers):
    assert wait_for((demo_on_servers.home / "state/heartbeat").exists, "the heartbeat")
