"""The checks that need the reviewer's tick, those that inform, and what is refused."""

from datetime import date

import pytest
from django.core.exceptions import ValidationError

from certificates.dcc import as_dcc
from instruments.conformity.services import set_conformity
from instruments.equipment.services import save_customer, save_instrument
from instruments.models import Session
from instruments.sessions.findings import Level
from instruments.sessions.nominal import columns_at_nominal, is_far
from instruments.sessions.services import skip_point, update_session
from labcal.core import audit
from labcal.core.accounts.people import update_lab
from tests import lab as work

BARE = """
key: bare
title: Bare
items:
  - key: length
    title: Length
    points: {label: Point, unit: mm, values: [10]}
    columns: {x: {label: Reading, unit: mm, readings: 3}}
    model: E = x - x_ref
    unit: mm
    inputs:
      x: {column: x, components: [{name: repeatability, from: readings, columns: x}]}
      x_ref: {nominal: true}
    report: [{label: Error, formula: E}]
"""


@pytest.fixture
def bare(technician, meter):
    return work.open_for(technician, meter, work.own_procedure(BARE), {})


def ticks(session):
    return {each.key: each.text for each in work.sheet(session).findings if each.needs_acknowledgement}


def read(technician, session, nominal, indication, reference):
    work.enter(technician, session, nominal, t_ind=[indication] * 4, t_ref=[reference] * 4)


def test_an_overdue_standard_needs_a_tick_that_is_kept(measured, technician, standards, pages, api):
    assert ticks(measured) == {}
    save_instrument(actor=technician, instrument=standards["thermometer"], values={"interval_months": 3})
    ((key, text),) = ticks(measured).items()
    assert "by its interval it was due on 2024-04-10" in text
    assert "The reviewer must acknowledge" in pages("technician").get(f"/sessions/{measured.pk}/submit/").text
    program, route = api("technician"), f"/api/v1/sessions/{measured.pk}/"
    (check,) = (each for each in program.get(route).json()["checks"] if each["needs_acknowledgement"])
    assert check["level"] == "informs"
    assert program.post(f"{route}submit/", {"skip_empty_because": "Not ordered"}).status_code == 200

    client, address = pages("reviewer"), f"/sessions/{measured.pk}/review/"
    decision = {"seen": measured.last_submission().pk, "approve": "", "password": work.PASSWORD}
    assert "Acknowledge this to approve" in client.post(address, decision).text
    assert not measured.certificates.exists()
    page = client.post(address, {**decision, f"acknowledge.{key}": "on"}, follow=True)
    assert text in work.text_of(page)
    assert program.get(f"{route}reviews/").json()["results"][0]["acknowledged"] == [text]
    assert audit.history(measured.certificates.get()).last().after["acknowledged"] == [text]


def test_swapped_points_need_a_tick_each(thermometry, technician, reviewer):
    read(technician, thermometry, "10", "10.62", "10.580")
    read(technician, thermometry, "30", "35.02", "35.000")
    read(technician, thermometry, "35", "30.02", "30.000")
    keys = [f"far:{work.point_at(thermometry, nominal).pk}" for nominal in ("30", "35")]
    assert list(ticks(thermometry)) == keys
    assert "indication 35.02 °C; reference value 35 °C" in ticks(thermometry)[keys[0]]
    work.submit(technician, thermometry)
    with pytest.raises(ValidationError, match="35 °C: the readings are far"):
        work.approve(reviewer, thermometry, keys[0])
    assert work.approve(reviewer, thermometry, *keys)


def test_a_bath_at_another_points_temperature_needs_a_tick(session, technician):
    work.enter(technician, session, "25", **work.CONDUCTIVITY)
    assert "Bath temperature 20 °C" in "".join(ticks(session).values())


@pytest.mark.parametrize(
    ("value", "far"), [(100.1, True), (105, False), (109, False), (119, False), (122, True), (98, True)]
)
def test_a_neighbours_value_is_far_however_close_the_points(value, far):
    assert is_far(value, 110, [0, 100, 110]) == far


@pytest.mark.parametrize(
    ("key", "item", "columns"),
    [
        ("sediment-portable", "density", set()),
        ("sediment-portable", "concentration", {"W"}),
        ("pressure-gauge", "pressure", {"p_ref", "p_up", "p_down"}),
        ("conductivity-meter", "conductivity", {"t"}),
        ("weighing-instrument", "mass", {"I"}),
        ("humidity-rig", "humidity", {"H_ref"}),
        ("salinity-sensor", "salinity", set()),
    ],
)
def test_only_indication_reference_and_setting_are_held_to_the_nominal(procedures, key, item, columns):
    assert columns_at_nominal(procedures[key].file.item(item)) == columns


def test_an_uncertainty_of_zero_needs_a_tick(bare, technician, reviewer):
    work.enter(technician, bare, "10", x=["10.1"] * 3)
    work.submit(technician, bare)
    with pytest.raises(ValidationError, match="the expanded uncertainty is zero"):
        work.approve(reviewer, bare)
    certificate = work.approve(reviewer, bare, f"zero:{bare.points.get().pk}")
    assert "95" not in certificate.content.coverage


@pytest.mark.parametrize(("count", "noted"), [(10, "92.3 %"), (40, "")])
def test_a_coverage_under_94_5_per_cent_is_noted(bare, technician, count, noted):
    """Student's t: ±2 covers 92.34 % at 9 degrees of freedom, and 94.75 % at 39."""
    work.enter(technician, bare, "10", x=["10.1", "10.2"] * (count // 2))
    notes = work.checks(bare, Level.INFORMS)
    assert ("coverage probability is only" in notes, noted in notes) == (bool(noted), True)


def test_a_point_that_was_measured_and_skipped_says_so(thermometry, technician, reviewer, pages):
    statement = {"rule": "simple", "items": {"temperature": {"lower": "-0.2", "upper": "0.2"}}}
    set_conformity(actor=technician, session=thermometry, statement=statement)
    read(technician, thermometry, "10", "10.05", "10.000")
    read(technician, thermometry, "20", "20.50", "20.000")
    skip_point(actor=technician, point=work.point_at(thermometry), reason="Bath unstable")
    work.submit(technician, thermometry)
    page = work.text_of(pages("reviewer").get(f"/sessions/{thermometry.pk}/review/"))
    assert "20 °C was measured and is not reported. Its result is 0.500 ± 0.050 °C" in page
    assert "its verdict would be: Fail" in page
    certificate = work.issued(work.approve(reviewer, thermometry))
    text = work.pdf_text(certificate)
    assert "20 Measured and not reported: Bath unstable" in text
    assert "30 Not measured: Not ordered" in text
    assert b"Measured and not reported: Bath unstable" in as_dcc(certificate.content)


def test_what_the_records_lack_is_noted(measured, manager, customer, meter):
    notes = ["laboratory has no address", "customer has no address", "no customer can open", "another kind"]
    update_lab(actor=manager, values={"public_url": "https://lab.example"})
    assert [note for note in notes if note in work.checks(measured)] == []
    update_lab(actor=manager, values={"address": "", "public_url": "http://127.0.0.1:8000"})
    save_customer(actor=manager, customer=customer, values={"address": " "})
    save_instrument(actor=manager, instrument=meter, values={"kind": "hygrometer"})
    assert [note for note in notes if note in work.checks(measured, Level.INFORMS)] == notes


def test_readings_entered_after_the_standard_expired_are_noted(measured, technician, standards):
    assert "expired on 2025-01-10. Check that the date" in work.checks(measured, Level.INFORMS)
    for role, standard in standards.items():
        longer = {"certificate": standard.certificates.get(), "valid_until": date(2099, 1, 1)}
        work.certify(technician, standard, *work.LINES[role], reason="Mistyped", **longer)
    assert "expired" not in work.checks(measured)


@pytest.mark.parametrize(
    ("name", "text"), [("humidity_start", "100.1"), ("humidity_end", "-1"), ("temperature_end", "-300")]
)
def test_impossible_conditions_are_refused(measured, technician, name, text):
    with pytest.raises(ValidationError) as refusal:
        update_session(actor=technician, session=measured, values={name: text}, standards={})
    assert list(refusal.value.message_dict) == [name]
    Session.objects.update(**{name: text})  # as an earlier release allowed
    assert text in work.checks(measured, Level.BLOCKS)


def test_the_range_that_was_used_is_shown_and_frozen(thermometry, technician, standards, pages):
    spans = [
        {"quantity": "temperature", "unit": "°C", "low": "0", "high": high, "resolution": step}
        for high, step in (("100", "0.1"), ("20", "0.01"))
    ]
    save_instrument(actor=technician, instrument=thermometry.instrument, values={}, ranges=spans)
    wide = {**work.THERMOMETER_LINE, "high": "400", "absolute": "0.5"}  # the narrower line counts
    thermometer = standards["thermometer"]
    old = {"certificate": thermometer.certificates.get(), "reason": "A second range"}
    work.certify(technician, thermometer, wide, work.THERMOMETER_LINE, **old)
    read(technician, thermometry, "20", "20.05", "20.000")
    read(technician, thermometry, "30", "30.1", "30.000")
    page = pages("technician").get(work.point_at(thermometry).get_absolute_url())
    assert "Range used: 0 °C to 20 °C" in page.text
    assert page.context["flags"] == {}
    points = work.submit(technician, thermometry).snapshot.tables[0].points
    assert [each.range for each in points if each.result] == ["0 °C to 20 °C", "0 °C to 100 °C"]
    assert points[2].result["u_c"] == pytest.approx((0.01**2 / 12 + 0.005**2 + 2 * 0.03**2 / 3) ** 0.5)
