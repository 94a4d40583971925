"""The nominal chooses the range, never the reading. Expected values are worked by hand."""

import math

import pytest

from budgets.assembly.instrument import nominal_values
from budgets.assembly.session_data import Range
from budgets.engine import Refusal
from tests.budgets.assembly.bench import lines_of, point, procedure, worked

RESOLUTION = [{"name": "resolution", "from": "instrument"}]
NESTED = [
    Range("pressure", "bar", 0, 100, 0.1, 0.5),
    Range("pressure", "kPa", 0, 500, 0.1, 1),
    Range("pressure", "bar", 0, 10, 0.01, 0.05, 0.1),
]


def gauge(unit="bar", quantity="pressure", **more):
    return {
        "calibrates": {"quantity": quantity, "indication": "x"},
        "points": {"label": "Point", "unit": unit, "values": [1]},
        "columns": {"x": {"label": "Reading", "unit": unit}},
        "model": "y = x - ref",
        "unit": unit,
        "inputs": {"x": {"column": "x", "components": RESOLUTION}, "ref": {"nominal": True}},
    } | more


def at(nominal, reading, ranges, item=None):
    [outcome] = worked(item or gauge(), point(nominal, x=[reading]), ranges=ranges)
    return outcome


def figures(outcome):
    step = lines_of(outcome)["x", "resolution"]["stated"]
    return outcome.range, pytest.approx(step), pytest.approx(outcome.error_limit)


@pytest.mark.parametrize(
    ("nominal", "reading", "expected"),
    [
        (2, 2.001, (1, 0.001, 0.01)),
        (5, 5.03, (1, 0.001, 0.01)),  # past full scale, and no looser for it
        (5.01, 4.99, (2, 0.01, 0.05499)),
        (10, 10.2, (2, 0.01, 0.0602)),
        (60, 60.1, (0, 0.1, 0.5)),
    ],
)
def test_the_narrowest_range_that_holds_the_nominal_gives_both_figures(nominal, reading, expected):
    outcome = at(nominal, reading, NESTED)
    assert figures(outcome) == expected
    assert outcome.result["warnings"] == []


@pytest.mark.parametrize("sign", [1, -1])
def test_a_shared_end_belongs_to_the_range_nearer_zero_even_if_that_is_wider(sign):
    spans = [(200, 220, 0.1), (0, 200, 0.01)]
    ranges = [Range("pressure", "bar", *sorted([sign * a, sign * b]), step) for a, b, step in spans]
    assert figures(at(sign * 200, sign * 200.3, ranges)) == (1, 0.01, None)


def test_a_blank_low_end_counts_as_zero_for_the_width():
    ranges = [Range("pressure", "bar", -1, 6, 0.01), Range("pressure", "bar", None, 6, 0.001)]
    assert at(3, 3, ranges).range == 1


def test_a_figure_that_the_row_does_not_state_comes_from_the_next_narrowest():
    ranges = [
        Range("pressure", "bar", 0, 100, resolution=0.02),
        Range("pressure", "bar", 0, 40, error_limit=0.1),
        Range("pressure", "bar", 40, 100, error_limit=0.3),
    ]
    assert [figures(at(x, x + 1, ranges)) for x in (40, 41)] == [(1, 0.02, 0.1), (2, 0.02, 0.3)]
    assert at(40, 41, ranges).resolution == (0.02, "bar")


def test_a_constant_takes_the_range_that_holds_it():
    item = gauge(model="y = x - zero - ref")
    item["inputs"]["zero"] = {"value": 0, "unit": "bar", "components": RESOLUTION}
    outcome = at(60, 60.1, NESTED, item)
    assert outcome.result["u_c"] == pytest.approx(math.hypot(0.1, 0.001) / math.sqrt(12))
    assert outcome.range == 0


@pytest.mark.parametrize(("model", "result"), [("y = x - ref", "error"), ("y = ref - x", "correction")])
def test_the_reference_chooses_where_the_nominal_is_of_another_dimension(model, result):
    item = gauge(model=model, points={"label": "Bath", "unit": "°C", "values": [20]})
    item["calibrates"]["result"] = result
    item["columns"]["ref"], item["inputs"]["ref"] = {"label": "Reference", "unit": "bar"}, {"column": "ref"}
    points = [point(20, x=[7.3], ref=[5]), point(21, x=[4.9], ref=[5.1])]
    assert [each.range for each in worked(item, *points, ranges=NESTED)] == [1, 2]


def test_only_rows_on_the_points_temperature_scale_compete():
    ranges = [Range("temperature", "°F", 0, 50, 0.5, 2), Range("temperature", "°C", -20, 200, 0.1, 0.3)]
    assert figures(at(25, 25.1, ranges, gauge("°C", "temperature"))) == (1, 0.1, 0.3)


def test_the_only_range_serves_outside_itself_with_a_note():
    outcome = at(12, 12.01, NESTED[2:])
    assert figures(outcome) == (0, 0.01, 0.06201)
    [note] = outcome.result["warnings"]
    assert "12 bar is outside the instrument's range (0 bar to 10 bar)" in note["message"]
    assert at(10, 10.01, NESTED[2:]).result["warnings"] == []


@pytest.mark.parametrize(
    ("nominal", "ranges", "named"),
    [
        (120, NESTED, "None of the instrument's ranges holds 120 bar"),
        (7, [NESTED[2], Range("pressure", "bar", 5, 15, 0.02)], "equally wide"),
        (7, [NESTED[2], Range("pressure", "kPa", 0, 1000, 1, 7)], "equally wide"),
        (3, [Range("inlet", "bar", 0, 5, 0.1), Range("outlet", "bar", 0, 9, None, 1)], "inlet, outlet"),
        (7, [NESTED[1], Range("pressure", "bar", 5, 10)], "no resolution for its range (5 bar to 10 bar)"),
    ],
)
def test_what_the_record_does_not_settle_is_lacking(nominal, ranges, named):
    outcome = at(nominal, 3, ranges)
    assert outcome.result is None
    assert named in outcome.lacks[0]


def test_a_range_of_another_quantity_lends_no_figure():
    ranges = [Range("item", "bar", 0, 4, 0.001, 0.01), Range("pressure", "bar", 0, 10, 0.01)]
    assert figures(at(3, 3, ranges)) == (1, 0.01, None)


def test_points_in_per_cent_are_not_taken_from_a_mix_of_quantities():
    points = {"label": "Point", "unit": "bar", "values": [50], "percent_of_range": True}
    [item] = procedure(gauge(points=points)).items
    assert nominal_values(item, NESTED) == ["50"]
    with pytest.raises(Refusal, match="inlet, outlet"):
        nominal_values(item, [Range("inlet", "bar", 0, 5), Range("outlet", "bar", 0, 9)])
