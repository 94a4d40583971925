"""A CTD's cell and thermistors, from readings to new coefficients."""

import json
import math
from datetime import date

import gsw
import pytest
from django.core.exceptions import ValidationError

from budgets.library import EXAMPLES
from instruments.coefficients.services import save_coefficients
from instruments.sessions.services import add_point, set_unfitted, skip_point, update_session
from tests import lab as work
from tests.journeys.steps import printed

BUDGETS = {"25": "25C", "20": "20C", "15": "15C", "10": "10C", "5": "5C", "1": "1C", "-1.6": "minus-1.6C"}
REFERENCE_CELL = {53: 11.1, 48: 9.3, 43: 8.1, 38: 6.3, 33: 5.1, 29: 5.2, 27: 5.4}
CONDUCTIVITY = {"quantity": "conductivity", "unit": "mS/cm", "k": "1"}
SHEETS = sorted(path.stem for path in EXAMPLES.glob("fits/seabird-*.json"))
LONG_AGO = {"valid_from": date(1999, 1, 1)}


def load(name):
    return json.loads((EXAMPLES / f"{name}.json").read_text(encoding="utf-8"))


def around(mean, s, n):
    """n readings, n even, with exactly this mean and standard deviation."""
    return [f"{mean + (-1) ** row * s * math.sqrt((n - 1) / n):.9f}" for row in range(n)]


def figures(table):
    return [
        dict(zip((each.name for each in table.headings), point.cells, strict=True))
        for point in table.points
        if point.cells
    ]


@pytest.fixture
def bench(technician, customer, procedures):
    limit = {"unit": "°C", "kind": "limit", "absolute": "0.2", "figure_unit": "mK"}
    bath = work.make_standard(
        technician, "bath", *({"quantity": each, **limit} for each in ("uniformity", "stability")), **LONG_AGO
    )

    def open_session(key, lines, channel, form, values, since=date(1999, 1, 1), **details):
        ctd = work.make_instrument(technician, customer, "CTD", "1")
        save_coefficients(
            actor=technician,
            instrument=ctd,
            values={"channel": channel, "form": form, "values": values, "day": since},
        )
        roles = {"reference": work.make_standard(technician, "reference", *lines, **LONG_AGO), "bath": bath}
        return work.open_for(technician, ctd, procedures[key], roles, **details)

    return open_session


@pytest.fixture
def sheet_session(bench, technician):
    """A real calibration sheet, entered row by row."""

    def enter(name, old, **details):
        fit = load(f"fits/{name}")["fit"]
        old = {**old, **({"wbotc": repr(fit["wbotc"])} if "wbotc" in fit else {})}
        session = bench(
            "ctd-conductivity",
            [{**CONDUCTIVITY, "absolute": "0.001"}],
            "conductivity",
            fit["form"],
            old,
            **details,
        )
        for point in session.points.all():
            skip_point(actor=technician, point=point, reason="The sheet has other points")
        work.enter(technician, session, "25", f_dry=[repr(fit["frequency_hz"][0])], t_dry=[repr(fit["t"][0])])
        for row in range(1, len(fit["t"])):  # the procedure's points fall, so these keep the sheet's order
            point = add_point(actor=technician, session=session, item="conductivity", nominal=str(-100 - row))
            f, C = [repr(fit["frequency_hz"][row])] * 20, [f"{fit['conductivity'][row] * 10:.4f}"] * 20
            work.enter(technician, session, point.nominal, f=f, C_ref=C, t=[repr(fit["t"][row])])
            if row in fit.get("exclude", ()):
                set_unfitted(actor=technician, point=point, reason="The bath was unsteady")
        return session

    return enter


def test_only_exact_constants_are_frozen_with_a_value(bench):
    old = {"g": "-1", "h": "0.15", "i": "0", "j": "0"}
    session = bench("ctd-conductivity", [{**CONDUCTIVITY, "absolute": "0.001"}], "conductivity", "sbe16", old)
    symbols = {each.name: each for each in work.sheet(session).tables[0].symbols}
    # d_t has an uncertainty, and the instrument's own CTcor may differ from the procedure's default.
    stated = {name: f"{each.text} {each.unit}" for name, each in symbols.items() if each.text}
    assert stated == {"p": "0 dbar", "f_1": "1 kHz", "C_1": "10 mS/cm"}
    labels = [symbols[name].label for name in ("f", "CTcor", "D")]
    assert labels == ["Cell frequency", "Coefficients", "Divisor of the family"]


def test_every_point_gives_the_budget_of_the_method(bench, technician):
    lines = [
        {**CONDUCTIVITY, "low": str(at), "absolute": f"{u * 1e-4:.5f}"} for at, u in REFERENCE_CELL.items()
    ]
    session = bench(
        "ctd-conductivity", lines, "conductivity", "sbe16", {"g": "-1", "h": "0.15", "i": "0", "j": "0"}
    )
    work.enter(technician, session, "25", f_dry=[f"{1000 / math.sqrt(0.15):.3f}"], t_dry=["22"])
    for nominal, name in BUDGETS.items():
        inputs, t = work.example(f"ctd-cell-{name}")["budget"]["inputs"], float(nominal)
        noise, C = inputs["df"]["components"][0], float(gsw.C_from_SP(35, t, 0))
        f = 1000 * math.sqrt((C / 10 * (1 + 3.25e-6 * t) + 1) / 0.15)
        work.enter(
            technician,
            session,
            nominal,
            f=around(f, noise["s"], noise["n"] // 2 * 2),
            C_ref=around(C, 1e-5, 20),
            t=[nominal],
        )
    found, left = work.sheet(session).tables
    assert (found.stage, left.stage) == ("as_found", "as_left")
    assert [row["U"] for row in figures(left)] == [
        "0.0022",
        "0.0019",
        "0.0016",
        "0.0013",
        "0.0010",
        "0.0011",
        "0.0011",
    ]
    for point, name in zip(left.points, BUDGETS.values(), strict=True):
        assert point.result["U"] == pytest.approx(work.example(f"ctd-cell-{name}")["expect"]["U"], rel=1e-3)
    # At 25 °C: ∂C/∂f = 2·0.15·6.485 S/m per kHz, so 2s = 2·0.015 Hz is 0.00058 mS/cm.
    assert figures(left)[0]["s(2 * C)"] == "0.00058"
    salinity = [point.cells[-4] for point in left.points]
    assert salinity[0] == work.example("ctd-salinity-25C")["expect"]["reported"]["U"]
    assert all("0.0032" <= U <= "0.0035" for U in salinity)
    assert left.summary[0].text == "0.000042"

    add_point(actor=technician, session=session, item="conductivity", nominal="30")
    work.enter(technician, session, "30", f=["6700"] * 20, C_ref=["58.3"] * 20, t=["30"])
    assert "27 to 53 mS/cm" in work.lacks(session, "30")


@pytest.mark.parametrize("name", SHEETS)
def test_each_family_fits_its_real_sheet_and_reproduces_the_bath_as_found(name, sheet_session):
    sheet = load(f"fits/{name}")
    session = sheet_session(name, {key: sheet["printed"]["coefficients"][key] for key in "ghij"})
    found, left = work.sheet(session).tables
    assert left.fit.result["fitted"] == pytest.approx(sheet["expect"]["fitted"], abs=2e-5)
    expected = [
        (fitted - given) * 10
        for fitted, given in zip(sheet["expect"]["fitted"], sheet["fit"]["conductivity"], strict=True)
    ][1:]
    for table in (found, left):
        assert [point.result["value"] for point in table.points if point.result] == pytest.approx(
            expected, abs=2e-4
        )


def test_the_certificate_gives_the_postslope_and_approval_renews_the_coefficients(
    sheet_session, technician, reviewer
):
    old = load("ctd/history-sbe16plusv2-50003")["coefficients"]["2017-12-12"]
    dates = {"since": date(2017, 12, 12), "performed_on": date(2019, 1, 23)}
    session = sheet_session(
        "seabird-sbe16plusv2-50003-2019-01-23", {key: old[key] for key in "ghij"}, **dates
    )
    work.submit(technician, session)
    certificate = work.issued(work.approve(reviewer, session, *work.far_points(session)))
    fit = certificate.content.tables[-1].fit
    shown = {figure.name: figure.text for figure in fit.figures}
    assert shown["postslope"] == "1.00052"
    assert float(shown["drift_per_month"]) == pytest.approx(float(shown["drift"]) / (407 / 30.4375), rel=1e-2)
    assert float(shown["drift"]) == pytest.approx(0.00052 * 4.4, rel=0.1)
    current = session.instrument.coefficient_sets.first()
    assert (current.day, current.values) == (date(2019, 1, 23), fit.coefficients)
    assert [current.numbers[key] for key in "ghij"] == fit.result["coefficients"]
    text = " ".join(printed("pdftotext", "-layout", certificate.pdf_path, "-").replace("−", "-").split())
    for words in (
        *fit.coefficients.values(),
        "divided by the postslope",
        "The bath was unsteady",
        "Dry cell",
        "5384.490",
        "2017-12-12",
    ):
        assert words in text


def test_a_repair_starts_a_new_history(sheet_session, technician):
    session = sheet_session(SHEETS[0], {"g": "-1", "h": "0.14", "i": "0", "j": "0"})
    update_session(actor=technician, session=session, values={"repaired": True}, standards={})
    fit = work.sheet(session).tables[-1].fit
    assert ([figure.name for figure in fit.figures], len(fit.curves), fit.starts_history) == (
        ["residual_sd"],
        1,
        True,
    )


def test_the_bench_says_when_its_result_uses_the_new_coefficients(sheet_session, technician, pages):
    session = sheet_session("seabird-sbe4-3220-2023-09-20", {})
    address = work.point_at(session, "-104").get_absolute_url()
    assert "use the new coefficients" in pages("technician").get(address).text
    for nominal in ("-101", "-102", "-103"):
        set_unfitted(actor=technician, point=work.point_at(session, nominal), reason="Bubbles")
    assert "use the new coefficients" not in pages("technician").get(address).text


def test_a_cell_with_no_coefficients_has_no_as_found_and_too_few_rows_block(sheet_session, technician):
    session = sheet_session("seabird-sbe4-3220-2023-09-20", {})
    assert [table.stage for table in work.sheet(session).tables] == ["as_left"]
    for nominal in ("-101", "-102", "-103"):
        set_unfitted(actor=technician, point=work.point_at(session, nominal), reason="Bubbles")
    with pytest.raises(ValidationError, match="no fit yet"):
        work.submit(technician, session)


@pytest.mark.parametrize(
    ("name", "key", "form", "column"),
    [("sbe3-2107", "frequency", "sbe3", "f"), ("sbe16plusv2-50003", "counts", "sbe16", "n")],
)
def test_a_thermistor_sheet_comes_out_as_printed(name, key, form, column, bench, technician, reviewer):
    sheet = load(f"ctd/temperature-{name}")
    line = {"quantity": "temperature", "unit": "°C", "absolute": "0.001", "k": "2"}
    session = bench(f"ctd-temperature-{key}", [line], "temperature", form, sheet["coefficients"])
    for point, (bath, signal, *_rest) in zip(session.points.all(), sheet["rows"], strict=True):
        work.enter(technician, session, point.nominal, t_ref=[bath] * 10, **{column: [signal] * 10})
    work.submit(technician, session)
    for table in work.issued(work.approve(reviewer, session)).content.tables:
        # The sheets round their temperatures to 0.1 mK.
        assert [point.indication for point in table.points] == pytest.approx(
            [float(row[2]) for row in sheet["rows"]], abs=1e-4
        )
