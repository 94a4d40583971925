"""The turns of a new lab's way that the journey in the browser does not take."""

from labcal.core.accounts.people import update_lab
from labcal.dashboard.first_steps import guide_for
from tests import lab as work


def test_an_expired_certificate_is_named(technician, procedures):
    standard = work.make_standard(technician, "thermometer", work.THERMOMETER_LINE)
    step = guide_for(technician).next
    assert "MI-thermometer expired on 2025-01-10" in step.why
    assert step.action.address == f"/standards/{standard.pk}/certificates/add/"


def test_standards_that_no_procedure_can_use_lead_to_writing_one(lab, manager, technician, procedures):
    update_lab(actor=manager, values={"address": "1 Quay"})
    line = {"quantity": "torque", "unit": "N m", "low": "0", "high": "9", "absolute": "0.1", "k": "2"}
    work.make_standard(manager, "transducer", line, valid_until=lab.today())
    step = guide_for(manager).next
    assert step.why.startswith("No procedure can use your standards yet")
    assert "/procedures/add/" in [link.address for link in step.others]


def test_each_person_is_told_who_approves(submitted, technician, reviewer, reader):
    assert guide_for(reviewer).next.action.address == f"/sessions/{submitted.pk}/review/"
    assert guide_for(technician).next.why.startswith("The Manager can now sign in and approve")
    assert guide_for(reader) is None


def test_a_manager_who_entered_the_readings_is_told_the_way_out(session, manager):
    work.enter(manager, session, "20", **work.CONDUCTIVITY)
    work.submit(manager, session)
    step = guide_for(manager).next
    assert step.why.startswith("Nobody may approve the session yet")
    assert [link.address for link in step.others] == ["/lab/#id_one_person"]


def test_it_follows_a_save_and_no_other_page(lab, pages):
    client = pages("technician")
    assert "Next step" in work.text_of(client.post("/customers/add/", {"name": "Fjord Survey"}, follow=True))
    assert "Next step" not in work.text_of(client.get("/customers/"))


def test_it_is_gone_once_a_certificate_exists(pending, pages):
    client = pages("manager")
    assert "Next step" not in work.text_of(client.post("/customers/add/", {"name": "Fjord"}, follow=True))
    assert "Next step" not in work.text_of(client.get("/"))
