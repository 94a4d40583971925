"""Row-by-row results, running totals, runs and earlier items. Expected values are worked by hand."""

import math

import pytest

from budgets.assembly.outcomes import work_out
from budgets.assembly.session_data import Bench
from budgets.engine import evaluate
from tests.budgets.assembly.bench import certified, lines_of, point, procedure, worked

RATIO = {
    "columns": {"a": {"label": "A", "readings": 3}, "b": {"label": "B", "readings": 3}},
    "row_by_row": True,
    "model": "y = a / b",
    "inputs": {"a": {"column": "a", "components": [{"name": "rows", "from": "rows"}]}, "b": {"column": "b"}},
    "report": [
        {"label": "y", "formula": "y", "statistic": "each", "decimals": 1},
        {"label": "Range", "formula": "y", "statistic": "s_by_range", "decimals": 3},
    ],
}
SCALE = certified({"quantity": "mass", "unit": "g", "kind": "limit", "absolute": 0.3})


def total(**source):
    weighing = {"name": "scale", "from": "certificate", "role": "standard", "quantity": "mass", **source}
    return {
        "columns": {
            "m": {"label": "Added", "unit": "g", "readings": 2},
            "tare": {"label": "Tare", "unit": "g", "once": True},
        },
        "row_by_row": True,
        "model": "y = m - tare",
        "unit": "g",
        "inputs": {"m": {"column": "m", "total": True, "components": [weighing]}, "tare": {"column": "tare"}},
    }


def test_the_result_is_the_mean_of_the_rows_and_the_stored_document_gives_it():
    [outcome] = worked(RATIO, point(a=[2, 6, 18], b=[1, 2, 3]))
    # The rows give 2, 3 and 6; the ratio of the means would be 4.33.
    assert evaluate(outcome.document)["value"] == pytest.approx(11 / 3)
    assert outcome.cells[:4] == ["2.0", "3.0", "6.0", "2.367"]
    assert lines_of(outcome)["a", "rows"]["u"] == pytest.approx(math.sqrt(13 / 3 / 3))


def test_a_reading_left_out_takes_its_row_with_it():
    [outcome] = worked(RATIO, point(a=[2, 6, 18], b=[1, 2, 3], left_out={"b": [3]}))
    assert (outcome.result["value"], outcome.cells[2]) == (pytest.approx(2.5), "—")


def test_an_unfinished_row_is_named():
    assert worked(RATIO, point(a=[2, 6, 18], b=[1, None, 3]))[0].lacks == ["Row 2 lacks 'B'."]


@pytest.mark.parametrize(("uses", "factor"), [({"uses": "independent"}, math.sqrt(3)), ({}, 3)])
def test_a_running_total_adds_up_its_weighings_and_their_errors(uses, factor):
    points = [point(1, m=[10, 11], tare=[1]), point(2, m=[20, 20], skipped=True), point(3, m=[5, 6])]
    last = worked(total(**uses), *points, standard=SCALE)[-1]
    assert last.result["value"] == 35
    assert last.result["u_c"] == pytest.approx(factor * 0.3 / math.sqrt(3))


def test_a_gap_in_a_running_total_is_named():
    last = worked(total(), point(1, m=[10], tare=[1]), point(2, m=[5, 6]), standard=SCALE)[-1]
    assert last.lacks == ["The running total needs 'Added' in row 2 of the point 1."]


def test_a_point_without_a_run_takes_the_nearest_or_its_own_scatter_if_larger():
    own = {"averaged": 1, "larger_of": "own"}
    components = [
        {"name": "run", "from": "readings", "columns": "run", "borrow": True, **own},
        {"name": "rows", "from": "rows", "unless": "run", **own},
    ]
    item = {
        "columns": {
            "x": {"label": "X", "readings": 3},
            "run": {"label": "Run", "readings": 3, "optional": True},
        },
        "row_by_row": True,
        "model": "y = x",
        "inputs": {"x": {"column": "x", "components": components}},
    }
    points = [point(1, x=[0, 9, 18], run=[0, 1, 2]), point(2, x=[0, 0.1, 0.2]), point(8, x=[0, 5, 10])]
    points += [point(9, x=[0, 1, 2]), point(10, x=[0, 1, 2], run=[0, 3, 6])]
    assert [outcome.result["u_c"] for outcome in worked(item, *points)] == pytest.approx([1, 1, 5, 3, 3])


def test_an_earlier_item_lends_its_result_with_its_uncertainty():
    first = {
        "key": "first",
        "title": "First",
        "columns": {"x": {"label": "X", "readings": 3}},
        "model": "y = x",
    }
    first["inputs"] = {"x": {"column": "x", "components": [{"kind": "type_a"}]}}
    second = {"columns": {"z": {"label": "Z"}}, "model": "y = z * rho"}
    second["inputs"] = {"z": {"column": "z"}, "rho": {"item": "first"}}
    file = procedure(first, second)
    result = (
        work_out(file, Bench(1), {"first": [point(x=[1, 2, 3])], "item": [point(z=[10])]})[1].points[0].result
    )
    assert (result["value"], result["u_c"], result["dof_eff"]) == pytest.approx((20, 10 / math.sqrt(3), 2))
    waiting = work_out(file, Bench(1), {"first": [point()], "item": [point(z=[10])]})[1].points[0]
    assert "First" in waiting.lacks[0]
