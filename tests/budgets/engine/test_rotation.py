"""One turn is 2π radians, or 360°."""

import math

import pytest

from tests.budgets.engine.documents import budget, codes, known

INPUTS = {
    "n": known(60, unit="rpm"),
    "m": known(30, unit="об/мин"),
    "w": known(361, unit="°/s"),
    "f": known(1, unit="Hz"),
    "t": known(0.25, unit="s"),
    "M": known(10, unit="N·m"),
    "lead": known(90, unit="°"),
}


@pytest.mark.parametrize(
    ("expression", "unit", "value"),
    [
        ("n", "°/s", 360),
        ("-n", "rad/s", -math.tau),
        ("n - m", "°/s", 180),
        ("w", "rpm", 361 / 6),
        ("w - n", "°/s", 1),
        ("n - w", "rpm", -1 / 6),
        ("n * t", "°", 90),
        ("sin(n * t)", "", 1),
        ("n", "Hz", 1),
        ("2 * pi * n", "rad/s", math.tau),
        ("2 * pi * f - w", "°/s", -1),
        ("w / (2 * pi)", "rpm", 361 / 6),
        ("2 * pi * n * M", "W", 10 * math.tau),
        ("n * lead", "°/s", 90),
    ],
)
def test_turns_and_angles_are_converted_once(expression, unit, value):
    result = budget(f"y = {expression}", INPUTS, unit=unit)
    assert (result["value"], codes(result)) == (pytest.approx(value), [])


@pytest.mark.parametrize("expression", ["f", "360 * n", "(n + m) / 2", "w - 6.2832 * n"])
def test_where_a_number_may_stand_for_the_factor_there_is_a_warning(expression):
    assert codes(budget(f"y = {expression}", INPUTS, unit="°/s")) == ["turns_as_angles"]


def test_a_relative_error_between_an_angle_and_turns():
    assert budget("y = (w - n) / n", INPUTS, unit="%")["value"] == pytest.approx(100 / 360)
