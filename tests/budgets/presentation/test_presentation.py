"""The editor's fields, the mathematics, the histogram and the workbook."""

import io
import re
import subprocess

import openpyxl
import pytest
from scipy import stats

from budgets import engine
from budgets.editor import Draft
from budgets.library import examples
from budgets.presentation.histogram import first_order_density
from budgets.presentation.mathml import as_mathml
from budgets.presentation.workbook import budget_workbook
from tests.requirements import program

BUDGETS = {name: example for name, example in examples().items() if "budget" in example}


@pytest.mark.parametrize("name", BUDGETS)
def test_an_example_comes_through_the_editor_unchanged(name):
    document, expect = Draft.of("", BUDGETS[name]["budget"]).document(simulate=False), BUDGETS[name]["expect"]
    assert document["inputs"] == BUDGETS[name]["budget"]["inputs"]
    result = engine.evaluate(document)
    for key in expect.keys() & {"value", "u_c", "U"}:
        assert result[key] == pytest.approx(expect[key], rel=1e-6)


@pytest.mark.parametrize("typed", ["1,5 2,5", "1.5, 2.5", "1,5; 2,5", "1,5\r\n2,5\r\n", "1.5\t2.5,"])
def test_readings_are_parted_without_mistaking_a_decimal_comma(typed):
    draft = Draft.posted({"model": "y = x", "input.1.name": "x", "input.1.readings": typed})
    assert draft.document(simulate=False)["inputs"] == {"x": {"readings": [1.5, 2.5]}}


@pytest.mark.parametrize(
    ("formula", "shown"),
    [
        ("a - (b - c)", "a−(b−c)"),
        ("a * (b + c)", "a⋅(b+c)"),
        ("-(a + b)", "−(a+b)"),
        ("(a * b)^2", "[msup (a⋅b)2]"),
        ("(-a)^2", "[msup (−a)2]"),
        ("-a^2", "−[msup a2]"),
        ("a / (b + c) * d", "[mfrac a⋅db+c]"),
        ("sqrt(rho_w) + abs(x)", "[msqrt [msub ρw]]+|x|"),
        ("V20 * CO2", "[msub V20]⋅CO2"),
    ],
)
def test_mathematics_keeps_the_brackets_that_matter(formula, shown):
    html = re.sub(r"<(msup|msub|mfrac|msqrt)>", r"[\1 ", as_mathml(f"y = {formula}"))
    assert re.sub(r"<.*?>", "", re.sub(r"</(msup|msub|mfrac|msqrt)>", "]", html)) == f"y={shown}"


@pytest.mark.parametrize(("dof", "reference"), [(4.5, stats.t(4.5, 10, 2)), (None, stats.norm(10, 2))])
def test_the_first_order_curve_is_the_scaled_t(dof, reference):
    assert first_order_density({"value": 10, "u_c": 2, "dof_eff": dof}, 13) == pytest.approx(
        reference.pdf(13)
    )


def test_a_spreadsheet_program_recomputes_the_workbook(tmp_path):
    names = [
        "published/gum-h1-end-gauge",
        "published/gum-h2-resistance-readings",
        "published/jcgm101-93-mass",
    ]
    names += ["published/gum-h3-correction-at-30", "methods/sediment-volume-installed"]
    for number, name in enumerate(names):
        document = BUDGETS[name]["budget"]
        (tmp_path / f"{number}.xlsx").write_bytes(budget_workbook(name, document, engine.evaluate(document)))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = [
        program("soffice"),
        profile,
        "--headless",
        "--convert-to",
        "xlsx",
        "--outdir",
        tmp_path / "done",
    ]
    subprocess.run([*convert, *tmp_path.glob("*.xlsx")], check=True, capture_output=True, timeout=180)
    for number, name in enumerate(names):
        assert openpyxl.load_workbook(tmp_path / f"{number}.xlsx").active["B4"].value.startswith("=SQRT")
        sheet = openpyxl.load_workbook(tmp_path / "done" / f"{number}.xlsx", data_only=True).active
        expect = BUDGETS[name]["expect"]
        assert (sheet["B4"].value, sheet["B7"].value) == pytest.approx((expect["u_c"], expect["U"]), rel=1e-6)


def test_a_name_that_looks_like_a_formula_stays_text():
    component = {"name": "=1+1", "kind": "standard", "u": 1}
    document = {"model": "y = x", "inputs": {"x": {"value": 1, "components": [component]}}}
    sheet = openpyxl.load_workbook(
        io.BytesIO(budget_workbook("=2+2\x07", document, engine.evaluate(document)))
    ).active
    typed = [
        cell for row in sheet.iter_rows() for cell in row if str(cell.value).startswith(("=1+1", "=2+2"))
    ]
    assert [cell.data_type for cell in typed] == ["s", "s"]
