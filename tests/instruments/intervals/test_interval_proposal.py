"""Expected figures are worked by hand. Calibrations lie 365 days apart, which is 11.992 months."""

from datetime import date, timedelta

import pytest

from instruments.intervals.proposal import propose
from instruments.intervals.tracks import Calibration, Limits, Result, Track

FIRST = date(2021, 1, 1)
ONE = Limits(-1.0, 1.0)


def track(*errors, limits=ONE, U="0.05", apart=365, point="20 °C"):
    """An error is its text, or "found>left" where it was adjusted."""
    calibrations = [
        Calibration(
            FIRST + timedelta(apart * at),
            f"C-{at}",
            *(Result(text, U) if text else None for text in error.split(">")),
        )
        for at, error in enumerate(errors)
    ]
    return Track("Temperature", point, "K", limits, calibrations)


def test_the_drift_is_the_least_squares_slope_without_the_adjustments():
    # Undoing the step of −0.5 gives 0.1, 0.5, 0.6, 1.0: Sxy = 1.4 and Sxx = 5, so 0.28 in 365 days.
    adjusted = track("0.1", "0.5>0.0", "0.1", "0.5")
    assert adjusted.drift == pytest.approx(0.28 / 11.99203, rel=1e-6)
    assert adjusted.months_to_limit == pytest.approx(0.5 / 0.28 * 11.99203, rel=1e-6)
    assert track("0.3", "0.3>0.1", "0.1").drift == 0


@pytest.mark.parametrize(
    ("history", "interval", "change", "months", "words"),
    [
        # 0.3 + 0.125 + U stays under 1.
        (track("0.1", "0.2", "0.3"), 12, "longer", 15, "30 % of its limit of ±1 K"),
        (track("0.1", "0.2", "0.3"), None, "longer", 15, "no interval"),
        # Once accepted, it is not stepped again on the same evidence.
        (track("0.1", "0.2", "0.3"), 15, "unchanged", 15, "12 months apart"),
        (track("0.1", "0.2"), 12, "unchanged", 12, "three calibrations"),
        (track("0.80", "0.80", "0.80"), 12, "longer", 15, "80 % of its limit"),
        (track("0.801", "0.801", "0.801"), 12, "unchanged", 12, "81 % of its limit"),
        (track("0.5", "0.5", "0.5", U="0.6"), 12, "unchanged", 12, "U = 0.6 K"),
        # 0.35 / 0.3 × 11.992 = 13.99 months: more than 12, and less than 15.
        (track("0.05", "0.35", "0.65"), 12, "unchanged", 12, "after 13.9 months"),
        # 0.25 / 0.35 × 11.992 = 8.57 months, either way.
        (track("0.05", "0.40", "0.75"), 12, "shorter", 8, "0.35 K a year"),
        (track("-0.05", "-0.40", "-0.75"), 12, "shorter", 8, "after 8.5 months"),
        # Heading for the far limit: 1.1 / 0.3 × 11.992 = 44 months.
        (track("0.7", "0.4", "0.1"), 12, "longer", 15, "after 43.9 months"),
        (track("0.1", "1.2>0.0"), 12, "shorter", 9, "outside its limit of ±1 K"),
        (track("0.1", "1.2>0.0"), 9, "unchanged", 9, "last adjusted on 2022-01-01"),
        # 1 / 3 × 11.992 = 3.997 months, which is less than the step allows.
        (track("0.0", "3.0>0.0"), 12, "shorter", 3, "3 K a year"),
        (track("0.1", "1.2"), 12, "shorter", 9, "needs adjustment or repair"),
        (track("0.1", "0.2", "0.3", apart=1826), 60, "unchanged", 60, "five years"),
        (
            track("0.1", "0.2", "0.3", limits=Limits(None, 0.5)),
            12,
            "longer",
            15,
            "60 % of its limit of ≤ 0.5 K",
        ),
        (track("0.1", "0.1", "0.1", limits=Limits(0.0, 2.0)), 12, "unchanged", 12, "90 % of its limit"),
        (track("0.1"), 12, "none", None, "too short"),
        (track("0.1", "0.2", "0.3", apart=7), 12, "none", None, "too short"),
        (track("0.1", "0.2", limits=None), 12, "none", None, "No error limit"),
        (track("0.1", "0.2", ">0.0"), 12, "none", None, "no results as found"),
    ],
)
def test_a_proposal(history, interval, change, months, words):
    proposal = propose([history], interval)
    assert (proposal.change, proposal.months) == (change, months)
    assert words in " ".join(proposal.reasons)


def test_the_worst_point_decides_and_is_named():
    proposal = propose([track("0.1", "0.1", "0.1"), track("0.05", "0.40", "0.75", point="30 °C")], 12)
    assert proposal.months == 8
    assert proposal.reasons == [
        "At its worst it was found off by 0.75 K (Temperature, 30 °C, on 2023-01-01): "
        "75 % of its limit of ±1 K.",
        "It drifts by 0.35 K a year (Temperature, 30 °C). From 0.75 K on 2023-01-01, "
        "that reaches its limit of ±1 K after 8.5 months.",
    ]


def test_a_repair_begins_a_new_history():
    history = [track("0.2", "0.9", "0.1", "0.1", "0.1")]
    assert propose(history, 12, repaired_on=date(2023, 1, 1)).change == "longer"
    for day in (date(2024, 12, 31), date(2025, 6, 1)):
        proposal = propose(history, 12, repaired_on=day)
        assert proposal.months is None
        assert f"repaired by {day}" in proposal.reasons[1]
