"""The humidity rig and a hygrometer in it, from readings to certificate."""

from datetime import date

import pytest
from pypdf import PdfReader

from tests import lab as work

EXAMPLE = work.example("humidity-rig")
RUNS, _, HISTORY = (each.get("series") for each in EXAMPLE["budget"]["inputs"]["H_ref"]["components"])
READINGS = {
    point: [f"{each:.2f}" for each in run] for point, run in zip(("90", "50", "30"), RUNS, strict=True)
}
HUMIDITY = {"quantity": "humidity", "unit": "%RH"}
# The mean reading, with the correction between 1.1 at 50 %RH and 1.2 at 90 %RH.
REFERENCE = 50.70 + 1.1 + 0.1 * 0.70 / 40
PASSES, FAILS = "meets the requirement", "does NOT meet the requirement"


def psychrometer(technician, corrections=HISTORY[0], expanded="2.0"):
    standard = work.make_standard(technician, "psychrometer")
    for year, mean in enumerate(corrections, 2025 - len(corrections)):
        lines = [
            {**HUMIDITY, "low": point, "deviation": f"{mean + tilt:.1f}", "absolute": expanded, "k": "2"}
            for point, tilt in (("30", -0.1), ("50", 0), ("90", 0.1))
        ]
        validity = {"valid_from": date(year, 1, 10), "valid_until": date(year + 1, 1, 10)}
        work.certify(technician, standard, *lines, number=f"MI-{year}", sign="correction", **validity)
    return {"psychrometer": standard}


@pytest.fixture
def evaluate(technician, procedures):
    def evaluated(**certificates):
        rig = work.make_standard(technician, "humidity rig")
        roles = psychrometer(technician, **certificates)
        session = work.open_for(technician, rig, procedures["humidity-rig"], roles)
        for point, readings in READINGS.items():
            work.enter(technician, session, point, H_ref=readings)
        return session

    return evaluated


def components(session, nominal="50"):
    return {each["name"]: each for each in work.stored_result(session, nominal)["components"]}


def summary(session):
    return " ".join(str(figure) for figure in work.sheet(session).tables[0].summary)


def printed(technician, reviewer, session):
    work.submit(technician, session)
    certificate = work.issued(work.approve(reviewer, session, *work.far_points(session)))
    return " ".join(" ".join(page.extract_text() for page in PdfReader(certificate.pdf_path).pages).split())


def test_the_rig_gives_the_example_at_every_point(evaluate):
    session = evaluate()
    for point in READINGS:
        result = work.stored_result(session, point)
        assert result["reported"]["U"] == EXAMPLE["expect"]["reported"]["U"] == "2.5"
        for key in ("u_c", "U", "dof_eff"):
            assert result[key] == pytest.approx(EXAMPLE["expect"][key], rel=1e-9)
    assert {name: each["u"] for name, each in components(session).items()} == {
        "repeatability of the rig": pytest.approx(0.20, abs=0.005),
        "psychrometer": 1.0,
        "stability of the psychrometer": pytest.approx(0.245, abs=0.0005),
        "chamber uniformity": pytest.approx(0.5**0.5),
    }
    assert components(session)["chamber uniformity"]["distribution"] == "arcsine"
    assert [point.cells[0] for point in work.sheet(session).tables[0].points if point.nominal == "90"] == [
        "0.22"
    ]
    assert work.stored_result(session, "50")["value"] == pytest.approx(REFERENCE)


def test_the_rig_passes_on_its_reported_u_and_the_certificate_shows_the_unrounded_one(
    evaluate, technician, reviewer
):
    text = printed(technician, reviewer, evaluate())
    assert "2.53" in text
    assert PASSES in text
    assert FAILS not in text


def test_a_worse_psychrometer_fails_the_rig(evaluate):
    # 2·√(1.2651² − 1.0² + 1.1²) = 2.69
    session = evaluate(expanded="2.2")
    assert work.stored_result(session, "50")["reported"]["U"] == "2.7"
    assert "2.69" in summary(session)
    assert FAILS in summary(session)


def test_a_short_history_takes_the_range_method(evaluate):
    session = evaluate(corrections=[0.7, 1.3, 0.6, 1.1])
    assert components(session)["stability of the psychrometer"]["u"] == pytest.approx(0.7 / 2.06)


def test_a_hygrometer_adds_its_repeatability_and_resolution(technician, reviewer, customer, procedures):
    span = {**HUMIDITY, "low": "0", "high": "100", "resolution": "1"}
    hygrometer = work.make_instrument(technician, customer, "hygrometer", "H-1", span)
    session = work.open_for(technician, hygrometer, procedures["hygrometer"], psychrometer(technician))
    for point, readings in READINGS.items():
        shown = [str(int(point) + 3), str(int(point) + 4)] * 5
        work.enter(technician, session, point, H_ind=shown, H_ref=readings)
    result = work.stored_result(session, "50")
    # s² = 10·0.25/9, of a mean of ten; the step is 1.
    assert result["u_c"] ** 2 == pytest.approx(EXAMPLE["expect"]["u_c"] ** 2 + 0.25 / 9 + 1 / 12)
    assert result["value"] == pytest.approx(53.5 - REFERENCE)
    assert "51.8 53.5 1.7 2.6 2" in printed(technician, reviewer, session)
