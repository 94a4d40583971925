"""What a certificate gives in each row, in nested lines and beside a line. Worked by hand."""

import pytest

from tests.budgets.assembly.bench import certified, lines_of, point, worked

LINE = {"quantity": "volume", "unit": "mL", "absolute": 0.2, "k": 2}
FROM = {"name": "standard", "from": "certificate", "role": "standard", "quantity": "volume", "correct": True}
CYLINDER = certified(*({**LINE, "low": at, "correction": c} for at, c in [(100, 0), (200, 4), (300, -2)]))


def item(model="y = V", **inputs):
    return {
        "points": {"label": "Point", "unit": "mL", "values": [1]},
        "columns": {"V": {"label": "Volume", "unit": "mL", "readings": 3}},
        "row_by_row": any("column" in each for each in inputs.values()),
        "model": model,
        "unit": "mL",
        "inputs": inputs,
        "report": [{"label": "Row", "formula": "y", "statistic": "each", "decimals": 1}],
    }


def test_each_row_gets_its_own_correction_and_the_scatter_is_that_of_the_corrected_rows():
    rows = item(V={"column": "V", "components": [FROM, {"name": "rows", "from": "rows", "averaged": 1}]})
    [outcome] = worked(rows, point(V=[100, 200, 300]), standard=CYLINDER)
    assert outcome.cells[:3] == ["100.0", "204.0", "298.0"]
    assert lines_of(outcome)["V", "rows"]["u"] == pytest.approx((29428 / 3) ** 0.5)


def test_a_result_that_is_not_linear_is_the_mean_of_the_corrected_rows():
    rows = item("y = one^2 / V", V={"column": "V", "components": [FROM]}, one={"value": 100, "unit": "mL"})
    [outcome] = worked(rows, point(V=[100, 150, 300], left_out={"V": [1]}), standard=CYLINDER)
    assert outcome.result["value"] == pytest.approx((1e4 / 152 + 1e4 / 298) / 2)


def test_each_step_of_a_running_total_is_corrected_in_its_own_row():
    rows = item(V={"column": "V", "total": True, "components": [FROM]})
    points = [point(1, V=[100, 200, 300]), point(2, V=[150, 200, 100])]
    assert worked(rows, *points, standard=CYLINDER)[1].cells[:3] == ["252.0", "408.0", "398.0"]


def test_a_constant_that_is_corrected_at_another_input_follows_that_inputs_rows():
    d = {"value": 0, "unit": "mL", "components": [{**FROM, "at": "V"}]}
    [outcome] = worked(item("y = V + d", V={"column": "V"}, d=d), point(V=[100, 200, 300]), standard=CYLINDER)
    assert outcome.cells[:3] == ["100.0", "204.0", "298.0"]


@pytest.mark.parametrize(
    ("nominal", "U", "correction"), [(20, 0.02, 1), (33, 0.02, 1), (34, 0.2, 2), (-0.5, 0.02, 1), (400, 3, 5)]
)
def test_of_nested_lines_the_narrowest_counts(nominal, U, correction):
    spans = [(-1000, 1000, 3, 5), (0, 330, 0.2, 2), (0, 33, 0.02, 1)][nominal < 0 :]
    lines = [{**LINE, "low": a, "high": b, "absolute": size, "correction": c} for a, b, size, c in spans]
    source = {"nominal": True, "components": [{**FROM, "margin": 1}]}
    [outcome] = worked(item(V=source), point(nominal), standard=certified(*lines))
    assert (outcome.result["value"], outcome.result["U"]) == pytest.approx((nominal + correction, U))


@pytest.mark.parametrize(("certified_at", "is_noted"), [(24.95, True), (25.011, True), (25.009, False)])
def test_a_nominal_that_is_not_the_certified_value_is_noted_above_a_tenth_of_U(certified_at, is_noted):
    source = {"nominal": True, "components": [{**FROM, "margin": 0.1}]}
    standard = certified({**LINE, "low": certified_at, "absolute": 0.1})
    [outcome] = worked(item("y = 3 * V", V=source), point(25), standard=standard)
    notes = [each["message"] for each in outcome.result["warnings"]]
    assert [f"taken as 25 mL, but Standard is certified at {certified_at} mL" in each for each in notes] == (
        [True] * is_noted
    )


def test_a_reading_beside_a_certified_point_is_not_noted():
    source = {"column": "V", "components": [{**FROM, "margin": 1}]}
    [outcome] = worked(item(V=source), point(V=[100.5] * 3), standard=CYLINDER)
    assert outcome.result["warnings"] == []
