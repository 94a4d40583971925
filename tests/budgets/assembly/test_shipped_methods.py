"""Impossible values, a coarse display and few readings in the shipped procedures. Worked by hand."""

import math

import pytest

from budgets.assembly.consistency import read_procedure
from budgets.assembly.outcomes import work_out
from budgets.assembly.session_data import Bench, Range
from budgets.assembly.vocabulary import SHIPPED
from budgets.engine import Refusal
from tests.budgets.assembly.bench import certified, lines_of, point, procedure, worked

ANY = certified(
    *(
        {"quantity": quantity, "unit": unit, "absolute": 0.002, "k": 2}
        for quantity, unit in [
            *[("mass", "g"), ("volume", "mL"), ("salinity", ""), ("pressure", "bar")],
            *[("temperature", "°C"), ("uniformity", "°C"), ("stability", "°C")],
        ]
    )
)
TRIALS = {"V_water": [300] * 3, "M_water": [500] * 3, "V_mix": [400, 420, 380], "M_mix": [765, 818, 712]}


def outcomes(key, measured, *ranges):
    file = read_procedure((SHIPPED / f"{key}.yaml").read_text(encoding="utf-8"))
    bench = Bench(1, ranges, standards=dict.fromkeys(file.roles, ANY))
    return {each.item.key: each.points for each in work_out(file, bench, measured)}


@pytest.mark.parametrize("key", ["sediment-portable", "sediment-installed"])
@pytest.mark.parametrize(
    ("changed", "named"),
    [
        ({"V_mix": [400, 280, 380]}, "In row 2, “V_sediment = V_mix - V_water” is -20 mL."),
        ({"V_mix": [400, 420, 300]}, "In row 3, “V_sediment = V_mix - V_water” is 0 mL."),
        ({"M_mix": [235, 818, 712], "V_mix": [200, 420, 380]}, "“M_sediment = M_mix - M_water” is -265 g."),
        ({"M_mix": [7650, 818, 712]}, "is 71500 kg/m³. The procedure allows nothing above 22600 kg/m³."),
    ],
)
def test_one_impossible_density_trial_gives_no_result(key, changed, named):
    [sound], [faulty] = (
        outcomes(key, {"density": [point(300, **each)]})["density"] for each in (TRIALS, TRIALS | changed)
    )
    assert sound.result["value"] == pytest.approx(2650)
    assert faulty.result is None
    assert named in faulty.lacks[0]


def test_a_negative_addition_at_a_skipped_point_stops_the_totals_after_it():
    first = point(50, m_water=[900] * 3, t=[20] * 3, m_added=[40, -4, 40], skipped=True)
    measured = {"concentration": [first, point(150, m_added=[90] * 3, W=[150] * 3)]}
    assert outcomes("sediment-portable", measured)["concentration"][1].lacks == [
        "In row 2, “Sediment added” is -4 g. The procedure allows nothing below 0 g."
    ]


def bounded(**bounds):
    inputs = {"x": {"column": "x"}, "c": {"coefficient": "c", "value": 2}}
    columns = {"x": {"label": "X", "unit": "g", "readings": 2}}
    return {"columns": columns, "model": "y = c * x", "unit": "g", "inputs": inputs, "bounds": bounds}


@pytest.mark.parametrize(
    ("bounds", "allowed"),
    [
        ({"x": {"min": 1, "max": 5}}, True),
        ({"x": {"above": 1}}, False),  # one reading is enough, though the mean is above
        ({"x": {"below": 5000, "unit": "mg"}}, False),
        ({"y": {"max": 6}}, True),
        ({"y": {"below": 6}}, False),
    ],
)
def test_a_bound_includes_or_excludes_its_end(bounds, allowed):
    [outcome] = worked(bounded(**bounds), point(x=[1, 5]))
    assert (outcome.result is not None, not outcome.lacks) == (allowed, allowed)


@pytest.mark.parametrize(
    ("bounds", "named"),
    [
        ({"z": {"min": 0}}, "no quantity or column “z”"),
        ({"x": {}}, "Give a lower bound"),
        ({"x": {"min": 0, "above": 0}}, "Give a lower bound"),
        ({"x": {"min": 2, "below": 1}}, "must lie above"),
        ({"x": {"min": 0, "unit": "m"}}, "dimension"),
    ],
)
def test_a_faulty_bound_is_refused_with_the_file(bounds, named):
    with pytest.raises(Refusal, match=f"bounds.*{named}"):
        procedure(bounded(**bounds))


def salinity(readings, step):
    measured = {"salinity": [point(20, S_ind=readings, S_ref=[5])]}
    return outcomes("salinity-sensor", measured, Range("salinity", "", 0, 42, step))["salinity"][0]


def test_a_salinity_sensors_resolution_counts_where_it_exceeds_the_repeatability():
    reference = 0.001**2 + ((5 * 0.0005) ** 2 + (5 * 0.002) ** 2 + (5 * 0.0004) ** 2) / 3
    steady, scattered = salinity([5.1] * 9 + [5.0], 0.1), salinity([4.8, 5.2] * 5, 0.1)
    assert steady.result["u_c"] == pytest.approx(math.sqrt(0.1**2 / 12 + reference))
    assert scattered.result["u_c"] == pytest.approx(math.sqrt(0.4 / 9 / 10 + reference))


def test_a_resolution_that_is_not_on_record_is_bounded_by_the_readings_or_lacking():
    assert "no resolution" in salinity([5.1] * 10, None).lacks[0]
    bounded, recorded = (salinity([5.1] * 9 + [5.0], step).result for step in (None, 0.1))
    assert bounded["U"] == recorded["U"]
    assert "least step between the readings, 0.1," in bounded["warnings"][0]["message"]
    lines = lines_of(salinity([4.8, 5.2] * 4 + [5.0, 5.1], None))
    assert [lines["S_ind", name]["counted"] for name in ("repeatability", "resolution")] == [True, False]


ECCENTRIC = {name: [50] for name in ("I_c", "I_1", "I_2", "I_3", "I_4")}


@pytest.mark.parametrize(
    ("key", "item", "unit", "readings", "t"),
    [
        # GUM table G.2, 95.45 %, at 3, 4 and 2 degrees of freedom.
        ("thermometer", "temperature", "°C", {"t_ind": [9, 10, 11, 12], "t_ref": [10] * 4}, 3.31),
        (
            "pressure-gauge",
            "pressure",
            "bar",
            {"p_ref": [10], "p_up": [9, 10, 11], "p_down": [9, 10, 11]},
            2.87,
        ),
        ("weighing-instrument", "mass", "g", {"I": [10], "I_run": [9, 10, 11], **ECCENTRIC}, 4.53),
    ],
)
def test_few_readings_take_students_t(key, item, unit, readings, t):
    [outcome] = outcomes(key, {item: [point(10, **readings)]}, Range(item, unit, resolution=0.001))[item]
    assert outcome.result["k"] == pytest.approx(t, abs=0.005)
