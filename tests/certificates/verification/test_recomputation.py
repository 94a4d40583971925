"""Each kind of altered figure is found when a certificate is worked out again."""

import json

import pytest

from budgets.assembly.fitting import in_full
from budgets.engine import evaluate, rounding
from budgets.engine.fits import evaluate_fit
from certificates.verification.recomputation import recompute
from tests.certificates.dcc.test_dcc import content, table


def fitted_table():
    document = {"curve": "polynomial", "degree": 1, "x": [10.0, 20.0, 30.0], "y": [10.1, 20.3, 30.2]}
    result = evaluate_fit(document)
    coefficients = dict(zip(["a0", "a1"], result["coefficients"], strict=True))
    columns = [document["x"], document["y"], result["fitted"], result["residuals"]]
    fit = {
        "channel": "temperature",
        "form": "line",
        "equation": [],
        "coefficients": {name: in_full(number) for name, number in coefficients.items()},
        "starts_history": False,
        "document": document,
        "result": result,
        "headings": [
            {"name": name, "label": name, "unit": "°C"} for name in ("r", "y", "fitted", "residual")
        ],
        "rows": [
            {
                "point": int(row[0]),
                "label": f"{row[0]:g} °C",
                "cells": [rounding.to_places(x, 3) for x in row],
            }
            for row in zip(*columns, strict=True)
        ],
        "figures": [{"name": "residual_sd", "label": "s", "text": "0.12"}],
        "note": "",
        "curves": [],
    }
    made = table(stage="as_left", fit=fit)
    for point in made["points"][:2]:
        point["budget"]["inputs"] |= {name: {"value": number} for name, number in coefficients.items()}
        point["result"] = evaluate(point["budget"])
    return json.loads(json.dumps(made))


def faults_after(path, value):
    holder = altered = fitted_table()
    *steps, last = [int(step) if step.isdigit() else step for step in path.split(".")]
    for step in steps:
        holder = holder[step]
    holder[last] = value(holder[last]) if callable(value) else value
    return recompute(content(altered)).faults


def test_a_sound_certificate_has_no_faults():
    found = recompute(content(fitted_table()))
    assert (found.faults, found.results, found.fits) == ([], 2, 1)


def test_a_fault_names_the_table_the_point_and_both_figures():
    assert faults_after("points.1.result.reported.U", "0.021") == [
        "Temperature, as left, 20 °C: U is reported as 0.021, but recomputes as 0.031."
    ]


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("points.0.result.reported.value", "0.131"),
        ("points.0.result.reported.k", "3"),
        *(
            (f"points.0.result.{key}", lambda x: x * (1 + 1e-7))
            for key in ("value", "U", "u_c", "k", "dof_eff")
        ),
        ("points.0.result.unit", "mK"),
        ("points.0.cells.0", "10.001"),
        ("points.0.cells.1", "10.131"),
        ("points.0.cells.2", "0.131"),
        ("points.0.cells.2", "-0.130"),
        ("points.0.cells.3", "0.030"),
        ("points.0.cells.4", "2.0"),
        ("headings.2.unit", "mK"),
        ("headings.3.unit", "mK"),
        ("points.0.readings.1.text", "10.13"),
        ("points.0.readings", lambda rows: [*rows, {"column": "x", "row": 4, "text": "10.5"}]),
        ("points.0.readings.1", lambda row: row | {"left_out_because": "A bubble"}),
        ("points.0.budget.inputs.r.value", 10.01),
        ("points.0.budget.inputs.a1.value", 1.0),
        ("fit.coefficients.a0", "1.1e-1"),
        ("fit.coefficients", lambda old: {"a0": old["a1"], "a1": old["a0"]}),
        ("fit.result.coefficients.1", 1.006),
        ("fit.result.fitted.0", 10.16),
        ("fit.result.residuals.0", 0.0),
        ("fit.document.y.0", 10.2),
        ("fit.rows.0.cells.2", "10.151"),
        ("fit.figures.0.text", "0.11"),
    ],
)
def test_an_altered_figure_is_found(path, value):
    assert faults_after(path, value)


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("points.0.budget", None),
        ("points.0.budget", {"model": 3}),
        ("points.0.result", {"reported": None}),
        ("points.0.result.value", float("nan")),
        ("points.0.cells", []),
        ("points.0.readings.0.text", "ten"),
        ("points.2.cells", ["1"]),
        ("headings", []),
        ("fit.document", {}),
        ("fit.result", {}),
        ("fit.coefficients", {}),
        ("fit.rows", []),
    ],
)
def test_odd_content_is_a_fault_and_no_crash(path, value):
    assert faults_after(path, value)


def test_what_changes_no_figure_is_no_fault():
    left_out = {"column": "x", "row": 4, "text": "99", "left_out_because": "A slip"}
    assert faults_after("points.0.readings", lambda rows: [*rows, left_out]) == []
    assert faults_after("points.0.result.U", lambda U: U * (1 + 1e-12)) == []
