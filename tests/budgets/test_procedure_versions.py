import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from budgets import procedure_versions
from budgets.models import Procedure, procedures_in_use
from budgets.procedure_versions import approve_procedure, install_shipped_procedures, save_draft
from labcal.core.accounts.people import update_lab
from tests.lab import CONDUCTIVITY, enter, open_for, stored_result, text_of

SOURCE = (procedure_versions.SHIPPED / "conductivity-meter.yaml").read_text(encoding="utf-8")


def listed():
    return list(Procedure.objects.order_by("key", "version").values_list("key", "version", "status"))


def test_shipped_procedures_install_once(procedures):
    install_shipped_procedures()
    assert sorted(listed()) == [(key, 1, "approved") for key in sorted(procedures)]
    assert len(procedures) == len(list(procedure_versions.SHIPPED.glob("*.yaml")))


def test_a_changed_shipped_file_arrives_once_as_a_draft(procedures, monkeypatch, tmp_path):
    (tmp_path / "changed.yaml").write_text(SOURCE.replace("max: 80", "max: 75"), encoding="utf-8")
    monkeypatch.setattr(procedure_versions, "SHIPPED", tmp_path)
    install_shipped_procedures()
    install_shipped_procedures()
    versions_held = [each[1:] for each in listed() if each[0] == "conductivity-meter"]
    assert versions_held == [(1, "approved"), (2, "draft")]


def test_a_new_version_serves_new_sessions_once_a_second_person_approves_it(
    measured, technician, standards, pages
):
    first = measured.procedure
    pages("manager").post(f"/procedures/{first.pk}/edit/", {"source": SOURCE.replace("{k: 2}", "{k: 3}")})
    draft = Procedure.objects.get(version=2)
    address, seen = f"/procedures/{draft.pk}/approve/", {"seen": draft.digest}
    assert [pages(who).post(address, seen).status_code for who in ("manager", "technician")] == [403, 403]
    assert procedures_in_use().get(key=first.key) == first
    pages("reviewer").post(address, seen)
    later = open_for(technician, measured.instrument, procedures_in_use().get(key=first.key), standards)
    enter(technician, later, "20", **CONDUCTIVITY)
    assert [stored_result(each)["reported"]["U"] for each in (measured, later)] == ["0.057", "0.086"]


def test_a_one_person_lab_approves_its_own_procedure_which_then_never_changes(manager):
    update_lab(actor=manager, values={"one_person": True})
    draft = save_draft(actor=manager, source=SOURCE)
    approve_procedure(actor=manager, procedure=draft, seen=draft.digest)
    with pytest.raises(ValidationError, match="never changes"):
        save_draft(actor=manager, source=SOURCE + "\n", procedure=draft)


def test_a_draft_changed_while_it_was_read_is_not_approved(manager, reviewer):
    draft = save_draft(actor=manager, source=SOURCE)
    save_draft(actor=manager, source=SOURCE.replace("max: 80", "max: 75"), procedure=draft)
    with pytest.raises(ValidationError, match="changed while you were reading"):
        approve_procedure(actor=reviewer, procedure=draft, seen=draft.digest)


def test_only_a_manager_writes_procedures(reviewer):
    with pytest.raises(PermissionDenied):
        save_draft(actor=reviewer, source=SOURCE)


@pytest.mark.parametrize(
    ("right", "wrong", "named"),
    [
        ("role: thermometer", "role: oven", ["inputs.t", "oven"]),
        ("column: S", "column: Z", ["inputs.S", "Z"]),
        ("C - C_ref", "C - C_rf", ["model", "C_rf"]),
        ("readings: 6", "readngs: 6", ["columns.C", "readngs"]),
        ("formula: S,", "formula: Q,", ["report", "Q"]),
        ("unit: dbar", "unit: furlongs", ["items[conductivity]: model", "“p” (furlongs)"]),
        ("title: Seawater", "title: a: Seawater", ["Line 2"]),
    ],
)
def test_a_fault_in_the_file_is_named_by_its_place(pages, right, wrong, named):
    page = pages("manager").post("/procedures/add/", {"source": SOURCE.replace(right, wrong)})
    (fault,) = page.context["form"].errors["source"]
    assert all(each in fault for each in named), fault
    assert wrong in text_of(page)
    assert not Procedure.objects.exists()
