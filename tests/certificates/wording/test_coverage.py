"""Probabilities are those of JCGM 100:2008, tables G.1 (normal) and G.2 (Student's t)."""

import pytest

from certificates.wording.coverage import coverage_statement
from instruments.snapshot.schema import Heading, PointCopy, TableCopy


def point(k, dof=None, *, probability=None, nominal="20", warnings=(), budget=None):
    result = {
        "U": 0.2,
        "k": k,
        "dof_eff": dof,
        "probability": probability,
        "reported": {"value": "0.1", "U": "0.2", "k": str(k)},
        "warnings": [{"code": code, "message": ""} for code in warnings],
    }
    return PointCopy(id=1, nominal=nominal, budget=budget or {}, result=result)


def table(*points, title="Volume", stage=""):
    setting = Heading(name="t", label="Temperature", unit="°C")
    return TableCopy(
        item="x", title=title, stage=stage, model=[], setting=setting, headings=[], points=points
    )


def statement(*tables):
    return coverage_statement(tables).replace("\xa0", " ")


def test_k_2_with_many_degrees_of_freedom_is_about_95_percent():
    said = statement(table(point(2), point(2, 591.6), point(2, 66)))
    assert "coverage factor k = 2." in said
    assert said.endswith("the coverage probability is about 95 %.")


@pytest.mark.parametrize(
    ("k", "dof", "percent"),
    [
        (1, None, "68"),
        (1.645, None, "90"),
        (2.576, None, "99"),
        (3, None, "99.7"),
        (2.02, 5, "90"),
        (1.84, 1, "68"),
        (2.78, 4, "95"),
        # By hand, for 2 degrees of freedom: k/√(2 + k²) = 0.816.
        (2, 2, "82"),
    ],
)
def test_a_fixed_k_gets_its_real_probability(k, dof, percent):
    assert statement(table(point(k, dof))).endswith(f"is about {percent} %.")


def test_certainty_is_never_claimed():
    assert "about 99.9999 %" in statement(table(point(10)))


def test_points_that_differ_give_a_range():
    assert "between about 82 % and 95 %" in statement(table(point(2, 2), point(2)))


def test_a_requested_probability_names_the_t_distribution():
    said = statement(table(point(3.17, 10, probability=0.99), point(4.03, 5, probability=0.99)))
    assert "k given with each result" in said
    assert "taken from the t-distribution" in said
    assert "about 99 %" in said
    assert "95" not in said


def test_a_requested_probability_is_not_rounded_up():
    assert "about 97.5 %" in statement(table(point(2.24, probability=0.975)))


def test_monte_carlo_is_not_judged_by_the_t_distribution():
    # 95 % of a rectangular distribution lies within 1.65 standard deviations (G.1.3).
    budget = {"coverage": {"method": "monte_carlo", "probability": 0.95}}
    said = statement(table(point(1.65, probability=0.95, budget=budget)))
    assert "Monte Carlo" in said
    assert "about 95 %" in said
    assert "t-distribution" not in said


def test_tables_are_named_only_where_they_differ():
    found = table(point(2, 2), stage="as_found")
    left = table(point(2), stage="as_left")
    assert "Volume" not in statement(left, left)
    before, after = statement(found, left).split("Volume, as left: ")
    assert "Volume, as found: " in before
    assert "about 82 %" in before
    assert "about 95 %" in after


def test_points_raised_to_the_capability_are_named():
    points = [point(2, nominal="-1.6", warnings=["cmc"]), point(2, nominal="5", warnings=["outlier"])]
    assert "At −1.6 °C the calculated uncertainty was below" in statement(table(*points))
    assert "At −1.6 °C (Volume) the" in statement(table(*points), table(point(2), title="Mass"))
    assert "CMC" not in statement(table(points[1]))


def test_skipped_points_count_for_nothing():
    skipped = PointCopy(id=2, nominal="30", skipped_because="Out of range")
    assert statement(table(point(2), skipped), table(skipped)) == statement(table(point(2)))
    assert statement(table(skipped)) == ""
