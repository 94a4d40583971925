import pytest
from django.core.exceptions import ValidationError

from budgets.assembly import outcomes
from instruments.equipment.services import save_customer, save_instrument
from instruments.sessions import calculation
from instruments.sessions.readings import leave_out
from instruments.sessions.services import add_point, cancel_session, resume_point, skip_point, update_session
from instruments.sessions.submission import submit_session
from labcal.core.accounts.people import update_lab
from tests.lab import (
    SALINITY,
    THERMOMETER_LINE,
    approve,
    certify,
    enter,
    point_at,
    sheet,
    stored_result,
    submit,
    text_of,
)


def deviations(session):
    return {found.key: found.text for found in sheet(session).findings if found.asks_for_reason}


def test_points_without_readings_block_until_they_are_skipped_with_a_reason(measured, technician, pages):
    with pytest.raises(ValidationError, match="10 °C"):
        submit_session(actor=technician, session=measured)
    pages("technician").post(f"/sessions/{measured.pk}/submit/", {"skip_empty_because": "Not ordered"})
    reasons = [point.skipped_because for point in sheet(measured).frozen.tables[0].points]
    assert reasons == ["Not ordered", "Not ordered", "", "Not ordered", "Not ordered"]


def test_a_session_with_no_result_cannot_be_submitted_and_nothing_is_skipped(session, technician):
    with pytest.raises(ValidationError, match="Every point is skipped"):
        submit(technician, session)
    assert not session.points.exclude(skipped_because="").exists()


def test_a_half_entered_point_is_not_skipped_as_empty(measured, technician):
    enter(technician, measured, "25", C=["55.0", "55.1"])
    with pytest.raises(ValidationError, match="25 °C"):
        submit(technician, measured)


def test_a_skipped_point_keeps_its_readings_and_can_be_resumed(measured, technician):
    skip_point(actor=technician, point=point_at(measured), reason="The bath drifted")
    assert (stored_result(measured), point_at(measured).readings.count()) == (None, 8)
    resume_point(actor=technician, point=point_at(measured))
    assert stored_result(measured)["reported"]["U"] == "0.057"


@pytest.mark.parametrize(
    ("room", "text"),
    [
        ({"temperature_end": "25,1"}, "The room temperature was 25.1 °C, above the method's limit of 25 °C."),
        ({"temperature_end": "14.9"}, "The room temperature was 14.9 °C, below the method's limit of 15 °C."),
        ({"humidity_start": ""}, "The room humidity was not recorded."),
    ],
)
def test_a_deviation_needs_a_reason_which_is_frozen_with_it(measured, technician, pages, room, text):
    update_session(actor=technician, session=measured, values=room, standards={})
    with pytest.raises(ValidationError, match="Give the reason"):
        submit(technician, measured)
    (key,) = deviations(measured)
    posted = {"skip_empty_because": "Not ordered", f"reasons.{key}": "Agreed"}
    pages("technician").post(f"/sessions/{measured.pk}/submit/", posted)
    assert [(each.text, each.reason) for each in sheet(measured).frozen.deviations] == [
        (text, "Agreed"),
        ("Skipped: 10 °C; 15 °C; 25 °C; 30 °C.", "Not ordered"),
    ]


def test_a_room_at_its_limits_is_no_deviation(measured, technician):
    room = {"temperature_start": "15", "temperature_end": "25.0", "humidity_end": "80"}
    update_session(actor=technician, session=measured, values=room, standards={})
    assert deviations(measured) == {}


def test_too_few_counted_readings_are_a_deviation(measured, technician):
    leave_out(actor=technician, reading=point_at(measured).readings.get(text="49.770"), reason="A bubble")
    assert list(deviations(measured).values()) == [
        "20 °C: 'Meter reading' has 5 readings; the method asks for 6."
    ]


@pytest.mark.parametrize(
    ("order", "flagged"), [("5 10 20", []), ("30 20 5", []), ("5 20 10", ["order:salinity"])]
)
def test_a_reversal_of_the_bath_is_flagged(salinity_session, technician, order, flagged):
    for nominal in order.split():
        enter(technician, salinity_session, nominal, **SALINITY)
    assert list(deviations(salinity_session)) == flagged


@pytest.mark.parametrize("state", ["submitted", "cancelled"])
def test_a_closed_session_refuses_every_write(measured, technician, state):
    if state == "submitted":
        submit(technician, measured)
    else:
        cancel_session(actor=technician, session=measured, reason="Cracked cell")
    point = point_at(measured)
    for write in [
        lambda: enter(technician, measured, "20", C=["1"]),
        lambda: leave_out(actor=technician, reading=point.readings.first(), reason="x"),
        lambda: skip_point(actor=technician, point=point, reason="x"),
        lambda: resume_point(actor=technician, point=point),
        lambda: add_point(actor=technician, session=measured, item="conductivity", nominal="12"),
        lambda: update_session(actor=technician, session=measured, values={"site": "x"}, standards={}),
        lambda: cancel_session(actor=technician, session=measured, reason="x"),
        lambda: submit(technician, measured),
    ]:
        with pytest.raises(ValidationError, match=f"This session is {state}"):
            write()


def test_a_cancelled_session_keeps_its_readings_and_asks_for_no_more(session, technician, pages):
    enter(technician, session, "20", C=["49.801"])
    assert "Still to enter" in text_of(pages("technician").get(session.get_absolute_url()))
    cancel_session(actor=technician, session=session, reason="Cracked cell")
    page = pages("technician").get(session.get_absolute_url())
    assert 'value="49.801"' in page.text
    assert "Its results were never approved" in text_of(page)
    assert "Cracked cell" in text_of(page)
    assert [words for words in ("Still to enter", "No readings yet") if words in text_of(page)] == []


def test_later_edits_change_nothing_that_was_submitted(
    submitted, manager, reviewer, customer, meter, standards, pages
):
    frozen, thermometer = submitted.last_submission().frozen, standards["thermometer"]
    save_customer(actor=manager, customer=customer, values={"name": "Renamed", "address": "Renamed"})
    update_lab(actor=manager, values={"name": "Renamed"})
    for instrument in (meter, thermometer):
        save_instrument(actor=manager, instrument=instrument, values={"serial": "Renamed"})
    line, old = {**THERMOMETER_LINE, "absolute": "0.5"}, thermometer.certificates.get()
    certify(manager, thermometer, line, certificate=old, reason="Mistyped", number="Renamed")
    review = text_of(pages("reviewer").get(f"/sessions/{submitted.pk}/review/"))
    assert all(text in review for text in ("Ocean Institute", "CM-1", "MI-thermometer", "0.057"))
    assert submitted.last_submission().frozen == frozen
    assert old.lines.get().absolute == "0.010"


def test_the_certificate_prints_what_was_submitted(submitted, manager, reviewer, customer, standards):
    frozen = submitted.last_submission().frozen
    save_customer(actor=manager, customer=customer, values={"address": "Renamed"})
    update_lab(actor=manager, values={"name": "Renamed"})
    save_instrument(actor=manager, instrument=standards["thermometer"], values={"serial": "Renamed"})
    printed = approve(reviewer, submitted).frozen
    for wording in printed["wording"].values():
        del wording["coverage"], wording["approval_meaning"]  # approval's own sentences
    assert frozen.items() <= printed.items()
    assert "Renamed" not in str(printed)


def test_empty_points_are_skipped_together_and_the_session_is_read_and_evaluated_once(
    measured, technician, monkeypatch
):
    for nominal in range(41, 71):
        add_point(actor=technician, session=measured, item=point_at(measured).item, nominal=str(nominal))
    reads, calculate = [], calculation.calculate
    monkeypatch.setattr(calculation, "calculate", lambda session: reads.append(1) or calculate(session))
    budgets, evaluate = [], outcomes.evaluate_again
    monkeypatch.setattr(outcomes, "evaluate_again", lambda document: budgets.append(1) or evaluate(document))
    submission = submit(technician, measured)
    assert (len(reads), len(budgets)) == (1, 1)
    assert sum(bool(point.skipped_because) for point in submission.snapshot.tables[0].points) >= 30
    assert set(submission.snapshot.wording) == {"ru", "zh-hans"}
