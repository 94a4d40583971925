"""Whoever shaped a result cannot approve it, and authorisation is judged as of the work."""

from datetime import UTC, datetime

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone

from budgets.authorisations import authorise
from certificates.amendments import begin_amendment
from instruments.conformity.services import set_conformity
from instruments.equipment.services import save_customer, save_instrument
from instruments.equipment.visits import receive_instrument
from instruments.sessions.services import add_note, add_point, skip_point, update_session
from labcal.core.accounts.people import update_lab
from tests import lab as work


def limits(size):
    return {"rule": "simple", "items": {"conductivity": {"lower": f"-{size}", "upper": size}}}


SHAPING = {
    "skip": lambda actor, session: skip_point(actor=actor, point=work.point_at(session, "10"), reason="Why"),
    "point": lambda actor, session: add_point(
        actor=actor, session=session, item="conductivity", nominal="12"
    ),
    "limits": lambda actor, session: set_conformity(actor=actor, session=session, statement=limits("1")),
    "details": lambda actor, session: update_session(
        actor=actor, session=session, values={"remarks": "Fine"}, standards={}
    ),
    "standards": lambda actor, session: update_session(
        actor=actor,
        session=session,
        values={},
        standards={"thermometer": work.make_standard(actor, "other", work.THERMOMETER_LINE)},
    ),
}


@pytest.mark.parametrize("change", SHAPING)
def test_whoever_changed_the_session_cannot_approve(measured, technician, reviewer, manager, change):
    SHAPING[change](reviewer, measured)
    assert "The Reviewer opened or changed this session" in work.checks(measured)
    work.submit(technician, measured)
    with pytest.raises(PermissionDenied, match="someone else must approve"):
        work.approve(reviewer, measured)
    assert not work.approve(manager, measured).content.self_approved


def test_nor_can_whoever_submitted_it_but_in_a_one_person_laboratory(submitted, reviewer, manager):
    work.send_back(reviewer, submitted)
    work.submit(reviewer, submitted)
    with pytest.raises(PermissionDenied, match="submitted this session"):
        work.approve(reviewer, submitted)
    update_lab(actor=manager, values={"one_person": True})
    assert work.approve(reviewer, submitted).content.self_approved


def test_a_return_a_note_and_edits_of_other_records_do_not_count(submitted, technician, reviewer, pages):
    seen, point = submitted.last_submission().pk, work.point_at(submitted)
    client, address = pages("reviewer"), f"/sessions/{submitted.pk}/review/"
    client.post(address, {"seen": seen, "approve": "", "password": "wrong"})
    client.post(address, {"seen": seen, "return": "", f"point.{point.pk}": "Look again"})
    add_note(actor=reviewer, session=submitted, text="Seen")
    save_instrument(actor=reviewer, instrument=submitted.instrument, values={"serial": "CM-2"})
    save_customer(actor=reviewer, customer=submitted.instrument.customer, values={"contact": "Stores"})
    receive_instrument(actor=reviewer, instrument=submitted.instrument, values={"received_on": work.DAY})
    update_session(actor=reviewer, session=submitted, values={}, standards={})  # saved unchanged
    work.submit(technician, submitted)
    assert work.approve(reviewer, submitted).content.receipt.received_on == work.DAY


def test_a_reviewer_may_begin_an_amendment_but_not_widen_its_limits(
    certificate, technician, reviewer, manager
):
    second = begin_amendment(actor=reviewer, certificate=certificate, reason="Limits")
    set_conformity(actor=manager, session=second, statement=limits("1"))
    work.submit(technician, second)
    with pytest.raises(PermissionDenied):
        work.approve(manager, second)
    third = begin_amendment(
        actor=technician, certificate=work.issued(work.approve(reviewer, second)), reason="Address"
    )
    work.submit(technician, third)
    with pytest.raises(PermissionDenied):
        work.approve(manager, third)  # it still has the manager's limits


def test_a_certificate_can_be_amended_after_its_technician_has_left(session, technician, reviewer, manager):
    successor = work.add_person(manager, "successor", technician.role)
    authorise(actor=manager, procedure=session.procedure, perform=[technician], approve=[])
    work.enter(technician, session, "20", **work.CONDUCTIVITY)
    work.submit(technician, session)
    authorise(actor=manager, procedure=session.procedure, perform=[successor], approve=[])
    amendment = begin_amendment(
        actor=manager, certificate=work.issued(work.approve(reviewer, session)), reason="Misread"
    )
    work.enter(successor, amendment, "20", C=["49.793"])
    work.submit(successor, amendment)
    assert work.approve(reviewer, amendment).content.measured_by == ["The Successor", "The Technician"]


@pytest.mark.parametrize("named_that_day", [True, False])
def test_authorisation_is_that_of_the_day_of_the_work(
    technician, reviewer, manager, meter, procedures, standards, monkeypatch, named_that_day
):
    procedure = procedures["conductivity-meter"]
    then, now = ([technician], [manager]) if named_that_day else ([manager], [technician])
    field = type(technician)._meta.apps.get_model("core.AuditEntry")._meta.get_field("at")
    with monkeypatch.context() as earlier:
        earlier.setitem(field.__dict__, "_get_default", lambda: datetime(2024, 1, 5, tzinfo=UTC))
        earlier.setattr(timezone, "now", lambda: datetime(2024, 1, 5, tzinfo=UTC))
        authorise(actor=manager, procedure=procedure, perform=then, approve=[])
    authorise(actor=manager, procedure=procedure, perform=now, approve=[])
    session = work.open_for(technician, meter, procedure, standards)
    work.enter(technician, session, "20", **work.CONDUCTIVITY)
    work.submit(technician, session)
    ticks = [] if named_that_day else [f"unauthorised:{technician.pk}"]
    if ticks:
        with pytest.raises(ValidationError, match=r"not authorised .* on the date of calibration"):
            work.approve(reviewer, session)
    assert len(work.approve(reviewer, session, *ticks).submission.review.acknowledged) == len(ticks)
