"""A salinity sensor is read against 35.00, so each error can be seen from its readings."""

from datetime import date

import pytest

from certificates.amendments import withdraw_certificate
from instruments.equipment.services import save_instrument
from instruments.intervals.loading import histories, proposal_for
from instruments.models import Instrument, PastResult
from instruments.sessions.copying import measure_as_left
from instruments.sessions.readings import Entry, save_readings
from labcal.core.audit import history
from tests import lab as work

RANGE = {"quantity": "salinity", "low": "2", "high": "42", "resolution": "0.01"}


@pytest.fixture
def sensor(technician, customer):
    values = {"customer": customer, "kind": "salinity sensor", "serial": "SS-1", "interval_months": 12}
    return save_instrument(actor=technician, values=values, ranges=[{**RANGE, "error_limit": "1"}])


@pytest.fixture
def calibrate(technician, reviewer, procedures, sensor):
    lines = work.REFERENCE_SALINOMETER_LINES
    roles = {"salinometer": work.make_standard(technician, "reference", *lines, valid_from=date(2020, 1, 1))}

    def certificate(year, found, left="", **values):
        procedure = procedures["salinity-sensor"]
        session = work.open_for(technician, sensor, procedure, roles, performed_on=date(year, 6, 3), **values)
        work.enter(technician, session, "20", S_ind=[found] * 10, S_ref=["35.00"])
        if left:
            measure_as_left(actor=technician, session=session, item="salinity")
            point = session.points.get(nominal="20", as_left=True).pk
            entries = [
                Entry(point, "S_ref", 1, "35.00"),
                *(Entry(point, "S_ind", row, left) for row in range(1, 11)),
            ]
            save_readings(actor=technician, session=session, entries=entries)
        work.submit(technician, session)
        return work.issued(work.approve(reviewer, session))

    return certificate


def test_it_holds_what_stands_as_found_and_as_left_by_date(calibrate, sensor, reviewer, api, pages):
    (as_left,) = [each for each in calibrate(2023, "36.20", "34.95").content.tables[1].points if each.result]
    U = as_left.cells[-2]
    calibrate(2022, "35.10")
    withdraw_certificate(actor=reviewer, certificate=calibrate(2024, "35.77"), reason="Wrong bath.")
    (track,) = api("reader").get(f"/api/v1/instruments/{sensor.pk}/errors/").json()["results"]
    assert (track["point"], track["limits"]) == ("20 °C", {"lower": -1, "upper": 1})
    assert [(each["day"], each["found"]["error"], each["left"]) for each in track["calibrations"]] == [
        ("2022-06-03", "0.10", None),
        ("2023-06-03", "1.20", {"error": "-0.05", "U": U}),
    ]
    page = work.text_of(pages("reader").get(sensor.get_absolute_url()))
    assert "a shorter interval, of 9 months" in page
    assert (f'−0.05</span> <span class="nowrap">± {U}<' in page, "0.77</span>" in page) == (True, False)
    # As if a later version of the procedure gave its result in another unit.
    PastResult.objects.filter(error="0.10").update(unit="%")
    assert [len(item.tracks[0].calibrations) for item in histories(sensor)] == [1, 1]


def test_a_repair_breaks_it_and_a_limit_can_be_recorded_later(calibrate, sensor, technician):
    def reasons(*ranges):
        save_instrument(actor=technician, instrument=sensor, values={}, ranges=ranges)
        return " ".join(proposal_for(Instrument.objects.get(pk=sensor.pk)).reasons)

    calibrate(2022, "35.10")
    calibrate(2023, "35.20")
    assert "No error limit" in reasons(RANGE)
    assert "40 % of its limit of ±0.5" in reasons({**RANGE, "error_limit": "0.5"})
    calibrate(2024, "35.00", repaired=True)
    assert "repaired by 2024-06-03" in reasons({**RANGE, "error_limit": "0.5"})


def test_a_person_decides_and_the_trail_keeps_the_proposal(calibrate, sensor, pages, api):
    for year, found in ((2022, "35.10"), (2023, "35.20"), (2024, "35.30")):
        calibrate(year, found)
    client, address = pages("technician"), f"/instruments/{sensor.pk}/interval/"
    assert "Give the reason" in work.text_of(client.post(address, {"months": 24, "seen": 15}))
    assert "Read it anew" in work.text_of(client.post(address, {"months": 12, "seen": 12}))
    assert api("reader").get(f"/api/v1{address}").json()["interval_months"] == 12
    assert client.post(address, {"months": 15, "seen": 15}).status_code == 302
    entry = history(sensor)[0]
    assert (entry.before, entry.after["proposal"]["change"]) == ({"interval_months": 12}, "longer")
    assert "30 % of its limit" in entry.after["proposal"]["reasons"][0]
    reply = api("technician").post(f"/api/v1{address}", {"months": 6, "reason": "It goes to sea."}).json()
    assert (reply["due_on"], history(sensor)[0].reason) == ("2024-12-03", "It goes to sea.")


def test_a_standard_is_judged_by_its_own_certificates(technician):
    span = {"quantity": "temperature", "unit": "°C", "low": "0", "high": "40", "error_limit": "0.1"}
    values = {"kind": "thermometer", "serial": "T-1", "interval_months": 12}
    standard = save_instrument(actor=technician, values=values, ranges=[span], is_standard=True)
    for year, correction in ((2021, "0.005"), (2022, "0.040"), (2023, "0.075")):
        line = {**work.THERMOMETER_LINE, "low": "20", "high": "", "deviation": correction}
        work.certify(technician, standard, line, valid_from=date(year, 1, 1), sign="correction")
    # 0.025 is left, at 0.035 a year: 8.57 months.
    proposal = proposal_for(standard)
    assert (proposal.change, proposal.months) == ("shorter", 8)
    assert "off by −0.075 °C" in proposal.reasons[0]
