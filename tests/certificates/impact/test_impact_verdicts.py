"""The impact study judges again as the certificate did. U is 0.050 °C, and every sum is worked by hand."""

import csv

import pytest

from tests.certificates.thermometers import Bench

TENTH = {"lower": "-0.1", "upper": "0.1"}


@pytest.fixture
def bench(technician, reviewer, procedures, standards):
    return Bench(technician, reviewer, procedures["thermometer"], standards)


@pytest.fixture
def probe(bench, customer):
    return bench.thermometer("P", customer)


def found(shift):
    """The error of the reference that raises each result by `shift`."""
    direction = "low" if shift.startswith("-") else "high"
    return {"quantity": "temperature", "direction": direction, "size": shift.lstrip("-"), "unit": "°C"}


def recomputed(client, bench, shift):
    return client.get(f"/standards/{bench.reference.pk}/impact/part/", found(shift)).json()["rows"]


@pytest.mark.parametrize(
    ("shown", "limits", "rule", "shift", "old", "new"),
    [
        ("20.037", {"lower": "-0.06", "upper": "0.06"}, {}, "0.08", "pass", "fail"),
        ("20.02", TENTH, {}, "0.08", "pass", "pass"),  # on the limit
        ("20.02", TENTH, {}, "0.0803", "pass", "fail"),  # shown as 0.100
        ("20.12", TENTH, {}, "-0.03", "fail", "pass"),
        ("20.02", TENTH, {"rule": "guard_band"}, "0.04", "pass", "fail"),  # accepted up to 0.05
        ("20.02", TENTH, {"rule": "guard_band", "factor": "0.5"}, "0.04", "pass", "pass"),
        ("20.02", TENTH, {"rule": "ilac_g8"}, "0.04", "pass", "conditional_pass"),
        ("20.02", TENTH, {"rule": "ilac_g8"}, "0.11", "pass", "conditional_fail"),
        ("20.13", TENTH, {"rule": "ilac_g8"}, "0.04", "conditional_fail", "fail"),
        ("20.02", {"upper": "0.1"}, {}, "-0.9", "pass", "pass"),
        ("20.02", {"lower": "0"}, {}, "-0.03", "pass", "fail"),
        # 0.333 % of 20.02 is 0.0666666, which is printed as 0.06667.
        ("20.02", {"upper_percent": "0.333"}, {}, "0.046666", "pass", "pass"),
        ("20.02", {"upper_percent": "0.333"}, {}, "0.046668", "pass", "fail"),
        ("20.4", {"instrument": True}, {"rule": "guard_band"}, "0.07", "pass", "fail"),
    ],
)
def test_the_certificates_limits_and_rule_decide(bench, probe, pages, shown, limits, rule, shift, old, new):
    bench.calibrate(probe, shown, limits=limits, **rule)
    [row] = recomputed(pages("reader"), bench, shift)
    assert (row["old_outcome"], row["new_outcome"], row["changed"]) == (old, new, old != new)


def test_as_found_and_as_left_are_each_judged(bench, probe, pages):
    bench.calibrate(probe, "19.85", left="20.04", limits=TENTH)
    rows = recomputed(pages("reader"), bench, "0.07")
    assert [(row["new"], row["verdict"], row["state"], row["limit"]) for row in rows] == [
        ("-0.080", "Was Fail, now Pass", "enters", "0.1"),
        ("0.110", "Was Pass, now Fail", "leaves", "0.1"),
    ]


def test_changed_verdicts_come_first_everywhere(bench, probe, pages, api):
    within = bench.calibrate(probe, "20.01")
    worse = bench.calibrate(probe, "20.06", limits={"upper": "0.1"})
    outside = bench.calibrate(probe, "20.45")
    better = bench.calibrate(probe, "19.87", limits=TENTH)
    same = bench.calibrate(probe, "20.00", limits=TENTH)
    client, address = pages("reader"), f"/standards/{bench.reference.pk}/impact/"

    rows = sorted(recomputed(client, bench, "0.07"), key=lambda row: -row["severity"][0])
    assert [row["record"] for row in rows[:3]] == [worse.number, better.number, outside.number]

    export = client.get(f"{address}export/", found("0.07")).getvalue().decode("utf-8-sig").splitlines()
    heads = ("Certificate", "Upper limit", "Judged by", "Printed verdict", "New verdict")
    assert [tuple(row[head] for head in heads) for row in csv.DictReader(export)] == [
        (worse.number, "0.1", "Simple acceptance", "Pass", "Fail"),
        (better.number, "0.1", "Simple acceptance", "Fail", "Pass"),
        (outside.number, "0.5", "The instrument's error limit", "", ""),
        (within.number, "0.5", "The instrument's error limit", "", ""),
        (same.number, "0.1", "Simple acceptance", "Pass", "Pass"),
    ]

    program = api("reader")
    first = program.get(f"/api/v1{address}", found("0.07") | {"limit": 2}).json()
    second = program.get(first["next"]).json()
    listed = first["results"] + second["results"] + program.get(second["next"]).json()["results"]
    assert [each["id"] for each in listed] == [each.pk for each in (worse, better, outside, same, within)]
    assert [each["verdict_changed"] for each in listed] == [True, True, True, False, False]
    assert (listed[0]["points"][0]["new"], listed[0]["points"][0]["new_outcome"]) == ("0.130", "fail")
    plain = program.get(f"/api/v1{address}").json()["results"][0]
    assert (plain["id"], plain["verdict_changed"], plain["points"]) == (same.pk, None, [])
    assert program.get(f"/api/v1{address}", {"size": "0.07"}).status_code == 400
