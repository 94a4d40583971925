"""A laboratory that holds the procedures of release 0.1.0 is offered the changed ones."""

import json
import zipfile
from pathlib import Path

import pytest

from budgets import procedure_versions
from budgets.models import Procedure, procedures_in_use
from budgets.procedure_versions import approve_procedure, install_shipped_procedures, save_draft
from tests.lab import text_of

BACKUP = Path(__file__).parents[1] / "release" / "0.1.0" / "backup.zip"


@pytest.fixture
def released(db):
    """The thermometer procedure, among the others as that release stored them."""
    with zipfile.ZipFile(BACKUP) as packed:
        columns = json.loads(packed.read("manifest.json"))["tables"]["budgets_procedure"]["columns"]
        for line in packed.read("tables/budgets_procedure.jsonl").splitlines():
            row = dict(zip(columns, json.loads(line), strict=True))
            kept = ("key", "version", "title", "source", "status", "shipped_digest")
            Procedure.objects.create(**{name: row[name] for name in kept})
    return Procedure.objects.get(key="thermometer")


def approve(reviewer, draft):
    return approve_procedure(actor=reviewer, procedure=draft, seen=draft.digest)


def in_use():
    return procedures_in_use().get(key="thermometer")


def test_each_changed_procedure_waits_once_with_its_differences(released, reviewer, pages):
    before = list(procedures_in_use())
    install_shipped_procedures()
    install_shipped_procedures()
    assert list(procedures_in_use()) == before
    drafts = Procedure.objects.filter(status="draft")
    assert sorted(each.key for each in drafts) == sorted(each.key for each in before)
    offered, browser = drafts.get(key="thermometer"), pages("reviewer")
    assert offered.get_absolute_url() in browser.get(released.get_absolute_url()).content.decode()
    page = browser.get(offered.get_absolute_url())
    changed = {(line.change, line.text.strip()) for passage in page.context["passages"] for line in passage}
    assert any(change == "added" and "0.9545" in text for change, text in changed)
    assert "Differences from version 1" in text_of(page)
    assert "laboratory's own" not in text_of(page)
    assert approve(reviewer, offered) == in_use()


def test_the_laboratorys_own_version_and_draft_stay(released, manager, reviewer, pages):
    own = approve(reviewer, save_draft(actor=manager, source=released.source.replace("max: 80", "max: 61")))
    draft = save_draft(actor=manager, source=released.source.replace("max: 80", "max: 62"))
    install_shipped_procedures()
    offered = Procedure.objects.get(key="thermometer", version=4)
    assert (in_use(), Procedure.objects.get(pk=draft.pk).source) == (own, draft.source)
    page = pages("reviewer").get(offered.get_absolute_url())
    assert "laboratory's own" in text_of(page)
    assert any("61" in line.text for passage in page.context["passages"] for line in passage)
    approve(reviewer, offered)
    assert (approve(reviewer, draft).version, in_use()) == (5, draft)


def test_a_new_translation_is_one_added_line(released, pages):
    install_shipped_procedures()
    offered = Procedure.objects.get(key="salinity-sensor", status="draft")
    passages = pages("reviewer").get(offered.get_absolute_url()).context["passages"]
    changed = [(line.change, line.text.strip()) for line in passages[-1] if line.change != "same"]
    assert changed == [("added", "resolution: разрешение")]


def test_a_text_that_the_laboratory_already_has_is_not_offered(released, manager):
    save_draft(
        actor=manager, source=(procedure_versions.SHIPPED / "thermometer.yaml").read_text(encoding="utf-8")
    )
    install_shipped_procedures()
    assert Procedure.objects.filter(key="thermometer").count() == 2
