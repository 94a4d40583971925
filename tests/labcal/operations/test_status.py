import os
import shutil
from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.utils import timezone

from certificates.issuing import keys_folder, make_signing_key
from certificates.models import IssueJob
from certificates.signing import ring
from labcal.core.audit import chain
from labcal.operations import state, status, upkeep
from tests.lab import text_of


def note_backup(days=0, faults=0):
    at = timezone.now() - timedelta(days=days)
    state.note_backup(state.LastBackup(at=at, path="/safe/<lab>.zip", faults=faults))


def set_free_space(monkeypatch, free):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(total=2**40, free=free))


def problem():
    [check] = status.problems()
    return check.title, check.level


@pytest.fixture(autouse=True)
def _all_is_well(lab, monkeypatch):
    make_signing_key()
    note_backup()
    set_free_space(monkeypatch, 2**39)
    monkeypatch.setattr(upkeep, "_due", 0)
    upkeep.keep_up()


def test_a_manager_sees_that_all_is_well(pages):
    assert status.problems() == []
    text = text_of(pages("manager").get("/status/"))
    for words in (
        "The worker is running",
        "512.0\xa0GB free",
        "valid until",
        "/safe/",
        str(chain.kept_head()),
    ):
        assert words in text
    assert pages("reviewer").get("/status/").status_code == 403


def test_a_silent_worker_is_a_fault(settings):
    os.utime(settings.LABCAL_HOME / "state/heartbeat", (0, timezone.now().timestamp() - 61))
    assert problem() == ("Worker", "error")
    state.note("worker-started")
    assert (status.problems(), status.worker().verdict) == ([], "The worker is starting.")


def test_a_sweep_soon_after_another_asks_nothing_of_the_database(django_assert_num_queries, monkeypatch):
    monkeypatch.setattr(upkeep, "_due", float("inf"))
    with django_assert_num_queries(0):
        upkeep.keep_up()


def test_the_queue_tells_waiting_from_late_from_failing(pending):
    assert (status.problems(), status.queue().detail) == ([], "Certificates waiting: 1. Failing: 0.")
    IssueJob.objects.update(due_at=timezone.now() - timedelta(minutes=3))
    assert problem() == ("Queue", "warning")
    IssueJob.objects.update(failures=1, cause="No time stamp.")
    assert problem() == ("Queue", "error")
    assert status.queue().verdict == f"{pending.number} cannot be issued: No time stamp."


@pytest.mark.parametrize(("free", "level"), [(2**30, "warning"), (2**20, "error")])
def test_a_full_disk_is_foreseen(monkeypatch, free, level):
    set_free_space(monkeypatch, free)
    assert problem() == ("Disk", level)


def test_a_file_store_that_cannot_be_written_is_a_fault(settings):
    (settings.LABCAL_HOME / "certificates").touch()
    assert problem() == ("Disk", "error")


@pytest.mark.parametrize(("days", "level"), [(30, "warning"), (-1, "error")])
def test_the_keys_expiry_is_foreseen(monkeypatch, days, level):
    monkeypatch.setattr(ring.PublicKey, "expires", timezone.now() + timedelta(days=days))
    assert problem() == ("Signing key", level)


def test_a_lost_key_is_a_fault():
    (keys_folder() / ring.KEY_FILE).unlink()
    assert problem() == ("Signing key", "error")


def test_a_backup_that_is_old_faulty_or_absent_is_a_problem(settings):
    note_backup(days=8)
    assert "8 days old" in status.backup().verdict
    note_backup(faults=1)
    assert problem() == ("Last backup", "error")
    (settings.LABCAL_HOME / "state/last-backup.json").unlink()
    assert problem() == ("Last backup", "warning")


def test_a_trail_that_ends_before_its_head_is_a_fault(settings):
    (settings.LABCAL_HOME / chain.HEAD_FILE).write_text(f"999:{'0' * 64}")
    assert problem() == ("Audit trail", "error")
