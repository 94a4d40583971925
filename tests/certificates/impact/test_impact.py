"""Expected shifts are worked by hand, or come from gsw."""

import csv
from datetime import date

import gsw
import pytest

from certificates.impact import views
from certificates.impact.affected_work import Reach
from certificates.impact.recalculation import FoundError, Study
from certificates.standards.adoption import adopt_certificate
from instruments.equipment.services import save_instrument
from instruments.snapshot.schema import UseCopy
from tests import lab as work

HIGH = {"quantity": "temperature", "direction": "high", "size": "0.08", "unit": "°C"}
RANGE = {"quantity": "temperature", "unit": "°C", "resolution": "0.001", "error_limit": "0.1"}


def recomputed(client, standard, **changes):
    return client.get(f"/standards/{standard.pk}/impact/part/", HIGH | changes).json()["rows"]


def listed(client, standard, **dates):
    return client.get(f"/api/v1/standards/{standard.pk}/impact/", dates).json()


@pytest.fixture
def compare(technician, reviewer, procedures, standards, customer):
    """Calibrates a thermometer. `points` gives its reading and the reference's at each setting."""

    def calibrated(serial, reference, day, points, adopt=False):
        values = {"kind": "thermometer", "serial": serial} | ({} if adopt else {"customer": customer})
        instrument = save_instrument(actor=technician, values=values, ranges=[RANGE], is_standard=adopt)
        roles = {"reference": reference, "bath": standards["bath"]}
        session = work.open_for(technician, instrument, procedures["thermometer"], roles, performed_on=day)
        for nominal, (shown, true) in points.items():
            work.enter(technician, session, nominal, t_ind=[shown] * 4, t_ref=[true] * 4)
        work.submit(technician, session)
        certificate = work.approve(reviewer, session, *work.far_points(session))
        if adopt:
            adopt_certificate(
                actor=technician, certificate=work.issued(certificate), valid_until=date(2025, 1, 1)
            )
        return certificate

    return calibrated


@pytest.fixture
def reference(standards):
    return standards["thermometer"]


@pytest.fixture
def chain(compare, reference):
    first = compare("W1", reference, date(2024, 3, 1), {"10": ("10", "10"), "30": ("30", "30")}, True)
    points = {"10": ("10", "10"), "20": ("20", "20")}
    second = compare("W2", first.instrument, date(2024, 5, 1), points, True)
    return first, second, compare("C", second.instrument, date(2024, 9, 1), {"20": ("15.05", "15")})


def test_the_list_follows_working_standards_whenever_they_were_used(chain, reference, api):
    first, second, last = chain
    found = listed(api("reader"), reference, since="2024-03-01", until="2024-03-01")
    assert found["next"] is None
    assert [
        (each["id"], each["direct"], [step["number"] for step in each["through"]])
        for each in found["results"]
    ] == [
        (last.pk, False, [second.number, first.number]),
        (second.pk, False, [first.number]),
        (first.pk, True, []),
    ]
    assert listed(api("reader"), reference, since="2024-03-02")["results"] == []
    assert listed(api("reader"), reference, until="2024-02-29")["results"] == []


@pytest.mark.parametrize("dates", [{"since": "March"}, {"since": "2024-05-01", "until": "2024-04-01"}])
def test_bad_dates_are_refused(reference, api, pages, dates):
    assert api("reader").get(f"/api/v1/standards/{reference.pk}/impact/", dates).status_code == 400
    assert pages("reader").get(f"/standards/{reference.pk}/impact/", dates).status_code == 400


def test_a_submitted_session_is_named_until_it_is_returned(submitted, reference, reviewer, api, pages):
    assert listed(api("reader"), reference)["submitted_sessions"] == [submitted.pk]
    assert f">{submitted}</a>" in work.text_of(pages("reader").get(f"/standards/{reference.pk}/impact/"))
    assert len(recomputed(pages("reader"), reference)) == 1
    work.send_back(reviewer, submitted)
    assert recomputed(pages("reader"), reference) == []


@pytest.mark.parametrize(("size", "unit"), [(0.08, "°C"), (80, "mK"), (0.144, "°F")])
def test_a_thermometer_that_read_high_lowers_the_reference_conductivity(pending, reference, size, unit):
    study = Study(Reach(reference), FoundError("Temperature", size, unit))
    [found] = study.results(pending.submission_id, pending.content)
    assert found.shift == pytest.approx(gsw.C_from_SP(36.409, 20, 0) - gsw.C_from_SP(36.409, 19.92, 0), 1e-7)


def test_a_relative_error_is_interpolated_down_the_chain(chain, reference, pages):
    # 1 % high: each error rises by 1 % of the temperature, which is 0.15 °C at 15 °C.
    rows = recomputed(pages("reader"), reference, size="1", basis="relative", unit="")
    assert [float(row["shift"]) for row in rows] == [0.1, 0.3, 0.1, 0.2, 0.15]
    assert (float(rows[-1]["old"]), float(rows[-1]["new"]), rows[-1]["state"]) == (0.05, 0.2, "leaves")


def test_a_result_can_cross_its_limit_either_way(compare, reference, pages):
    points = {"10": ("10.15", "10"), "20": ("19.95", "20"), "30": ("29.98", "30")}
    compare("C", reference, work.DAY, points)
    rows = recomputed(pages("reader"), reference, direction="low")
    assert [(row["new"], row["state"]) for row in rows] == [
        ("0.070", "enters"),
        ("-0.130", "leaves"),
        ("-0.100", "within"),
    ]
    # U = 2 √(0.005² + 2 × 0.03²/3 + 0.001²/12) = 0.050
    assert (rows[0]["U"], rows[0]["ratio"]) == ("0.050", "1.60")


def with_points(certificate, *changes):
    """Its content with a table for each change to its one point."""
    table = certificate.content.tables[0]
    [point] = [point for point in table.points if point.result]
    tables = [
        table.model_copy(update={"item": f"item{at}", "points": [point.model_copy(update=change)]})
        for at, change in enumerate(changes)
    ]
    return certificate.content.model_copy(update={"tables": tables})


def shifted(reference, certificate, *changes):
    study = Study(Reach(reference), FoundError("temperature", 0.08, "°C"))
    return study.results(certificate.submission_id, with_points(certificate, *changes))


def use_of(certificate, **changes):
    standard = certificate.content.standards[0]
    known = {"input": "t_ref", "standard_id": standard.id, "certificate_id": standard.certificate_id}
    return UseCopy(**known, quantity="temperature", **changes)


def test_a_working_standard_used_without_its_correction_does_not_shift(chain, reference):
    [found] = shifted(reference, chain[2], {"uses": [use_of(chain[2], corrected=False)]})
    assert found.shift == 0
    assert "no correction" in found.note


def test_totals_and_earlier_items_carry_the_shift(compare, reference):
    certificate = compare("C", reference, work.DAY, {"20": ("20", "20")})
    total = {"uses": [use_of(certificate, steps=3)]}
    found = shifted(reference, certificate, total, {"from_items": {"t_ind": "item0"}})
    assert [each.shift for each in found] == pytest.approx([0.24, 0.24 + 0.08])


def test_a_budget_that_does_not_record_the_reading_is_named(pending, reference):
    [found] = shifted(reference, pending, {"uses": []})
    assert found.shift is None


@pytest.mark.parametrize("change", [{"unit": "kg"}, {"size": "500"}])
def test_a_result_that_cannot_be_recomputed_is_named(pending, reference, pages, change):
    [row] = recomputed(pages("reader"), reference, **change)
    assert (row["record"], row["state"], row["new"]) == (pending.number, "unknown", "")
    assert row["note"]


def test_what_rests_on_such_a_result_is_named_too(chain, reference, pages):
    assert [row["state"] for row in recomputed(pages("reader"), reference, unit="kg")] == ["unknown"] * 5


@pytest.mark.parametrize(
    "change", [{"size": "-1"}, {"size": "x"}, {"direction": ""}, {"quantity": "mass"}, {"basis": "relative"}]
)
def test_an_unclear_error_is_refused(reference, pages, change):
    assert pages("reader").get(f"/standards/{reference.pk}/impact/", HIGH | change).status_code == 400


def test_the_parts_hold_every_result_once(chain, reference, pages, monkeypatch):
    monkeypatch.setattr(views, "PART", 2)
    client, address = pages("reader"), f"/standards/{reference.pk}/impact/part/"
    first = client.get(address, HIGH).json()
    second = client.get(address, HIGH | {"after": first["after"]}).json()
    assert (len(first["rows"]), len(second["rows"]), second["after"]) == (4, 1, None)
    assert float(second["rows"][0]["shift"]) == 0.08


def test_the_export_is_for_all_or_for_one_customer(chain, reference, customer, pages):
    def exported(**chosen):
        reply = pages("reader").get(f"/standards/{reference.pk}/impact/export/", HIGH | chosen)
        return list(csv.DictReader(reply.getvalue().decode("utf-8-sig").splitlines()))

    assert [row["Customer"] for row in exported()] == ["Harbour Laboratory"] * 4 + ["Ocean Institute"]
    [row] = exported(customer=customer.pk)
    assert (row["Certificate"], float(row["New"])) == (chain[2].number, 0.13)
