"""No offset is applied unasked, and a mixture of scales is noticed."""

import pytest

from tests.budgets.engine.documents import budget, codes, known, refusal

INPUTS = {
    "t": known(20.05, unit="°C"),
    "t_ref": known(20, unit="°C"),
    "ice": known(0, unit="°C"),
    "c": known(0.01, unit="°C"),
    "d": known(12, unit="mK"),
    "T": known(293.15, unit="K"),
    "T_ref": known(293, unit="K"),
    "nitrogen": known(77, unit="K"),
    "f": known(68, unit="°F"),
}


@pytest.mark.parametrize(
    ("expression", "wanted", "value", "unit"),
    [
        ("t - (t_ref + d)", None, 0.038, "°C"),
        ("d + t", None, 20.062, "°C"),
        ("t + c - t_ref", "mK", 60, "mK"),
        ("t - ice", "K", 20.05, "K"),
        ("c", "mK", 10, "mK"),
        ("(t + t_ref)/2 - t_ref", "K", 0.025, "K"),
        ("T - T_ref", "°C", 0.15, "°C"),
        ("T - nitrogen", "°C", 216.15, "°C"),
        ("t + (T - T_ref)", None, 20.2, "°C"),
        ("T + (t - t_ref)", None, 293.2, "K"),
        ("d + kelvin(t)", None, 293.212, "K"),
        ("kelvin(t + d) - T", "mK", 62, "mK"),
        ("t - celsius(T)", None, 0.05, "°C"),
    ],
)
def test_differences_corrections_and_stated_conversions_pass_in_silence(expression, wanted, value, unit):
    result = budget(f"y = {expression}", INPUTS, unit=wanted)
    assert (result["value"], result["unit"], result["warnings"]) == (value, unit, [])


@pytest.mark.parametrize(
    ("expression", "unit", "value"),
    [
        ("t - T", "°C", -273.1),
        ("T - t + c", "K", 273.11),
        ("kelvin(t) - t_ref", "K", 273.2),
        ("t - f", "°C", 20.05 - 68 / 1.8),
        ("t + d", "K", 20.062),
        ("(t + t_ref)/2", "K", 20.025),
        ("T - d", "°C", 293.138),
        ("f", "°C", 68 / 1.8),
    ],
)
def test_a_mixture_or_a_change_of_scale_is_warned_of_and_not_offset(expression, unit, value):
    result = budget(f"y = {expression}", INPUTS, unit=unit)
    assert (result["value"], codes(result)) == (pytest.approx(value), ["temperature_scale"])


def test_a_mixture_is_noticed_inside_a_product_and_across_equations():
    assert codes(budget(["a = t + d", "y = (a - T) / T"], INPUTS)) == ["temperature_scale"]


@pytest.mark.parametrize(
    "expression",
    [
        "kelvin(T)",
        "kelvin(kelvin(t))",
        "kelvin(f)",
        "celsius(t)",
        "celsius(t + d)",
        "water_density(nitrogen - T + T_ref)",
        "water_density(f)",
        "conductivity(35, d, 0)",
    ],
)
def test_a_function_refuses_a_temperature_on_another_scale(expression):
    assert f"{expression.split('(')[0]}() needs" in str(refusal(f"y = {expression}", INPUTS))


def test_nothing_is_below_absolute_zero():
    assert "below 0 K" in str(refusal("y = kelvin(-300)", {}))


@pytest.mark.parametrize(
    ("model", "warned"),
    [
        (["y = t / t_ref"], True),
        (["y = T / t"], True),
        (["y = (f / t)^4"], True),
        (["y = t^2 / (T * T_ref)"], True),
        (["a = 1 / (t + d)", "y = a * t_ref"], True),
        (["y = kelvin(t) / kelvin(t_ref)"], False),
        (["y = T / T_ref"], False),
        (["y = (t - t_ref) / t_ref"], False),
        (["y = d / t"], False),
        (["y = t * t_ref"], False),
    ],
)
def test_a_ratio_of_temperatures_needs_kelvins(model, warned):
    assert codes(budget(model, INPUTS)) == ["temperature_scale"] * warned
