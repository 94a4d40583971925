from decimal import Decimal
from io import BytesIO

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from pypdf import PdfReader

from budgets import engine
from budgets.authorisations import authorise
from budgets.models import Procedure
from certificates.models import Certificate, Ending, PointComment, Review
from certificates.review.services import return_session
from instruments.equipment.services import save_customer
from instruments.sessions import monte_carlo
from instruments.sessions.authority import authority_faults
from instruments.sessions.previous_result import Comparison
from labcal.core import audit
from tests.lab import (
    CONDUCTIVITY,
    PASSWORD,
    another_session,
    approve,
    enter,
    point_at,
    send_back,
    sheet,
    submit,
    text_of,
)


def page(client, session, name="review/"):
    return text_of(client.get(f"/sessions/{session.pk}/{name}"))


def decide(client, session, **posted):
    return client.post(f"/sessions/{session.pk}/review/", {"seen": session.last_submission().pk, **posted})


def test_the_queue_puts_the_longest_wait_first(submitted, technician, reviewer, pages):
    later = another_session(technician, submitted)
    submit(technician, later)
    send_back(reviewer, submitted)
    submit(technician, submitted)
    queue = text_of(pages("reviewer").get("/reviews/"))
    assert queue.index(f"/sessions/{later.pk}/review/") < queue.index(f"/sessions/{submitted.pk}/review/")
    assert f'href="/sessions/{later.pk}/"' in text_of(pages("technician").get("/reviews/"))


def test_a_comment_goes_back_to_its_point_and_the_change_comes_forward(submitted, technician, pages):
    point = point_at(submitted)
    decide(pages("reviewer"), submitted, **{f"point.{point.pk}": "The log says 49.852."})
    for shown, count in ((point, 2), (point_at(submitted, "10"), 1)):  # once in the notice of the return
        assert text_of(pages("technician").get(shown.get_absolute_url())).count("The log says") >= count
    enter(technician, submitted, "20", C=["49.852"])
    submit(technician, submitted)
    again = page(pages("reviewer"), submitted)
    assert all(text in again for text in ("The log says", "C [1]: 49.792 → 49.852", "0.165 mS/cm → 0.175"))


def test_a_comment_cannot_name_another_sessions_point(submitted, technician, reviewer):
    foreign = {point_at(another_session(technician, submitted)).pk: "Wrong"}
    with pytest.raises(ValidationError, match="not in this session"):
        return_session(
            actor=reviewer, session=submitted, seen=submitted.last_submission().pk, point_comments=foreign
        )


@pytest.mark.parametrize(("password", "fault"), [("", "Give your password"), ("guess", "not your password")])
def test_approval_needs_the_password_and_keeps_what_was_typed(submitted, pages, reviewer, password, fault):
    client, typed = pages("reviewer"), {"comment": "All sound", f"point.{point_at(submitted).pk}": "Steady"}
    refused = text_of(decide(client, submitted, approve="", password=password, **typed))
    assert all(text in refused for text in (fault, "All sound", "Steady"))
    assert not Certificate.objects.exists()
    decide(client, submitted, approve="", password=PASSWORD, **typed)
    review = Review.objects.get()
    assert (review.by, PointComment.objects.get().text) == (reviewer, "Steady")
    assert f"<q>{review.meaning}</q>" in refused
    assert Certificate.objects.get().content.approval_meaning == review.meaning


def test_the_preview_takes_no_number_and_no_signature(submitted, pages):
    pdf = pages("reviewer").get(f"/sessions/{submitted.pk}/review/preview.pdf").content
    text = " ".join(each.extract_text() for each in PdfReader(BytesIO(pdf)).pages)
    assert all(figure in text for figure in ("PREVIEW", "0.165", "Skipped: 10"))
    assert b"/ByteRange" not in pdf
    assert not Certificate.objects.exists()


def test_only_the_people_named_perform_and_approve(measured, technician, reviewer, manager, pages):
    procedure, address = measured.procedure, f"/procedures/{measured.procedure_id}/people/"
    assert pages("reviewer").post(address).status_code == 403
    pages("manager").post(address, {"perform": [manager.pk], "approve": [manager.pk]})
    assert audit.history(procedure)[0].after["may approve"] == [f"The Manager (#{manager.pk})"]
    enter(technician, measured, "20", t=["20.001"])
    with pytest.raises(ValidationError, match="The Technician is not authorised"):
        submit(technician, measured)
    with pytest.raises(ValidationError, match="role that does not allow"):
        authorise(actor=manager, procedure=procedure, perform=[], approve=[technician])
    authorise(actor=manager, procedure=procedure, perform=[technician], approve=[manager])
    submit(technician, measured)
    with pytest.raises(PermissionDenied, match="not authorised to approve"):
        approve(reviewer, measured)
    authorise(actor=manager, procedure=procedure, perform=[manager], approve=[])
    with pytest.raises(ValidationError, match="The Technician is not authorised"):
        approve(reviewer, measured)  # a reading was changed without authority


def test_a_contributor_must_be_authorised_and_is_told_not_to_approve(
    measured, technician, reviewer, manager, pages
):
    authorise(actor=manager, procedure=measured.procedure, perform=[technician], approve=[])
    enter(reviewer, measured, "20", C=["49.793"])
    shown = page(pages("technician"), measured, "submit/")
    assert "The Reviewer is not authorised" in shown
    assert "The Reviewer entered or changed readings" in shown


def test_a_draft_procedure_blocks(measured):
    measured.procedure.status = Procedure.Status.DRAFT
    assert "version 1 is not approved" in authority_faults(measured)[0]


@pytest.mark.parametrize(("now", "far"), [("0.15", False), ("0.151", True), ("0.049", True)])
def test_far_is_beyond_the_root_sum_of_squares(now, far):
    assert Comparison(1, "", "", "", *map(Decimal, ("0.10", "0.03", now, "0.04"))).is_far == far


def test_a_far_result_is_noted_unless_the_last_certificate_is_withdrawn(certificate, technician, pages):
    session = another_session(technician, certificate.session)
    assert not any("far from the last" in found.text for found in sheet(session).findings)
    enter(technician, session, "20", C=[f"{float(text) + 0.1:.3f}" for text in CONDUCTIVITY["C"]])
    note = "0.265 ± 0.057 mS/cm, is far from the last calibration's, 0.165 ± 0.057 mS/cm"
    assert note in page(pages("technician"), session, "submit/")
    submit(technician, session)
    assert note in page(pages("reviewer"), session)
    Ending.objects.create(certificate=certificate, reason="Wrong bath")
    assert "no earlier valid certificate" in page(pages("reviewer"), session)


@pytest.mark.parametrize(
    ("component", "differs"),
    # A rectangle of ±1 has U = 2/√3 = 1.15, but 95.45 % of it lies within ±0.95.
    [({"kind": "rectangular", "half_width": 1}, True), ({"kind": "standard", "u": 1}, False)],
)
def test_monte_carlo_is_compared_with_the_expanded_uncertainty(component, differs):
    document = {
        "model": "y = x",
        "inputs": {"x": {"value": 5, "components": [component]}},
        "coverage": {"k": 2},
    }
    text = monte_carlo.disagreement(document, engine.evaluate(document))
    assert ("the calculated U is 1.15" in text) if differs else not text


def test_monte_carlo_comes_after_the_page_and_is_bounded(measured, pages, monkeypatch):
    client = pages("technician")
    assert f'hx-get="/sessions/{measured.pk}/monte-carlo/"' in page(client, measured, "submit/")
    assert "Time ran out" not in page(client, measured, "monte-carlo/")
    monkeypatch.setattr(monte_carlo, "SECONDS", 0)
    assert "Time ran out" in page(client, measured, "monte-carlo/")


def test_an_undrawable_character_is_named_before_submission(measured, technician, customer, pages):
    save_customer(actor=technician, customer=customer, values={"name": "Institute \U00013000"})
    assert "U+13000" in page(pages("technician"), measured, "submit/")
