"""A draft's stored budgets follow whatever they rest on; a submitted session's follow nothing."""

from datetime import date

import pytest

from budgets.models import Budget
from instruments.equipment.services import change_status, save_instrument
from instruments.sessions.calculation import refresh_outdated_drafts
from instruments.sessions.services import update_session
from tests.lab import (
    CONDUCTIVITY_RANGE,
    THERMOMETER_LINE,
    another_session,
    certify,
    lacks,
    make_standard,
    point_at,
    send_back,
    stored_result,
    text_of,
)

COARSER = {**THERMOMETER_LINE, "absolute": "0.080"}


def u_of(session, name):
    return next(row["u"] for row in stored_result(session)["components"] if row["name"] == name)


def test_another_standard(measured, technician):
    spare = make_standard(technician, "thermometer", COARSER, serial="2")
    update_session(actor=technician, session=measured, values={}, standards={"thermometer": spare})
    assert u_of(measured, "thermometer") == pytest.approx(0.04)


def test_the_date_of_the_work_picks_the_certificate(measured, technician, standards):
    certify(technician, standards["thermometer"], COARSER, valid_from=date(2024, 7, 1))
    assert u_of(measured, "thermometer") == pytest.approx(0.005)
    update_session(
        actor=technician, session=measured, values={"performed_on": date(2024, 7, 1)}, standards={}
    )
    assert u_of(measured, "thermometer") == pytest.approx(0.04)


def test_a_corrected_certificate_reaches_drafts_and_returned_sessions_only(
    submitted, technician, reviewer, standards
):
    draft, thermometer = another_session(technician, submitted), standards["thermometer"]
    certify(technician, thermometer, COARSER, certificate=thermometer.certificates.get(), reason="Mistyped")
    assert (u_of(draft, "thermometer"), u_of(submitted, "thermometer")) == pytest.approx((0.04, 0.005))
    send_back(reviewer, submitted)
    assert u_of(submitted, "thermometer") == pytest.approx(0.04)


def test_a_new_resolution_reaches_drafts_only(submitted, technician, meter):
    draft = another_session(technician, submitted)
    ranges = [{**CONDUCTIVITY_RANGE, "resolution": "0.1"}]
    save_instrument(actor=technician, instrument=meter, values={}, ranges=ranges)
    assert u_of(draft, "resolution") == pytest.approx(0.1 / 12**0.5)
    assert u_of(submitted, "resolution") == pytest.approx(0.001 / 12**0.5)


def test_a_new_engine_reaches_drafts_only(submitted, technician):
    draft = another_session(technician, submitted)
    Budget.objects.update(engine_version="0")
    refresh_outdated_drafts()
    assert list(Budget.objects.filter(engine_version="0")) == [point_at(submitted).budget]
    assert stored_result(draft)["reported"]["U"] == "0.057"


@pytest.mark.parametrize(("sign", "temperature"), [("correction", 20.02), ("error", 19.98)])
def test_a_certificates_deviation_is_applied_with_its_sign(
    measured, technician, standards, sign, temperature
):
    thermometer, line = standards["thermometer"], {**THERMOMETER_LINE, "deviation": "0.020"}
    certify(technician, thermometer, line, certificate=thermometer.certificates.get(), sign=sign)
    inputs = {row["name"]: row["value"] for row in stored_result(measured)["inputs"]}
    assert inputs["t"] == pytest.approx(temperature)


@pytest.mark.parametrize(
    ("lines", "validity", "named"),
    [
        (None, {}, "No standard is chosen for the role 'Thermometer'"),
        ([], {}, "Thermometer, no. 2 has no certificate valid on 2024-06-03"),
        ([THERMOMETER_LINE], {"valid_until": date(2024, 6, 2)}, "MI-thermometer expired on 2024-06-02"),
        ([THERMOMETER_LINE], {"valid_from": date(2024, 6, 4)}, "no certificate valid on 2024-06-03"),
        ([{**THERMOMETER_LINE, "high": "10"}], {}, "MI-thermometer"),
    ],
    ids=["not chosen", "never certified", "expired", "certified later", "out of range"],
)
def test_an_unusable_standard_is_named_on_the_point(measured, technician, pages, lines, validity, named):
    spare = None
    if lines is not None:
        spare = make_standard(technician, "thermometer", *lines, serial="2", **validity)
    update_session(actor=technician, session=measured, values={}, standards={"thermometer": spare})
    assert stored_result(measured) is None
    assert named in lacks(measured)
    assert named in text_of(pages("technician").get(point_at(measured).get_absolute_url()))


def test_a_certificate_holds_on_its_last_day(measured, technician):
    spare = make_standard(technician, "thermometer", COARSER, serial="2", valid_until=date(2024, 6, 3))
    update_session(actor=technician, session=measured, values={}, standards={"thermometer": spare})
    assert u_of(measured, "thermometer") == pytest.approx(0.04)


def test_suspending_a_standard_takes_the_drafts_budget_away(measured, technician, standards):
    change_status(
        actor=technician,
        instrument=standards["bath"],
        status="suspended",
        since=measured.performed_on,
        reason="Leaks",
    )
    assert stored_result(measured) is None
    assert "Bath, no. 1 was suspended" in lacks(measured)
