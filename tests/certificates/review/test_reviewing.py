import re
from datetime import UTC, datetime

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone

from certificates.models import Certificate, IssueJob
from instruments.equipment.services import save_customer
from instruments.sessions.readings import leave_out
from labcal.core.accounts.people import update_lab
from tests.lab import PASSWORD, another_session, approve, enter, point_at, send_back, submit, text_of


def decide(client, session, seen=None, **posted):
    seen = seen or session.last_submission().pk
    return client.post(
        f"/sessions/{session.pk}/review/", {"seen": seen, "password": PASSWORD, **posted}, follow=True
    )


def test_a_returned_session_is_corrected_and_approved_as_corrected(submitted, technician, pages):
    client = pages("reviewer")
    assert "Give the reason" in text_of(decide(client, submitted))
    decide(client, submitted, comment="Check the first reading.")
    assert "Check the first reading." in text_of(pages("technician").get(submitted.get_absolute_url()))
    enter(technician, submitted, "20", C=["49.852"])
    submit(technician, submitted)
    decide(client, submitted, approve="")
    content = Certificate.objects.get().content
    assert (content.measured_by, content.approved_by) == (["The Technician"], "The Reviewer")
    assert not content.self_approved
    errors = [each.snapshot.tables[0].points[2].cells[5] for each in submitted.submissions.all()]
    assert (errors, content.tables[0].points[2].cells[5]) == (["0.165", "0.175"], "0.175")


@pytest.mark.parametrize("who", ["technician", "reader"])
def test_only_reviewers_and_managers_decide(submitted, pages, request, who):
    assert decide(pages(who), submitted, approve="").status_code == 403
    for decision in (approve, send_back):
        with pytest.raises(PermissionDenied):
            decision(request.getfixturevalue(who), submitted)


@pytest.mark.parametrize("touch", ["changed", "overwritten by another", "left out"])
def test_whoever_touched_a_reading_cannot_approve(measured, technician, reviewer, manager, touch):
    enter(technician if touch == "left out" else reviewer, measured, "20", C=["49.792"] * 7)
    if touch == "left out":
        leave_out(actor=reviewer, reading=point_at(measured).readings.get(row=7), reason="A bubble")
    elif touch == "overwritten by another":
        enter(technician, measured, "20", C=["49.793"] * 7)
    submit(technician, measured)
    with pytest.raises(PermissionDenied, match="someone else must approve"):
        approve(reviewer, measured)
    assert approve(manager, measured).content.approved_by == "The Manager"


def test_a_one_person_lab_approves_its_own_work_and_says_so(session, manager):
    own = another_session(manager, session)
    submit(manager, own)
    update_lab(actor=manager, values={"one_person": True})
    assert approve(manager, own).content.self_approved


def test_a_stale_submission_is_refused_and_the_new_one_can_then_be_approved(
    submitted, technician, manager, pages
):
    client, stale = pages("reviewer"), submitted.last_submission().pk
    send_back(manager, submitted)
    enter(technician, submitted, "20", C=["49.852"])
    submit(technician, submitted)
    page = text_of(decide(client, submitted, stale, approve=""))
    assert "submitted again while you were reading" in page
    assert "0.175" in page
    assert not Certificate.objects.exists()
    decide(client, submitted, re.search(r'name="seen" value="(\d+)"', page)[1], approve="")
    assert Certificate.objects.get().submission == submitted.last_submission()


def test_approving_twice_makes_one_certificate(pending, pages):
    assert "not waiting for review" in text_of(decide(pages("manager"), pending.session, approve=""))
    assert Certificate.objects.count() == 1


def test_a_name_that_cannot_be_printed_stops_the_approval(measured, technician, reviewer, customer):
    save_customer(actor=technician, customer=customer, values={"name": "Institute \U00013000"})
    submit(technician, measured)
    with pytest.raises(ValidationError, match=r"U\+13000"):
        approve(reviewer, measured)


def test_numbers_have_no_gaps_and_restart_with_the_labs_own_year(
    session, technician, reviewer, manager, monkeypatch
):
    def number_at(*moment):
        monkeypatch.setattr(timezone, "now", lambda: datetime(*moment, tzinfo=UTC))
        work = another_session(technician, session)
        submit(technician, work)
        return approve(reviewer, work).number

    def fail(*args, **options):
        raise OSError("disk full")

    update_lab(actor=manager, values={"time_zone": "Asia/Shanghai"})
    assert number_at(2024, 7, 1) == "LC-2024-0001"
    with monkeypatch.context() as broken:
        broken.setattr(IssueJob, "save", fail)
        with pytest.raises(OSError, match="disk full"):
            number_at(2024, 7, 2)
    assert number_at(2024, 12, 31, 15) == "LC-2024-0002"
    assert number_at(2024, 12, 31, 17) == "LC-2025-0001"
