"""Status, intermediate checks, drift, and the standards offered for a role."""

import re
from datetime import date, timedelta

import pytest
from django.core.exceptions import ValidationError

from instruments.equipment.services import change_status, record_check, save_instrument
from instruments.standards.drift import drifts
from tests import lab as work

CHECK = {"day": work.DAY, "quantity": "temperature", "unit": "°C", "reference": "0.1", "limit": "0.2"}


def set_status(actor, standard, status, days_after=0):
    change_status(
        actor=actor,
        instrument=standard,
        status=status,
        since=work.DAY + timedelta(days_after),
        reason="Dropped",
    )


@pytest.mark.parametrize("status", ["suspended", "retired"])
def test_a_standard_out_of_service_on_the_day_blocks_submission(measured, technician, standards, status):
    set_status(technician, standards["bath"], status, days_after=1)
    assert work.stored_result(measured)
    set_status(technician, standards["bath"], status)
    assert work.stored_result(measured) is None
    with pytest.raises(ValidationError, match=f"Bath, no. 1 was {status} on 2024-06-03: Dropped"):
        work.submit(technician, measured)


def test_it_blocks_approval_too_even_if_it_is_back_in_service_by_then(
    submitted, technician, reviewer, standards
):
    set_status(technician, standards["bath"], "suspended", days_after=-5)
    set_status(technician, standards["bath"], "in_service", days_after=1)
    with pytest.raises(ValidationError, match="suspended on 2024-05-29"):
        work.approve(reviewer, submitted)


@pytest.mark.parametrize(
    ("reading", "status"), [("0.3", "in_service"), ("-0.1", "in_service"), ("0,3001", "suspended")]
)
def test_only_a_check_outside_its_limit_suspends(standards, api, reading, status):
    address = f"/api/v1/standards/{standards['thermometer'].pk}/"
    assert api("technician").post(f"{address}checks/", {**CHECK, "reading": reading}).status_code == 201
    assert api("technician").get(address).json()["status"] == status


def test_a_failed_check_entered_late_outlasts_an_earlier_return_to_service(standards, technician, pages):
    thermometer = standards["thermometer"]
    set_status(technician, thermometer, "in_service", days_after=3)
    record_check(actor=technician, standard=thermometer, values={**CHECK, "reading": "0.5"})
    page = work.text_of(pages("reader").get(thermometer.get_absolute_url()))
    assert "was off by 0.4 °C, beyond its limit of ±0.2 °C" in page
    assert "Control chart of temperature" in page


def test_unfit_standards_are_greyed_with_their_reason(meter, procedures, standards, pages):
    def offered(day):
        address = f"/sessions/open/{meter.pk}/{procedures['conductivity-meter'].pk}/?performed_on={day}"
        select = work.text_of(pages("technician").get(address)).split('name="standards.thermometer"')[1]
        return {
            text: bool(off)
            for off, text in re.findall(r'value="\d+"( disabled)?>(.*?)<', select.split("</select>")[0])
        }

    assert offered("2024-06-03") == {
        "Thermometer, no. 1": False,
        "Bath, no. 1: is not certified for temperature, °C": True,
        "Salinometer, no. 1: is not certified for temperature, °C": True,
    }
    late = "Thermometer, no. 1: has no certificate valid on 2025-01-11: MI-thermometer expired on 2025-01-10"
    assert offered("2025-01-11")[late]


def test_drift_is_the_line_through_the_corrections_and_the_forecast_is_where_it_meets_the_limit(technician):
    standard = work.make_standard(technician, "thermometer")
    span = {"quantity": "temperature", "unit": "°C", "error_limit": "0.05"}
    save_instrument(actor=technician, instrument=standard, values={}, ranges=[span])
    for year, error in ((2012, "-10"), (2016, "-20"), (2020, "-30")):
        line = {"quantity": "temperature", "unit": "°C", "figure_unit": "mK", "absolute": "4", "k": "2"}
        lines = [{**line, "low": "0", "deviation": error}, {**line, "low": "30", "deviation": "1"}]
        work.certify(technician, standard, *lines, sign="error", valid_from=date(year, 3, 1))
    [drift] = drifts(standard)
    moving, steady = drift.tracks
    assert (moving.corrections, moving.expanded, moving.limit) == ([10, 20, 30], [4, 4, 4], pytest.approx(50))
    assert moving.per_year == pytest.approx(2.5, rel=1e-4)
    assert (drift.leaves_on, steady.leaves_on) == (date(2028, 3, 1), None)


def test_a_standard_certified_under_another_name_says_which(meter, procedures, technician, pages):
    work.make_standard(technician, "probe", work.THERMOMETER_LINE | {"quantity": "temp"})
    address = f"/sessions/open/{meter.pk}/{procedures['conductivity-meter'].pk}/?performed_on={work.DAY}"
    page = work.text_of(pages("technician").get(address))
    assert "is not certified for temperature, °C: its certificate calls the quantity “temp”" in page


@pytest.mark.parametrize(
    ("at_zero", "headline", "leaves_on"),
    [
        (["0.02", "0.06"], "outside its error limit already", None),
        (["0.03", "0.04"], "has passed its error limit by now", "2020-03-01"),  # 0.01 K more in four years
    ],
)
def test_no_date_is_predicted_for_a_limit_that_is_passed(
    technician, pages, api, at_zero, headline, leaves_on
):
    standard = work.make_standard(technician, "thermometer")
    span = {"quantity": "temperature", "unit": "°C", "error_limit": "0.05"}
    save_instrument(actor=technician, instrument=standard, values={}, ranges=[span])
    for year, first, second in zip((2012, 2016), at_zero, ("0.001", "0.006"), strict=True):
        line = {"quantity": "temperature", "unit": "°C", "absolute": "0.004", "k": "2"}
        lines = [{**line, "low": "0", "deviation": first}, {**line, "low": "30", "deviation": second}]
        work.certify(
            technician, standard, *lines, sign="correction", number=str(year), valid_from=date(year, 3, 1)
        )
    page = work.text_of(pages("reader").get(standard.get_absolute_url()))
    assert (headline in page, "reaches its error limit about" in page) == (True, False)
    (drift,) = api("reader").get(f"/api/v1/standards/{standard.pk}/drift/").json()["results"]
    assert (drift["is_outside"], drift["leaves_on"]) == (leaves_on is None, leaves_on)
