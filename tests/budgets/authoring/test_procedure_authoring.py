"""What the editor asks of the server; copies, files, comparisons and upgrades."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from budgets import procedure_versions
from budgets.assembly.consistency import read_procedure
from budgets.authoring.text import skeleton
from budgets.engine.loading import load
from budgets.models import Procedure, procedures_in_use
from budgets.procedure_versions import (
    approve_procedure,
    copy_procedure,
    install_shipped_procedures,
    save_draft,
)
from tests.lab import text_of

SOURCE = "# Ours.\n" + skeleton()
SAMPLES = {
    "trial.readings.main.x.°C": "10,1 10,2 10,3",
    "trial.readings.main.x_ref.°C": "10",
    "trial.resolution.main.°C": "0.1",
    "trial.size.reference.temperature.°C": "0.2",
}


@pytest.fixture
def preview(pages):
    client = pages("manager")
    return lambda source, **fields: client.post("/procedures/preview/", {"source": source, **fields}).json()


@pytest.mark.parametrize(
    "path", sorted(procedure_versions.SHIPPED.glob("*.yaml")), ids=lambda path: path.stem
)
def test_a_shipped_procedure_passes_through_the_forms_unchanged_and_can_be_tried(preview, path):
    source = path.read_text(encoding="utf-8")
    opened = preview(source)
    assert "fault" not in opened
    rewritten = preview("", document=json.dumps(opened["document"]))["source"]
    assert rewritten != source
    assert read_procedure(rewritten) == read_procedure(source)
    tried = preview(source, **{sample["name"]: "1" for sample in opened["samples"]})
    assert "<table>" in tried["trial"]


def test_comments_survive_until_the_forms_change_something(preview):
    document = load(SOURCE)
    assert preview(SOURCE, document=json.dumps(document))["source"] == SOURCE
    changed = document | {"title": "1e3"}
    assert load(preview(SOURCE, document=json.dumps(changed))["source"]) == changed


@pytest.mark.parametrize("source", ["title: a: b", "- 1", "items: 3", "items: [{inputs: {x: 1}}]", ""])
def test_a_text_that_the_forms_cannot_hold_stays_yaml_with_its_fault(preview, source):
    reply = preview(source)
    assert (reply["source"], "document" in reply, bool(reply["fault"])) == (source, False, True)


@pytest.mark.parametrize(
    ("right", "wrong", "path"),
    [
        ("readings: 3", "readings: many", ["columns", "x", "readings"]),
        ("x - x_ref", "x - y", ["model"]),
        ("role: reference", "role: oven", ["inputs", "x_ref", "components", 0]),
    ],
)
def test_a_fault_comes_with_its_place(preview, right, wrong, path):
    assert preview(SOURCE.replace(right, wrong))["path"][: len(path) + 2] == ["items", 0, *path]


# u² = 0.1²/3 + 0.1²/12, and either (0.2/2)² or 0.2²/3.
@pytest.mark.parametrize(("kind", "expanded"), [("expanded", "0.24"), ("limit", "0.26")])
def test_the_trial_gives_the_budget_of_its_samples(preview, kind, expanded):
    reply = preview(SOURCE, **SAMPLES, **{"trial.kind.reference.temperature.°C": kind})
    assert f"U = {expanded} °C" in reply["statement"]
    assert "href" not in reply["trial"]


def test_the_trial_takes_several_points_and_says_what_one_lacks(preview):
    trial = preview(SOURCE, **SAMPLES | {"trial.readings.main.x.°C": "10.1 10.2 | 20.1 20.2"})["trial"]
    assert "Budget at point 1" in trial
    assert "Still to enter: Reference." in trial


def test_the_trial_of_a_fit_shows_as_found_and_as_left(preview):
    document = load(SOURCE)
    (item,) = document["items"]
    item["model"] = "E = a + b * x - x_ref"
    item["inputs"] |= {"a": {"coefficient": "a", "unit": "°C"}, "b": {"coefficient": "b"}}
    item["coefficients"] = {"channel": "temperature"}
    data = {key: {"label": key, "formula": name, "decimals": 3} for key, name in (("x", "x"), ("y", "x_ref"))}
    item["fit"] = {"curve": "polynomial", "degree": 1, "data": data, "coefficients": ["a", "b"]}
    samples = SAMPLES | {
        "trial.readings.main.x.°C": "9.9 10.1 | 19.9 20.1 | 29.9 30.1",
        "trial.readings.main.x_ref.°C": "10.5 | 20.5 | 30.5",
        "trial.coefficient.a.": "0",
        "trial.coefficient.b.": "1",
    }
    reply = preview("", document=json.dumps(document), **samples)
    assert reply.get("fault") is None
    found, left = reply["trial"].split("as left")
    assert "E = −0.50 °C" in found
    assert "E = 0.00 °C" in left


@pytest.mark.parametrize("typed", ["0.1.2", "-1", "1 2"])
def test_a_bad_sample_is_named(preview, typed):
    name = "trial.resolution.main.°C"
    reply = preview(SOURCE, **SAMPLES | {name: typed})
    assert (reply["sample"], "trial" in reply) == (name, False)


def test_a_key_in_use_is_announced_as_a_new_version(preview, manager):
    draft = save_draft(actor=manager, source=SOURCE)
    assert "begins version 2" in preview(SOURCE)["saved_as"]
    assert "draft of version 1" in preview(SOURCE, draft=draft.pk)["saved_as"]


def test_a_copy_needs_a_free_key_and_keeps_the_comments(pages, manager):
    address = f"/procedures/{save_draft(actor=manager, source=SOURCE).pk}/copy/"
    refused = pages("manager").post(address, {"key": "new-procedure", "title": "Again"})
    assert "Another procedure has this key." in text_of(refused)
    pages("manager").post(address, {"key": "ours", "title": "Bath: no. 2"})
    copy = Procedure.objects.get(key="ours")
    assert (copy.version, copy.title, copy.status) == (1, "Bath: no. 2", "draft")
    assert copy.source.startswith("# Ours.")


def test_an_exported_file_is_imported_as_a_draft(pages, procedures):
    first, client = procedures["conductivity-meter"], pages("manager")
    content = client.get(f"/procedures/{first.pk}/procedure.yaml").content
    client.post("/procedures/import/", {"file": SimpleUploadedFile("ours.yaml", content)})
    draft = Procedure.objects.get(key=first.key, version=2)
    assert (draft.status, draft.source) == ("draft", first.source)


def test_a_file_in_utf_16_is_imported(manager):
    assert procedure_versions.import_procedure(
        actor=manager, content=SOURCE.encode("utf-16")
    ).file == read_procedure(SOURCE)


@pytest.mark.parametrize("content", [b"\xff\xd8\xff", b"key: only"])
def test_a_faulty_file_is_not_imported(pages, content):
    page = pages("manager").post("/procedures/import/", {"file": SimpleUploadedFile("a.yaml", content)})
    assert list(page.context["form"].errors) == ["file"]
    assert not Procedure.objects.exists()


def test_any_two_versions_are_compared_in_words(pages, manager):
    drafts = [save_draft(actor=manager, source=SOURCE.replace("k: 2", f"k: {k}")) for k in (2, 3, 4)]
    page = pages("reader").get(f"/procedures/{drafts[1].pk}/compare/?old=1&new=3")
    (passage,) = page.context["passages"]
    changes = [(line.change, line.text.strip()) for line in passage if line.change != "same"]
    assert changes == [("removed", "coverage: {k: 2}"), ("added", "coverage: {k: 4}")]
    assert "− removed" in text_of(page)


def test_comments_and_layout_are_compared_only_on_request(pages, manager):
    save_draft(actor=manager, source=skeleton())
    address = f"/procedures/{save_draft(actor=manager, source=SOURCE).pk}/compare/"
    assert "differ only in comments or layout" in text_of(pages("reader").get(address))
    assert "# Ours." in text_of(pages("reader").get(address + "?as_written=on"))


def ship(source, monkeypatch, folder):
    (folder / "shipped.yaml").write_text(source, encoding="utf-8")
    monkeypatch.setattr(procedure_versions, "SHIPPED", folder)
    install_shipped_procedures()


def test_an_upgrade_leaves_copies_and_drafts_as_they_are(manager, monkeypatch, tmp_path):
    ship(SOURCE, monkeypatch, tmp_path)
    copy_procedure(actor=manager, original=Procedure.objects.get(), key="ours", title="Ours")
    ship(SOURCE.replace("k: 2", "k: 3"), monkeypatch, tmp_path)
    offered = Procedure.objects.get(version=2)
    save_draft(actor=manager, procedure=offered, source=SOURCE.replace("k: 2", "k: 2.5"))
    before = list(Procedure.objects.order_by("pk").values())
    install_shipped_procedures()
    ship(SOURCE.replace("k: 2", "k: 4"), monkeypatch, tmp_path)
    *kept, arrived = Procedure.objects.order_by("pk").values()
    assert kept == before
    assert (arrived["version"], arrived["status"]) == (3, "draft")


def test_a_labs_own_procedure_stays_in_use_when_its_key_is_shipped(manager, reviewer, monkeypatch, tmp_path):
    own = save_draft(actor=manager, source=SOURCE)
    approve_procedure(actor=reviewer, procedure=own, seen=own.digest)
    ship(SOURCE.replace("k: 2", "k: 3"), monkeypatch, tmp_path)
    assert [(each.pk, each.source) for each in procedures_in_use()] == [(own.pk, SOURCE)]


def test_a_session_keeps_its_version_when_the_next_is_approved(measured, manager, reviewer):
    first = measured.procedure
    draft = save_draft(actor=manager, source=first.source.replace("{k: 2}", "{k: 3}"))
    approve_procedure(actor=reviewer, procedure=draft, seen=draft.digest)
    measured.refresh_from_db()
    assert (measured.procedure, procedures_in_use().get(key=first.key)) == (first, draft)


def test_a_new_procedure_applies_its_standards_correction_and_its_page_says_so(pages, manager):
    def page(source):
        return text_of(pages("manager").get(save_draft(actor=manager, source=source).get_absolute_url()))

    assert "lines for temperature, with their correction" in page(SOURCE)
    without = SOURCE.replace(", correct: true", "").replace("new-procedure", "another")
    assert "lines for temperature; no correction is applied" in page(without)
