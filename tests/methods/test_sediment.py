"""Portable and installed sediment monitors, from readings to certificate."""

from math import hypot, sqrt

import pytest
from pypdf import PdfReader

from instruments.sessions.calculation import calculate
from instruments.sessions.readings import Entry, save_readings
from tests import lab as work

LIMITS = {
    "balance": ("mass", "g", "6200", {"absolute": "0.05"}),
    "cylinder": ("volume", "mL", "500", {"absolute": "5"}),
    "thermometer": ("temperature", "°C", "50", {"absolute": "0.2"}),
    "measure": ("volume", "L", "100", {"percent": "0.025"}),
    "scale": ("mass", "kg", "50", {"absolute": "0.015"}),
}
# 476.1, 477.0 and 477.9 g in 180 mL: 2645, 2650 and 2655 kg/m³.
TRIALS = {
    "V_water": "300 300 300",
    "M_water": "548.20 548.35 548.10",
    "V_mix": "480 480 480",
    "M_mix": "1024.30 1025.35 1026.00",
}
LITRE = {"m_water": "998.54 998.54 998.54", "t": "18.3 18.3 18.3"}
# The example states only this run's mean and s, 49.5 and 0.35.
PORTABLE_RUN = "49.0 49.9 49.6 49.2 49.8 50.0 49.1 49.4 49.7 49.3"


def run_of(name, quantity):
    return " ".join(map(str, work.example(f"sediment-{name}")["budget"]["inputs"][quantity]["readings"]))


class Bench:
    def __init__(self, technician, customer, procedure, litres):
        self.technician = technician
        roles = {}
        for role in procedure.file.roles:
            quantity, unit, high, size = LIMITS[role]
            line = {"quantity": quantity, "unit": unit, "low": "0", "high": high, "kind": "limit", **size}
            roles[role] = work.make_standard(technician, role, line, serial=procedure.key)
        ranges = [
            {"quantity": "volume", "unit": "L", "low": "0", "high": litres, "resolution": "0.01"},
            {"quantity": "concentration", "unit": "kg/m³", "low": "0", "high": "500", "resolution": "0.1"},
        ]
        monitor = work.make_instrument(technician, customer, "sediment monitor", procedure.key, *ranges)
        self.session = work.open_for(technician, monitor, procedure, roles)

    def point(self, item, nominal):
        return self.session.points.get(item=item, nominal=nominal)

    def enter(self, item, nominal, **columns):
        point = self.point(item, nominal).pk
        entries = [
            Entry(point, name, row, text)
            for name, texts in columns.items()
            for row, text in enumerate(texts.split(), 1)
        ]
        assert save_readings(actor=self.technician, session=self.session, entries=entries) == {}

    def result(self, item, nominal):
        return self.point(item, nominal).budget.result

    def counted(self, item, nominal, name):
        components = self.result(item, nominal)["components"]
        return {each["name"]: each["u"] for each in components if each["input"] == name and each["counted"]}

    def cells(self, item, nominal):
        table, point = work.sheet(self.session).points()[self.point(item, nominal).pk]
        return {heading.label: cell for heading, cell in zip(table.headings, point.cells, strict=True)}

    def hints(self, item, nominal):
        wanted = self.point(item, nominal)
        return next(outcome.hints for point, outcome in calculate(self.session).outcomes() if point == wanted)

    def printed(self, reviewer):
        work.submit(self.technician, self.session)
        pages = PdfReader(work.issued(work.approve(reviewer, self.session)).pdf_path).pages
        return " ".join(" ".join(page.extract_text() for page in pages).split()).replace("−", "-")

    def gives(self, item, nominal, name):
        expect, result = work.example(f"sediment-{name}")["expect"], self.result(item, nominal)
        assert {key: result["reported"][key] for key in ("value", "U")} == expect["reported"]
        # The session derives u(ρ), and the water's uncertainty, which the examples state.
        assert result["U"] == pytest.approx(expect["U"], rel=0.003)


@pytest.fixture
def portable(technician, customer, procedures):
    bench = Bench(technician, customer, procedures["sediment-portable"], "1")
    bench.enter("density", "300", **TRIALS)
    bench.enter(
        "concentration", "50", m_added="50.96 50.96 50.96", W="49.2 49.5 49.8", run=PORTABLE_RUN, **LITRE
    )
    return bench


@pytest.fixture
def installed(technician, customer, procedures):
    bench = Bench(technician, customer, procedures["sediment-installed"], "100")
    t = "18.5 18.5 18.5"
    bench.enter("volume", "50", V20="50", t=t, V="49.86 49.52 49.66", run=run_of("volume-installed", "V"))
    bench.enter("density", "300", **TRIALS)
    first = {"m_added": "5.096 5.096 5.096", "W": "50.6 51.1 50.9"}
    bench.enter("concentration", "50", V20="100", t=t, run=run_of("concentration-installed", "W"), **first)
    return bench


def test_a_portable_monitor_gives_both_examples_on_its_certificate(portable, reviewer):
    portable.enter("volume", "1", V="0.98 0.95 0.97", run=run_of("volume-portable", "V"), **LITRE)
    portable.gives("volume", "1", "volume-portable")
    portable.gives("concentration", "50", "concentration-portable")
    assert portable.counted("concentration", "50", "f_water") == {"water volume allowance": 0.01}
    text = portable.printed(reviewer)
    # The three errors; their mean in %; 3 % / 1.69; 0.03373/0.9667 rounded up; the mean, U and k.
    assert "-0.02 -0.05 -0.03 -3.3 1.78 3.5 -0.03 0.04 2" in text
    # 1.2 % / 1.69 = 0.71 %, and 1.207/49.5 = 2.44 %.
    assert "-0.8 -0.5 -0.2 -1.0 0.71 2.5 -0.5 1.3 2" in text


def test_an_installed_monitor_gives_both_examples_on_its_certificate(installed, reviewer):
    installed.gives("volume", "50", "volume-installed")
    installed.gives("concentration", "50", "concentration-installed")
    text = installed.printed(reviewer)
    # Against 50·(1 − 1.5·50e-6) = 49.99625 L; 0.34/49.996/1.69 = 0.40 %; 0.2848/49.68 = 0.573 %.
    assert "49.996 49.680 -0.14 -0.48 -0.34 -0.63 0.40 0.58 -0.32 0.29 2" in text
    # Against 5.096/(0.0999925 + 5.096/2650) = 50.002 kg/m³.
    assert "50.00 50.87 0.6 1.1 0.9 1.7 0.59 1.6 0.9 0.8 2" in text


def test_the_density_takes_balance_and_cylinder_twice(portable):
    cells, result = portable.cells("density", "300"), portable.result("density", "300")
    assert [cells[f"Trial {row}"] for row in (1, 2, 3)] == ["2645", "2650", "2655"]
    assert (cells["u of the mass"], cells["u of the volume"], cells["u of the density"]) == (
        "0.041",
        "4.1",
        "60",
    )
    twice = sqrt(2 / 3)
    u = hypot(2650 * 5 * twice / 180, 2650 * 0.05 * twice / 477, 5 / sqrt(3))
    assert (result["value"], result["u_c"]) == pytest.approx((2650, u))
    assert portable.counted("concentration", "50", "rho") == {"Density of the sediment": pytest.approx(u)}


def test_each_row_has_its_own_running_total_of_independent_weighings(installed):
    installed.enter("concentration", "150", m_added="10.804 10.504 11.104", W="151.0 148.3 153.6")
    installed.enter("concentration", "250", m_added="11.7 11.7 11.7", W="251 248 253")
    references = [m / (0.0999925 + m / 2650) for m in (15.9, 15.6, 16.2)]
    errors = [shown - reference for shown, reference in zip((151.0, 148.3, 153.6), references, strict=True)]
    relative = [100 * error / reference for error, reference in zip(errors, references, strict=True)]
    cells = installed.cells("concentration", "150")
    assert [cells[f"Error {row}"] for row in (1, 2, 3)] == [f"{error:.1f}" for error in errors]
    assert cells["Repeatability"] == f"{(max(relative) - min(relative)) / 1.69:.2f}"
    assert installed.result("concentration", "150")["value"] == pytest.approx(sum(errors) / 3)
    for weighings, nominal in enumerate(("50", "150", "250"), 1):
        u = 0.015 / sqrt(3) * sqrt(weighings)
        assert installed.counted("concentration", nominal, "m") == {"scale": pytest.approx(u)}


@pytest.mark.parametrize(
    ("shown", "counted"),
    [
        ("99.5 99.6 99.4", {"repeatability": 0.1422}),
        ("99.5 99.8 99.2", {"scatter of the errors": 0.3}),
    ],
)
def test_a_point_without_a_run_takes_the_nearest_or_its_own_errors_if_larger(installed, shown, counted):
    installed.enter("volume", "100", V20="100", t="20 20 20", V=shown)
    assert installed.counted("volume", "100", "V") == pytest.approx(counted, abs=1e-4)


def test_a_point_with_a_steady_run_takes_the_resolution(installed):
    installed.enter("volume", "100", V20="100", t="20 20 20", V="99.5 99.8 99.2", run="99.5 " * 10)
    assert installed.counted("volume", "100", "V") == {"resolution": pytest.approx(0.01 / sqrt(12))}


def test_a_bottle_with_only_a_mark_indicates_its_nominal_volume(portable):
    weighed = {"m_water": "988.2246 1008.1888 968.2605", "t": "20 20 20"}  # 0.99, 1.01, 0.97 L at 998.2067
    portable.enter("volume", "1", run=run_of("volume-portable", "V"), **weighed)
    cells = portable.cells("volume", "1")
    assert [cells[f"Error {row}"].replace("−", "-") for row in (1, 2, 3)] == ["0.01", "-0.01", "0.03"]
    assert cells["Indication"] == "1.000"


def test_the_bench_says_what_mass_to_add_next(portable, installed):
    # 150·1/(1 − 150/2650) = 159.00 g, of which 50.96 g is in the bottle.
    assert ["108.04" in text for text in portable.hints("concentration", "150").values()] == [True] * 3
    # 159·0.0999925 − 5.096 = 10.803 kg
    assert ["10.803" in text for text in installed.hints("concentration", "150").values()] == [True] * 3
    installed.enter("concentration-half", "50", V20="50", t="20 20 20")
    assert "2.548" in installed.hints("concentration-half", "50")[1]


def test_an_installed_monitor_is_calibrated_at_both_volumes(installed):
    def points(item):
        return [point.nominal for point in installed.session.points.filter(item=item)]

    assert points("volume") == ["50", "100"]
    assert points("concentration") == points("concentration-half") == ["50", "150", "250", "350", "450"]
    half = {"m_added": "2.548 2.548 2.548", "W": "50.6 51.1 50.9", "run": PORTABLE_RUN}
    installed.enter("concentration-half", "50", V20="50", t="20 20 20", **half)
    assert installed.cells("concentration-half", "50")["Reference"] == "50.00"
