"""Three methods that are data alone, from readings to an issued certificate, against hand calculation."""

import io
import math
import re
from pathlib import Path

import pytest
from pypdf import PdfReader

from budgets.assembly.consistency import read_procedure
from certificates.issuing import issued_pdf
from tests import lab as work

GUIDE = Path(__file__).parents[2] / "docs" / "writing-a-procedure.md"
PRESSURE = {"quantity": "pressure", "unit": "bar", "low": "0"}
MASS = {"quantity": "mass", "unit": "g"}


@pytest.fixture
def printed(technician, reviewer):
    """Issues the session's certificate, and gives its text."""

    def text(session):
        work.submit(technician, session)
        pdf = issued_pdf(work.issued(work.approve(reviewer, session)))
        return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages).split())

    return text


@pytest.fixture
def gauge_session(technician, customer, procedures):
    line = {**PRESSURE, "high": "20", "absolute": "0.002", "k": "2"}
    span = {**PRESSURE, "high": "10", "resolution": "0.01"}
    gauge = work.make_instrument(technician, customer, "pressure gauge", "G-1", span)
    roles = {"reference": work.make_standard(technician, "reference gauge", line)}
    return work.open_for(technician, gauge, procedures["pressure-gauge"], roles)


def test_the_thermometer(technician, customer, procedures, printed):
    line = {**work.THERMOMETER_LINE, "deviation": "0.020"}
    roles = {
        "reference": work.make_standard(technician, "reference", line, sign="correction"),
        "bath": work.make_standard(technician, "bath", *work.LINES["bath"]),
    }
    span = {"quantity": "temperature", "unit": "°C", "low": "0", "high": "40", "resolution": "0.01"}
    thermometer = work.make_instrument(technician, customer, "thermometer", "T-1", span)
    session = work.open_for(technician, thermometer, procedures["thermometer"], roles)
    work.enter(technician, session, "20", t_ind=["20.10", "20.12"] * 2, t_ref=["20.000"] * 4)
    variance = 4 * 0.01**2 / 3 / 4 + 0.01**2 / 12 + 0.005**2 + 2 * 0.03**2 / 3
    assert work.stored_result(session)["u_c"] == pytest.approx(math.sqrt(variance))
    assert "20 20.020 20.110 0.090 0.052 2" in printed(session)


def test_the_pressure_gauge(technician, gauge_session, printed):
    session = gauge_session
    assert [point.nominal for point in session.points.all()] == ["0", "2.5", "5", "7.5", "10"]
    work.enter(technician, session, "0", p_ref=["0.000"], p_up=["0.00"] * 3, p_down=["0.00"] * 3)
    work.enter(technician, session, "7.5", p_ref=["7.502"], p_up=["7.52"] * 3, p_down=["7.46"] * 3)
    floor = 0.01**2 / 12 + 0.001**2
    assert work.stored_result(session, "0")["u_c"] == pytest.approx(math.sqrt(floor))
    assert work.stored_result(session, "7.5")["u_c"] == pytest.approx(math.sqrt(floor + 0.03**2 / 3))
    text = printed(session)
    assert "0 0.0000 0.0000 0.0000 0.0000 0.0000 0.0061 2" in text
    assert "7.5 7.502 0.018 −0.042 −0.060 −0.012 0.035 2" in text
    assert "Largest hysteresis: 0.060" in text


@pytest.mark.parametrize("worst", ["I_1", "I_2", "I_3", "I_4"])
def test_the_weighing_instrument(technician, customer, procedures, printed, worst):
    lines = [
        {**MASS, "low": "10", "deviation": "0.0001", "absolute": "0.0002", "k": "2"},
        {**MASS, "low": "200", "deviation": "-0.0004", "absolute": "0.0010", "k": "2"},
    ]
    fine = {**MASS, "low": "0", "high": "60", "resolution": "0.001"}
    coarse = {**MASS, "low": "60", "high": "220", "resolution": "0.002"}
    balance = work.make_instrument(technician, customer, "weighing instrument", "B-1", fine, coarse)
    roles = {"weights": work.make_standard(technician, "weights", *lines, sign="correction")}
    session = work.open_for(technician, balance, procedures["weighing-instrument"], roles)
    corners = {
        "I_1": ["100.002"],
        "I_2": ["100.000"],
        "I_3": ["99.998"],
        "I_4": ["100.002"],
        worst: ["99.996"],
    }
    work.enter(technician, session, "10", I=["10.001"], I_c=["100.000"], **corners)
    work.enter(technician, session, "200", I=["200.004"], I_run=["200.002", "200.004"] * 5)
    for load, mass, step, u in [("10", 10.0001, 0.001, 0.0001), ("200", 199.9996, 0.002, 0.0005)]:
        indication = 10 * 0.001**2 / 9 + step**2 / 12 + 0.001**2 / 12
        limits = (mass * 0.004 / 200) ** 2 / 3 + (mass * 15e-6) ** 2 / 3
        assert work.stored_result(session, load)["u_c"] == pytest.approx(
            math.sqrt(indication + limits + u**2)
        )
    text = printed(session)
    # GTC gives 12.5 and 745 degrees of freedom, and for 95.45 % U = 0.002553 and 0.006370.
    assert "10 10.0001 10.0010 0.0009 0.0026 2.23" in text
    assert "200 199.9996 200.0040 0.0044 0.0064 2.00" in text
    assert "Largest difference off centre: 0.0040" in text


def test_the_guides_file_gives_the_guides_figures(technician, gauge_session, printed):
    guide, session = GUIDE.read_text(encoding="utf-8"), gauge_session
    written = read_procedure("".join(re.findall(r"```yaml\n(.*?)```", guide, re.S)))
    assert (
        written.data() | {"translations": session.procedure.file.translations}
        == session.procedure.file.data()
    )
    readings = re.findall(r"^\| `(p_\w+)` \| (.*) \|$", guide, re.M)
    work.enter(technician, session, "5", **{column: texts.split(", ") for column, texts in readings})
    result = work.stored_result(session, "5")
    stated = dict(re.findall(r"^\| `(\w+)` \| .* \| ([\d.]+) \|$", guide, re.M))
    assert set(stated) == {line["name"] for line in result["components"]}
    for name, figure in stated.items():
        parts = [line["contribution"] for line in result["components"] if line["name"] == name]
        assert math.hypot(*parts) == pytest.approx(float(figure), abs=5e-6)
    assert result["u_c"] == pytest.approx(float(re.search(r"u_c = ([\d.]+)", guide)[1]), abs=5e-6)
    row = re.search(r"^\| (5\.000 .*) \|$", guide, re.M)[1]
    assert row.replace(" |", "") in printed(session)
