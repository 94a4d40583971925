"""Amendment, withdrawal, and the public page that tells of both."""

from datetime import date

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import DatabaseError, transaction

from certificates.amendments import begin_amendment, withdraw_certificate
from certificates.issuing import issued_pdf
from certificates.models import Certificate, Ending
from certificates.standards.adoption import adopt_certificate
from instruments.equipment.services import save_customer, save_instrument
from instruments.sessions.services import cancel_session, update_session
from labcal.core.audit import history
from tests import lab as work
from tests.browser_form import OpenForm
from tests.journeys.steps import printed


def test_an_amendment_names_what_it_replaces_what_changed_and_why(
    certificate, technician, reviewer, customer, api, pages
):
    original = issued_pdf(certificate)
    session = begin_amendment(actor=technician, certificate=certificate, reason="A digit was misread")
    save_customer(actor=technician, customer=customer, values={"name": "Ocean Institute Ltd"})
    work.enter(technician, session, "20", C=["49.732"])
    work.submit(technician, session)
    pending = work.approve(reviewer, session)
    assert Certificate.objects.get(pk=certificate.pk).standing == "issued"
    new = work.issued(pending)

    # The mean falls by 0.06/6.
    changes = " ".join(new.content.amendment.changes)
    assert "C [1]: 49.792 → 49.732" in changes
    assert "Error: 0.165 mS/cm → 0.155 mS/cm" in changes
    assert "Ocean Institute Ltd" in changes
    text = " ".join(printed("pdftotext", new.pdf_path, "-").split())
    assert all(words in text for words in (certificate.number, "A digit was misread", "49.732"))

    client = api("reader")
    old = client.get(f"/api/v1/certificates/{certificate.pk}/").json()
    assert (old["status"], old["replaced_by"], old["reason"]) == ("replaced", new.pk, "A digit was misread")
    assert client.get(old["pdf"]).content == original
    assert client.get(f"/api/v1/certificates/{new.pk}/").json()["replaces"] == certificate.pk
    assert [each["id"] for each in client.get("/api/v1/certificates/?status=issued").json()["results"]] == [
        new.pk
    ]
    assert work.stored_texts(certificate.session, "C") == work.CONDUCTIVITY["C"]
    for address in (
        certificate.get_absolute_url(),
        certificate.session.get_absolute_url(),
        "/certificates/",
        "/",
    ):
        assert "replaced" in work.text_of(pages("reader").get(address)), address


def test_whoever_measured_cannot_approve_the_amendment_either(measured, technician, reviewer, manager):
    work.enter(reviewer, measured, "20", t=["20.001"])
    work.submit(technician, measured)
    session = begin_amendment(
        actor=technician, certificate=work.issued(work.approve(manager, measured)), reason="Address"
    )
    work.submit(technician, session)
    with pytest.raises(PermissionDenied):
        work.approve(reviewer, session)


def test_one_amendment_at_a_time_and_a_cancelled_one_changes_nothing(certificate, technician, reviewer):
    session = begin_amendment(actor=technician, certificate=certificate, reason="Address")
    for attempt in (begin_amendment, withdraw_certificate):
        with pytest.raises(ValidationError, match="being amended"):
            attempt(actor=reviewer, certificate=certificate, reason="Again")
    cancel_session(actor=technician, session=session, reason="Not needed")
    assert begin_amendment(actor=technician, certificate=certificate, reason="Address").is_open


def test_a_withdrawal_needs_a_reviewer_and_a_reason_and_is_for_good(certificate, pages, reviewer):
    address = f"/certificates/{certificate.pk}/withdraw/"
    assert pages("technician").post(address, {"reason": "Wrong"}).status_code == 403
    pages("reviewer").post(address, {"reason": " "})
    assert not Ending.objects.exists()
    pages("reviewer").post(address, {"reason": "The wrong instrument"})
    assert "The wrong instrument" in work.text_of(pages("reader").get(certificate.get_absolute_url()))
    with pytest.raises(ValidationError, match="still stands"):
        begin_amendment(actor=reviewer, certificate=certificate, reason="Late")
    for attempt in (Ending.objects.all().delete, lambda: Ending.objects.update(reason="")):
        with pytest.raises(DatabaseError), transaction.atomic():
            attempt()


def test_a_working_standard_loses_a_withdrawn_certificate(
    measured, technician, reviewer, procedures, standards
):
    working = work.make_standard(technician, "working thermometer")
    span = {"quantity": "temperature", "unit": "°C", "resolution": "0.001"}
    save_instrument(actor=technician, instrument=working, values={}, ranges=[span])
    session = work.open_for(
        technician,
        working,
        procedures["thermometer"],
        {"reference": standards["thermometer"], "bath": standards["bath"]},
    )
    work.enter(technician, session, "20", t_ind=["20.0"] * 4, t_ref=["20.1"] * 4)
    work.submit(technician, session)
    certificate = work.issued(work.approve(reviewer, session))
    adopt_certificate(actor=technician, certificate=certificate, valid_until=date(2025, 1, 1))
    update_session(actor=technician, session=measured, values={}, standards={"thermometer": working})
    assert work.stored_result(measured)
    withdraw_certificate(actor=reviewer, certificate=certificate, reason="The bath failed")
    assert work.stored_result(measured) is None
    assert "withdrawn or replaced" in work.lacks(measured)


def test_the_database_refuses_a_gap_in_the_numbers(certificate, technician):
    submission = work.submit(technician, work.another_session(technician, certificate.session))
    certificate.pk, certificate.number, certificate.code, certificate.submission = None, "X", "x", submission
    certificate.position += 2
    with pytest.raises(DatabaseError, match="no gaps"), transaction.atomic():
        certificate.save(force_insert=True)


def test_the_public_page_gives_status_checks_a_file_and_shows_nothing_private(certificate, reviewer, client):
    address = f"/verify/{certificate.code}/"

    def check(content):
        return work.text_of(client.post(address, {"pdf": SimpleUploadedFile("copy.pdf", content)}))

    page = check(issued_pdf(certificate))
    assert all(
        words in page
        for words in (certificate.number, certificate.issued_on.isoformat(), "Valid", "byte for byte")
    )
    assert not any(words in page for words in ("Ocean Institute", "0.165", "CM-1"))
    assert "is not the PDF" in check(issued_pdf(certificate) + b"\n")
    assert len(certificate.code) >= 22
    assert {
        client.get(f"/verify/{guess}/").status_code for guess in (certificate.pk, certificate.number)
    } == {404}
    withdraw_certificate(actor=reviewer, certificate=certificate, reason="A private reason")
    page = work.text_of(client.get(address))
    assert ("Withdrawn" in page, "private reason" in page) == (True, False)


def test_the_dcc_is_the_one_inside_the_signed_pdf(certificate, api, tmp_path):
    client = api("reader")
    reply = client.get(client.get("/api/v1/certificates/").json()["results"][0]["dcc"])
    printed("pdfdetach", "-savefile", "certificate.dcc.xml", "-o", tmp_path / "dcc.xml", certificate.pdf_path)
    assert (reply["Content-Type"], reply.content) == ("application/xml", (tmp_path / "dcc.xml").read_bytes())


def test_the_reason_can_be_edited_until_the_amendment_is_submitted(
    certificate, technician, reviewer, pages, api
):
    amendment = begin_amendment(actor=technician, certificate=certificate, reason="Wrnog")
    form = OpenForm(pages("technician"), f"/sessions/{amendment.pk}/edit/")
    assert form["amendment_reason"] == "Wrnog"
    assert (form.save({"amendment_reason": " "}), form.save({"amendment_reason": "Wrong"})) == (False, True)
    entry = history(amendment).first()
    assert (entry.before, entry.after) == ({"amendment_reason": "Wrnog"}, {"amendment_reason": "Wrong"})
    client, address = api("technician"), f"/api/v1/sessions/{amendment.pk}/"
    for refused in ("", "x" * 1001):
        assert list(client.patch(address, {"amendment_reason": refused}).json()["errors"]) == [
            "amendment_reason"
        ]
    assert (
        client.patch(address, {"amendment_reason": "Wrong site"}).json()["amendment_reason"] == "Wrong site"
    )
    work.submit(technician, amendment)
    assert client.patch(address, {"amendment_reason": "Too late"}).status_code == 400
    assert work.issued(work.approve(reviewer, amendment)).content.amendment.reason == "Wrong site"


def test_a_session_that_amends_nothing_ignores_a_reason(session, api):
    reply = api("technician").patch(f"/api/v1/sessions/{session.pk}/", {"amendment_reason": "None"})
    assert (reply.status_code, reply.json()["amendment_reason"]) == (200, "")
    assert reply.json()["warnings"][0].startswith("amendment_reason:")
