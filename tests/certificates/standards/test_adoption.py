"""Working standards chain to reference standards."""

import math
from datetime import date

import pytest
from django.core.exceptions import ValidationError

from certificates.standards.adoption import adopt_certificate
from instruments.equipment.services import save_instrument
from instruments.sessions.services import update_session
from tests import lab as work

UNTIL = date(2025, 6, 1)


@pytest.fixture
def calibrate(technician, reviewer, procedures, standards):
    def against(thermometer, reference):
        span = {"quantity": "temperature", "unit": "°C", "resolution": "0.001"}
        save_instrument(actor=technician, instrument=thermometer, values={}, ranges=[span])
        session = work.open_for(
            technician,
            thermometer,
            procedures["thermometer"],
            {"reference": reference, "bath": standards["bath"]},
        )
        for nominal, shown in (("10", "10.100"), ("30", "30.300")):
            work.enter(technician, session, nominal, t_ind=[shown] * 4, t_ref=[f"{nominal}.2"] * 4)
        work.submit(technician, session)
        return work.issued(work.approve(reviewer, session))

    return against


@pytest.fixture
def working(technician):
    return work.make_standard(technician, "working thermometer")


def test_one_step_makes_the_printed_results_its_lines_and_the_chain_shows(
    calibrate, working, standards, measured, technician, pages
):
    certificate = calibrate(working, standards["thermometer"])
    pages("technician").post(f"/certificates/{certificate.pk}/adopt/", {"valid_until": "2025-06-01"})
    lines = working.certificates.get().lines.values_list("low", "deviation", "absolute", "k")
    # U = 2·√(0.005² + 2·0.03²/3 + 0.001²/12) = 0.050.
    assert list(lines) == [("10.100", "-0.100", "0.050", "2.00"), ("30.300", "0.100", "0.050", "2.00")]
    update_session(actor=technician, session=measured, values={}, standards={"thermometer": working})
    t = next(each for each in work.stored_result(measured)["inputs"] if each["name"] == "t")
    assert t["value"] == pytest.approx(20 + 0.1 - 0.2 * 9.9 / 20.2)
    assert t["u"] == pytest.approx(math.sqrt(0.025**2 + 2 * 0.03**2 / 3))
    chain = work.text_of(pages("reader").get(measured.get_absolute_url())).split("Traceability")[1]
    assert (
        chain.index(certificate.number) < chain.index("Reference thermometer") < chain.index("MI-thermometer")
    )


def test_a_loop_is_refused_and_so_is_a_second_adoption(calibrate, working, standards, technician):
    first = calibrate(working, standards["thermometer"])
    adopt_certificate(actor=technician, certificate=first, valid_until=UNTIL)
    with pytest.raises(ValidationError, match="already"):
        adopt_certificate(actor=technician, certificate=first, valid_until=UNTIL)
    with pytest.raises(ValidationError, match="loop"):
        adopt_certificate(
            actor=technician, certificate=calibrate(standards["thermometer"], working), valid_until=UNTIL
        )


def test_a_customers_certificate_is_not_adopted(certificate, technician):
    with pytest.raises(ValidationError, match="not one of the laboratory's standards"):
        adopt_certificate(actor=technician, certificate=certificate, valid_until=UNTIL)


def test_errors_at_one_value_become_one_range_without_corrections(
    salinity_session, technician, reviewer, procedures
):
    field = work.make_standard(technician, "field salinometer")
    field.ranges.create(quantity="salinity", resolution="0.01")
    session = work.open_for(
        technician,
        field,
        procedures["salinity-sensor"],
        {"salinometer": salinity_session.roles.get().standard},
    )
    work.enter(technician, session, "10", S_ind=["35.10"] * 10, S_ref=["35.00"])
    work.enter(technician, session, "20", **work.SALINITY)
    work.submit(technician, session)
    adopted = adopt_certificate(
        actor=technician, certificate=work.issued(work.approve(reviewer, session)), valid_until=UNTIL
    )
    assert list(adopted.lines.values_list("low", "high", "deviation", "absolute")) == [
        ("35.00", "35.10", "", "0.27")
    ]


def test_an_adopted_certificate_shows_its_origin_and_cannot_be_retyped(
    calibrate, working, standards, technician, pages
):
    certificate = calibrate(working, standards["thermometer"])
    adopted = adopt_certificate(actor=technician, certificate=certificate, valid_until=UNTIL)
    page = work.text_of(pages("technician").get(adopted.get_absolute_url()))
    assert certificate.get_absolute_url() in page
    assert "Correct it" not in page
    with pytest.raises(ValidationError):
        work.certify(technician, working, work.THERMOMETER_LINE, certificate=adopted)
