"""Points have one order, for tables, totals, hints and the way through the pages."""

import pytest

from certificates.amendments import begin_amendment
from instruments.models import Point
from instruments.sessions.copying import calibrate_again, measure_as_left
from instruments.sessions.services import add_point
from tests import lab as work
from tests.methods.test_sediment import LITRE, TRIALS, Bench

PROCEDURE = """
key: ordered
title: Ordered
items:
  - key: length
    title: Length
    points: {label: Point, unit: mm, values: %s}
    columns: {x: {label: Reading, unit: mm}}
    model: E = x - x_ref
    unit: mm
    inputs: {x: {column: x}, x_ref: {nominal: true}}
    report: [{label: Error, formula: E}]
"""


def nominals(session):
    stored = [point.nominal for point in session.points.all()]
    assert stored == [point.nominal for table in work.sheet(session).tables for point in table.points]
    return " ".join(stored)


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([0, 10, 100], "-5 0 9 10 100 200"),
        ([100, 10, 0], "200 100 10 9 0 -5"),
        ([10, 100, 0], "10 100 0 200 9 -5"),
        ([10], "10 200 9 -5"),
    ],
)
def test_an_added_point_takes_its_place_in_the_lists_direction(technician, meter, values, expected):
    session = work.open_for(technician, meter, work.own_procedure(PROCEDURE % values), {})
    for nominal in ("200", "9", "-5"):
        add_point(actor=technician, session=session, item="length", nominal=nominal)
    assert nominals(session) == expected
    assert nominals(calibrate_again(actor=technician, like=session)) == expected


def test_as_left_follows_as_found_and_the_pages_follow_the_order(measured, technician, pages):
    added = add_point(actor=technician, session=measured, item="conductivity", nominal="22.5")
    reply = pages("technician").post(work.point_at(measured).get_absolute_url(), {"next": ""})
    assert reply.url == added.get_absolute_url()
    measure_as_left(actor=technician, session=measured, item="conductivity")
    add_point(actor=technician, session=measured, item="conductivity", nominal="5")
    assert nominals(measured) == "10 15 20 22.5 25 30 5 10 15 20 22.5 25 30"


def test_a_running_total_follows_the_order(technician, reviewer, customer, procedures):
    bench = Bench(technician, customer, procedures["sediment-portable"], "1")
    bench.enter("density", "300", **TRIALS)
    bench.enter("concentration", "50", run="49.0 49.9 49.6 49.2 49.8 50.0 49.1 49.4 49.7 49.3", **LITRE)
    for nominal in ("300", "25"):
        add_point(actor=technician, session=bench.session, item="concentration", nominal=nominal)
    # One litre of water and ρ = 2650 kg/m³: the concentration W needs m = W / (1 − W/2650) grams in all.
    totals = {W: round(W / (1 - W / 2650), 2) for W in (25, 50, 150, 250, 300, 350, 450)}
    for (W, total), before in zip(totals.items(), [0, *totals.values()], strict=False):
        assert float(bench.hints("concentration", str(W))[1]) == pytest.approx(total - before, abs=0.06)
        bench.enter("concentration", str(W), m_added=f"{total - before:.2f} " * 3, W=f"{W} " * 3)

    def errors(session):
        points = session.points.filter(item="concentration")
        return {int(point.nominal): point.budget.result["value"] for point in points}

    expected = dict.fromkeys(totals, pytest.approx(0, abs=0.05))
    assert errors(bench.session) == expected
    # A draft of an earlier release has no positions yet.
    Point.objects.update(position=0)
    work.submit(technician, bench.session)
    certificate = work.issued(work.approve(reviewer, bench.session))
    assert [int(point.nominal) for point in certificate.content.tables[-1].points] == list(totals)
    assert errors(begin_amendment(actor=technician, certificate=certificate, reason="Address")) == expected
