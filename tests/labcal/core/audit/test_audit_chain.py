"""Whoever can write to the database, but has not the key, cannot change the trail unseen."""

import hashlib
import hmac
from datetime import UTC, datetime

import pytest
from django.db import IntegrityError, connection, transaction

from labcal.core import audit
from labcal.core.audit import chain
from labcal.core.models import AuditEntry
from labcal.operations import upkeep
from labcal.operations.backup import tables
from labcal.operations.trail_check import TrailCheck


@pytest.fixture
def trail(lab, manager):
    """The ids of a linked trail, oldest first."""
    for step in range(4):
        after = {"ρ": 1e-5, "at": datetime(2024, 1, 1, tzinfo=UTC), 7: [None, "é"]}
        audit.log(manager if step % 2 else None, "changed", lab, after=after, reason=f"Шаг {step}")
    chain.catch_up()
    return list(AuditEntry.objects.order_by("position").values_list("pk", flat=True))


def behind_its_back(*statements):
    connection.check_constraints()
    with tables.unguarded():
        for statement in statements:
            tables.query(statement)


def remove(pk):
    behind_its_back(f"DELETE FROM core_auditentry WHERE id = {pk}")


def faults(*noted):
    return list(TrailCheck(noted).faults())


def test_a_seal_is_the_keyed_hash_that_old_trails_were_made_with(settings, tmp_path):
    settings.LABCAL_HOME = tmp_path
    (tmp_path / "keys").mkdir()
    (tmp_path / "keys/audit-key").write_text("key")
    said = b'["seal", "salt", "2024-01-02T03:04:05.000000+00:00", 7, "\\u03c1"]'
    seal = chain.seal_of("salt", datetime(2024, 1, 2, 3, 4, 5, tzinfo=UTC), [7, "ρ"])
    assert seal == "salt" + hmac.new(b"key", said, hashlib.sha256).hexdigest()
    link = hmac.new(b"key", b'["link", "before", 5, 9, "seal"]', hashlib.sha256).hexdigest()
    assert chain.link_after(chain.Head(4, "before"), 9, "seal") == (5, link)


def test_every_field_is_in_the_seal_or_the_link():
    fields = {field.attname for field in AuditEntry._meta.fields}
    assert fields == {*chain.SEALED, "at", "id", "seal", "position", "link"}


def test_a_certificates_whole_way_leaves_an_intact_trail(certificate):
    chain.catch_up()
    check = TrailCheck()
    assert list(check.faults()) == []
    assert check.entries == check.head.position == AuditEntry.objects.count() > 15
    assert chain.kept_head() == check.head


def test_an_entry_is_linked_and_its_head_kept_at_commit(trail, lab, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        audit.log(None, "changed", lab)
    assert chain.kept_head().position == len(trail) + 1


def test_the_sweep_links_what_a_crash_left(trail, lab, monkeypatch):
    with monkeypatch.context() as crash:
        crash.setattr(chain, "_link_waiting", lambda: None)
        audit.log(None, "changed", lab)
    assert faults() == []
    monkeypatch.setattr(upkeep, "_due", 0)
    upkeep.keep_up()
    assert (chain.kept_head().position, faults()) == (len(trail) + 1, [])


def test_work_that_is_rolled_back_leaves_no_gap(trail, lab):
    with transaction.atomic():
        audit.log(None, "changed", lab)
        transaction.set_rollback(True)
    audit.log(None, "changed", lab)
    chain.catch_up()
    assert (chain.kept_head().position, faults()) == (len(trail) + 1, [])


def test_a_head_that_cannot_be_written_does_not_fail_the_save(trail, lab, settings, caplog):
    head = settings.LABCAL_HOME / chain.HEAD_FILE
    head.unlink()
    head.mkdir()
    audit.log(None, "changed", lab)
    chain.catch_up()
    assert "later" in caplog.text
    assert chain.newest_link().position == len(trail) + 1
    assert "head in audit/head is missing" in faults()[0]


@pytest.mark.parametrize(
    "change",
    [
        "reason = 'other'",
        "action = 'added'",
        "actor_id = NULL",
        "record_id = 2",
        "record_type = 'core.user'",
        "record_name = 'other'",
        "at = '2020-01-01 00:00:00'",
        """"before" = '{"a": 1}'""",
        """"after" = 'not JSON'""",
    ],
)
def test_an_altered_entry_is_named(trail, change):
    behind_its_back(f"UPDATE core_auditentry SET {change} WHERE id = {trail[-3]}")
    assert faults() == [f"Entry {trail[-3]} was altered, or was not written by LabCal."]


@pytest.mark.parametrize("place", [0, 2])
def test_a_removed_entry_is_found(trail, place):
    remove(trail[place])
    [fault] = faults()
    assert f"before entry {trail[place + 1]}: positions {place + 1} to {place + 1} are missing" in fault


def test_closing_the_gap_does_not_hide_it(trail):
    remove(trail[-2])
    behind_its_back(f"UPDATE core_auditentry SET position = position - 1 WHERE id = {trail[-1]}")
    assert faults()[0] == f"Entry {trail[-1]} does not follow from the one before it in the chain."


def test_removing_the_newest_entry_is_found_and_later_work_does_not_cover_it_up(trail, lab):
    remove(trail[-1])
    [fault] = faults()
    assert f"reached position {len(trail)}, and ends at {len(trail) - 1}" in fault
    audit.log(None, "changed", lab)
    chain.catch_up()
    [fault] = faults()
    assert f"positions {len(trail)} to {len(trail)} are missing" in fault


def test_a_noted_head_finds_what_was_removed_together_with_the_kept_head(trail, lab, settings):
    noted = chain.kept_head()
    remove(trail[-1])
    (settings.LABCAL_HOME / chain.HEAD_FILE).unlink()
    audit.log(None, "changed", lab)
    chain.catch_up()
    assert faults() == []
    assert faults(noted) == [f"The chain does not pass through the head {noted}."]


@pytest.mark.parametrize(
    ("forged", "finding"), [({"reason": "Forged"}, "not written by"), ({}, "is a copy of")]
)
def test_an_entry_slipped_in_is_found_before_and_after_it_is_linked(trail, forged, finding):
    values = AuditEntry.objects.values().get(pk=trail[-1]) | {"id": None, "position": None, **forged}
    slipped = AuditEntry.objects.create(**values)
    before = faults()
    chain.catch_up()
    assert faults() == before
    assert before[0].startswith(f"Entry {slipped.pk} ")
    assert finding in before[0]


@pytest.mark.parametrize("linked", [True, False])
@pytest.mark.parametrize("change", [{"reason": "Other"}, {"actor": None}, {"seal": "0"}])
def test_the_database_refuses_any_change_but_the_first_linking(lab, manager, linked, change, monkeypatch):
    monkeypatch.setattr(chain, "_link_waiting", chain._link_waiting if linked else lambda: None)
    audit.log(manager, "changed", lab)
    chain.catch_up()
    entry = AuditEntry.objects.filter(pk=AuditEntry.objects.latest("pk").pk)
    for values in (change | {"position": 1000}, {"position": 1000 if linked else None}):
        with pytest.raises(IntegrityError, match="permanent"), transaction.atomic():
            entry.update(**values)
