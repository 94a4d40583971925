"""The dashboard shows each person what is theirs to do, and nothing else."""

from datetime import date, timedelta

import pytest

from budgets import procedure_versions
from budgets.authorisations import authorise
from certificates.models import Change, IssueJob
from certificates.review.services import return_session
from certificates.webhooks.models import Delivery, Webhook
from instruments.equipment.services import change_status, record_check
from instruments.models import Instrument, Visit
from instruments.sessions.approvers import why_not_approve
from labcal.core.accounts.people import update_lab
from labcal.mail.models import Message
from tests import lab as work

REVIEWS, SERVER = "Waiting for my review", "The server needs attention"


@pytest.fixture
def panels(pages):
    """By title, in the order shown."""
    return lambda who: {panel.title: panel for panel in pages(who).get("/").context["panels"]}


def names(panel):
    return [entry.name for entry in panel.entries] if panel else []


def test_with_nothing_to_do_it_says_so(certificate, pages):
    Instrument.objects.update(due_on=None)
    page = work.text_of(pages("technician").get("/"))
    assert "Nothing is waiting for you." in page
    assert certificate.number in page


def test_drafts_are_their_operators_and_the_full_list_agrees(session, reviewer, panels, pages):
    theirs = work.another_session(reviewer, session)
    panel = panels("technician")["My drafts"]
    assert names(panel) == [str(session)]
    assert panel.entries[0].detail.endswith(" · Seawater conductivity meter")
    assert list(pages("technician").get(panel.address).context["page"]) == [session]
    assert names(panels("reviewer")["My drafts"]) == [str(theirs)]
    assert "My drafts" not in panels("reader")


def test_a_returned_session_comes_first_with_the_latest_comment(submitted, technician, reviewer, panels):
    work.another_session(technician, submitted)
    work.send_back(reviewer, submitted, "Check the bath log.")
    shown = panels("technician")
    assert next(iter(shown)) == "Returned to me"
    assert [each.note for each in shown["Returned to me"].entries] == ["The Reviewer: “Check the bath log.”"]
    seen = work.submit(technician, submitted).pk
    at_point = {work.point_at(submitted).pk: "Was it steady?"}
    return_session(actor=reviewer, session=submitted, seen=seen, point_comments=at_point)
    assert panels("technician")["Returned to me"].entries[0].note == "The Reviewer: “Was it steady?”"
    assert "Returned to me" not in panels("reviewer")


@pytest.mark.parametrize(
    ("one_person", "named", "expected"),
    [(False, None, [0]), (True, None, [0, 1]), (False, "reviewer", [0]), (True, "manager", [])],
)
def test_only_reviews_that_i_may_approve(submitted, reviewer, manager, panels, one_person, named, expected):
    own = work.another_session(reviewer, submitted)
    work.submit(reviewer, own)
    update_lab(actor=manager, values={"one_person": one_person})
    approvers = [each for each in (reviewer, manager) if each.username == named]
    authorise(actor=manager, procedure=own.procedure, perform=[], approve=approvers)
    sessions = [submitted, own]
    assert names(panels("reviewer").get(REVIEWS)) == [str(sessions[each]) for each in expected]
    assert [at for at, each in enumerate(sessions) if not why_not_approve(reviewer, each)] == expected
    assert REVIEWS not in panels("technician")


def test_a_procedure_draft_waits_for_a_second_person(procedures, manager, panels):
    title = "Procedures awaiting approval"
    draft = procedure_versions.save_draft(actor=manager, source=procedures["thermometer"].source + "\n")
    assert names(panels("reviewer")[title]) == [str(draft)]
    assert title not in panels("manager") | panels("technician")
    update_lab(actor=manager, values={"one_person": True})
    assert names(panels("manager")[title]) == [str(draft)]


def test_what_falls_due_is_shown_overdue_first_and_a_long_list_goes_on(lab, technician, panels, pages):
    today = lab.today()
    for days in [31, *range(7, -2, -1)]:
        validity = {"valid_from": date(2024, 1, 10), "valid_until": today + timedelta(days)}
        work.make_standard(technician, "thermometer", work.THERMOMETER_LINE, serial=str(days), **validity)
    panel = panels("reader")["Standards falling due"]
    assert [each.status_text for each in panel.shown[:2]] == [
        f"Overdue since {today - timedelta(1)}",
        f"Due on {today}",
    ]
    assert (len(panel.shown), panel.goes_on) == (8, True)
    listed = pages("reader").get(panel.address).context["page"]
    assert [each.serial for each in listed] == [str(days) for days in range(-1, 8)]


def test_instruments_in_the_lab_wait_or_are_ready(certificate, technician, customer, panels, pages):
    other = work.make_instrument(technician, customer, "hygrometer", "H-1")
    Visit.objects.create(instrument=other, received_on=work.DAY, order_number="PO-7")
    certificate.session.visit = Visit.objects.create(instrument=certificate.instrument, received_on=work.DAY)
    certificate.session.save()
    shown = panels("technician")
    for title, instrument in (("Received and waiting", other), ("Ready to return", certificate.instrument)):
        assert names(shown[title]) == [str(instrument)]
        listed = pages("technician").get(shown[title].address).context["page"]
        assert [each.instrument for each in listed] == [instrument]


def test_a_certificate_that_failed_is_told_once_with_its_cause(pending, panels):
    title = "Certificates that could not be issued"
    assert title not in panels("reviewer")
    IssueJob.objects.update(failures=1, cause="The disk is full.")
    shown = panels("reviewer")
    assert next(iter(shown)) == title
    assert [(each.name, each.note) for each in shown[title].entries] == [
        (pending.number, "The disk is full.")
    ]
    assert "Queue" not in names(panels("manager")[SERVER])


def test_only_managers_see_the_server_webhooks_and_mail(certificate, panels, pages):
    failed = {"state": "failed", "cause": "Nobody answers."}
    webhook = Webhook.objects.create(name="ERP", url="http://127.0.0.1/")
    Delivery.objects.create(webhook=webhook, change=Change.objects.get(), event="issued", **failed)
    Message.objects.create(kind="digest", address="head@example.org", **failed)
    shown = panels("manager")
    titles = [SERVER, "Events that never reached a webhook", "Email that could not be sent"]
    assert list(shown)[:3] == titles
    assert names(shown[SERVER])[0] == "Worker"
    for title in titles[1:]:
        assert [each.note for each in shown[title].entries] == ["Nobody answers."]
        assert len(pages("manager").get(shown[title].address).context["page"]) == 1
    assert not set(titles) & set(panels("reviewer"))


def test_a_failed_check_stays_until_the_standard_is_dealt_with(standards, technician, panels):
    title, standard = "Failed intermediate checks", standards["thermometer"]
    check = {"day": work.DAY, "quantity": "temperature", "unit": "°C", "reference": "0", "limit": "0.01"}
    change = {"actor": technician, "instrument": standard, "since": work.DAY, "reason": "Seen to"}
    record_check(actor=technician, standard=standard, values=check | {"reading": "0.01"})
    assert title not in panels("technician")
    record_check(actor=technician, standard=standard, values=check | {"reading": "0.02"})
    assert [each.detail for each in panels("technician")[title].entries] == ["2024-06-03: 0.02 °C"]
    change_status(status="in_service", **change)
    assert title not in panels("technician")
    change_status(status="suspended", **change | {"since": work.DAY + timedelta(9)})
    assert title not in panels("technician")


@pytest.mark.parametrize(("on_record", "dated"), [([], -1), ([5], 2)])
def test_a_back_dated_return_to_service_leaves_the_alarm(
    standards, technician, panels, pages, on_record, dated
):
    standard = standards["thermometer"]
    for days in on_record:
        since = work.DAY + timedelta(days)
        change_status(actor=technician, instrument=standard, status="in_service", since=since, reason="Back")
    check = {"day": work.DAY, "quantity": "temperature", "reference": "0", "reading": "2", "limit": "1"}
    record_check(actor=technician, standard=standard, values=check)
    change = {"status": "in_service", "since": work.DAY + timedelta(dated), "reason": "Entered late"}
    page = pages("technician").post(f"/instruments/{standard.pk}/status/", change, follow=True)
    assert "A change with a later date still decides" in work.text_of(page)
    assert len(panels("technician")["Failed intermediate checks"].entries) == 1
