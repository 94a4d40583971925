"""A figure in another unit than U's ends at U's last place."""

import pytest

from budgets.assembly.outcomes import work_out
from budgets.assembly.session_data import Bench
from budgets.engine import Refusal
from tests.budgets.assembly.bench import point, procedure


def item(unit, result_unit, figure_unit=None):
    figure = {"label": "Reading", "formula": "x", "unit": figure_unit}
    return {
        "columns": {"x": {"label": "x", "unit": unit}},
        "model": "y = x",
        "unit": result_unit,
        "inputs": {
            "x": {"column": "x", "components": [{"kind": "standard", "u": 0.06, "unit": result_unit}]}
        },
        "coverage": {"k": 2},
        "report": [figure],
        "summary": [figure | {"statistic": "max"}],
    }


# U is 0.12 in the result's unit. 0.01 psi is 0.00069 bar, which takes four places.
@pytest.mark.parametrize(
    ("unit", "result_unit", "printed"),
    [("V", "mV", "1.23457"), ("mm", "μm", "1.23457"), ("kPa", "bar", "1"), ("bar", "psi", "1.2346")],
)
def test_the_place_is_converted_with_the_unit(unit, result_unit, printed):
    (outcome,) = work_out(procedure(item(unit, result_unit)), Bench(1), {"item": [point(x=[1.234567])]})
    assert outcome.points[0].cells == [printed, "0.12", "2"]
    assert [text for _heading, text in outcome.summary] == [printed]


def test_a_figure_of_another_dimension_needs_its_own_rounding():
    with pytest.raises(Refusal, match="does not convert to U's"):
        procedure(item("V", "mV") | {"report": [{"label": "Square", "formula": "x * x"}]})
