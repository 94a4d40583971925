"""The dates of a laboratory's earlier records count until LabCal has a later calibration."""

from datetime import date

import pytest

from instruments.equipment.services import save_instrument
from tests import lab as work

PRIOR = {"interval_months": 12, "prior_calibrated_on": date(2024, 1, 31), "prior_due_on": date(2024, 11, 5)}


def test_they_survive_edits_and_a_slip_can_be_corrected(technician, meter, pages, api):
    save_instrument(actor=technician, instrument=meter, values=PRIOR)
    client, address = api("technician"), f"/api/v1/instruments/{meter.pk}/"
    typed = {"kind": "meter", "serial": "2", "interval_months": 1}
    typed |= {"ranges-TOTAL_FORMS": 0, "ranges-INITIAL_FORMS": 0}

    def due_after(**more):
        assert pages("technician").post(f"/instruments/{meter.pk}/edit/", typed | more).status_code == 302
        return client.get(address).json()["due_on"]

    assert due_after() == "2024-11-05"
    assert due_after(prior_due_on="2024-05-11") == "2024-05-11"
    assert due_after(prior_due_on="") == "2024-02-29"
    assert client.patch(address, {"prior_calibrated_on": "2024-03-01"}).json()["due_on"] == "2024-04-01"
    for slip in ({"prior_due_on": "2024-02-01"}, {"prior_calibrated_on": "2999-01-01"}):
        assert client.patch(address, slip).status_code == 400


@pytest.mark.parametrize(
    ("last", "due"),
    [(date(2024, 1, 31), date(2025, 6, 3)), (None, date(2025, 6, 3)), (date(2024, 7, 1), date(2024, 11, 5))],
)
def test_they_give_way_to_a_later_calibration_only(technician, reviewer, meter, measured, last, due):
    save_instrument(actor=technician, instrument=meter, values=PRIOR | {"prior_calibrated_on": last})
    work.submit(technician, measured)
    work.issued(work.approve(reviewer, measured))  # calibrated on 2024-06-03
    meter.refresh_from_db()
    assert meter.due_on == due
