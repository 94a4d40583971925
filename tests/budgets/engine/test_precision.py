"""Numbers with more digits than a float holds never give a wrong figure in silence."""

import pytest

from budgets.assembly.session_data import Range
from budgets.editor import number_or_text
from budgets.engine import evaluate
from budgets.engine.loading import load
from tests.budgets.assembly.bench import point, worked

U = [{"kind": "standard", "u": 1e-6}]
LONG = ["1000000000000.000051", "1000000000000.000049"]


def codes(model, **inputs):
    return [each["code"] for each in evaluate({"model": model, "inputs": inputs})["warnings"]]


@pytest.mark.parametrize("written", [str, float])
@pytest.mark.parametrize(
    ("model", "x"),
    [
        ("y = x - 1e12", lambda a, b: {"value": a, "components": U}),
        ("y = x - 1e12", lambda a, b: {"readings": [a, b], "components": U}),
        ("y = x", lambda a, b: {"readings": [a, b], "correction": -1e12, "components": U}),
        (
            "y = x",
            lambda a, b: {
                "value": 0,
                "components": [*U, {"kind": "type_a", "series": [[a, b]], "averaged": 1}],
            },
        ),
        ("y = (x + 1e12) - 1e12", lambda a, b: {"value": 5e-5, "components": U}),
    ],
)
def test_digits_that_are_lost_anywhere_are_warned_of(model, x, written):
    assert "digits_lost" in codes(model, x=x(*map(written, LONG)))


def test_scatter_that_vanishes_on_reading_a_file_is_warned_of():
    text = f"model: y = x\ninputs: {{x: {{readings: [{', '.join(LONG)}], components: [{{kind: type_a}}]}}}}"
    assert [each["code"] for each in evaluate(load(text))["warnings"]] == ["digits_lost"]


@pytest.mark.parametrize(
    ("value", "expected"), [(1e7, []), (1e9, ["rounding_error"]), (1e11, ["digits_lost"])]
)
def test_the_warning_follows_the_floats_spacing_beside_u(value, expected):
    # The spacings are 1.9e-9, 1.2e-7 and 1.5e-5.
    assert codes("y = x", x={"value": value, "components": U}) == expected


def test_the_budget_form_keeps_the_digits_that_a_float_would_drop():
    assert [number_or_text(text) for text in (LONG[0], "10000000.000051")] == [LONG[0], 10000000.000051]


def test_a_session_gives_no_result_for_them_and_the_right_one_for_fewer_digits():
    counter = {
        "points": {"label": "Applied", "unit": "Hz", "values": [1]},
        "columns": {"f": {"label": "Reading", "unit": "Hz"}},
        "model": "y = f - ref",
        "unit": "Hz",
        "inputs": {
            "f": {"column": "f", "components": [{"name": "step", "from": "instrument"}]},
            "ref": {"nominal": True},
        },
    }
    points = [point(1e12, f=[float(LONG[0])]), point(1e7, f=[10000000.000051])]
    long, short = worked(counter, *points, ranges=[Range("frequency", "Hz", resolution=1e-6)])
    assert long.result is None
    assert "more digits than the calculation carries" in long.lacks[0]
    assert (short.result["reported"]["value"], short.result["warnings"]) == ("0.00005100", [])
