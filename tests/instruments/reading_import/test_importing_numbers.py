"""Conversions, proposals of columns, and plateaus. Expected values are worked by hand."""

import math
import random

import pytest

from budgets.engine import Refusal
from instruments.reading_import.conversion import conversion, mean_of
from instruments.reading_import.plateaus import Plateau, find_plateaus, match_levels
from instruments.reading_import.plot import thinned


@pytest.mark.parametrize(
    ("text", "unit", "target", "scale", "expected"),
    [
        ("4.97700", "S/m", "mS/cm", "", "49.7700"),
        ("49770", "uS/cm", "mS/cm", "", "49.770"),
        ("5.1", "kHz", "Hz", "", "5100"),
        ("68.0", "°F", "°C", "", "20.000"),
        ("70.1", "deg F", "°C", "", "21.167"),  # 38.1 / 1.8
        ("-40", "F", "°C", "", "-40.00"),
        ("293.2", "K", "°C", "", "20.05"),
        ("20.000", "°C", "K", "", "293.150"),
        ("25.0060", "°C", "°C", "IPTS-68", "25.000000"),  # 25 × 1.00024
        ("77.0108", "°F", "°C", "IPTS-68", "25.000000"),  # 25.006 × 1.8 + 32
        ("25.0060", "", "°C", "IPTS-68", "25.000000"),
        ("20.100", "C", "°C", "ITS-90", "20.100"),
        ("35.010", "PSU", "", "", "35.010"),
        ("48.0", "%", "%RH", "", "48.0"),
    ],
)
def test_a_number_is_converted_by_its_stated_unit(text, unit, target, scale, expected):
    change = conversion(unit, target, scale)
    assert change(text) == expected
    assert bool(change.words) == (text != expected)


@pytest.mark.parametrize(
    ("unit", "target"), [("Hz", "°C"), ("mK", "°C"), ("m°C", "K"), ("‰", ""), ("?", "g")]
)
def test_a_unit_that_does_not_fit_is_refused(unit, target):
    with pytest.raises(Refusal, match="does not fit"):
        conversion(unit, target)


def test_a_mean_gains_digits_only_where_it_needs_them():
    assert mean_of(["20.000", "20.002"]) == "20.001"
    assert mean_of(["1.0", "1.0", "1.1"]) == "1.033"


def bath(levels, noise, rows=600):
    """Each setting is approached with a time constant of 30 rows."""
    chance, log = random.Random(1), []
    for start, level in zip([22, *levels], levels, strict=False):
        log += [level + (start - level) * math.exp(-at / 30) + chance.gauss(0, noise) for at in range(rows)]
    return [round(value, 4) for value in log]


@pytest.mark.parametrize("noise", [0, 0.0005, 0.01])
def test_a_plateau_leaves_out_the_approach(noise):
    found = match_levels(find_plateaus(bath([25, 20, 15], noise), 1e-4), [15, 20, 25, 10])
    assert found[3] is None
    for plateau, level, start in zip(found, (15, 20, 25), (1200, 600, 0), strict=False):
        assert start + 100 < plateau.first < plateau.last < start + 603
        assert plateau.rows > 150
        assert plateau.level == pytest.approx(level, abs=noise / 3 + 1e-4)


def test_the_tail_of_an_approach_is_trimmed():
    log = [15 + 5 * math.exp(-at / 15) + 0.001 * math.sin(at * at) for at in range(300)]
    assert find_plateaus(log, 1e-4)[-1].first > 118  # 5·exp(−118/15) is still 0.002


def test_a_ramp_has_no_plateau():
    chance = random.Random(1)
    assert find_plateaus([at / 500 + chance.gauss(0, 0.001) for at in range(5000)], 1e-4) == []


def test_missing_values_keep_their_places_and_a_spike_ends_a_plateau():
    log = [None, *[5.0] * 20, None, *[5.0] * 20, 9.0, *[5.0] * 12]
    assert find_plateaus(log, 0.1) == [Plateau(1, 41, 5), Plateau(43, 54, 5)]


def test_a_repeated_point_takes_its_plateaus_in_order():
    up, top, down = Plateau(0, 20, 10), Plateau(30, 50, 20), Plateau(60, 99, 10.1)
    assert match_levels([up, top, down], [10, 20, 10]) == [up, top, down]


def test_thinning_keeps_a_spike():
    drawn = thinned([(at, 9 if at == 54_321 else 0) for at in range(100_000)])
    assert (54_321, 9) in drawn
    assert len(drawn) <= 600
