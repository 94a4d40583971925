"""Equations, names, punctuation and page breaks, as a metrologist expects to read them."""

import pytest
from django.utils import translation

from budgets.engine import evaluate
from certificates.pdf.layout.text import Text
from certificates.pdf.notation import equation
from certificates.uncertainty_report import sources
from certificates.wording.coverage import coverage_statement
from instruments.snapshot.schema import instrument_name
from labcal.core.charts import qualified
from tests.certificates.pdf.test_pdf import content, pages, point, table, text

NOISE = {"name": "noise", "kind": "standard", "u": 0.1}


@pytest.mark.parametrize(
    ("formula", "printed"),
    [
        ("x = log(R) + log10(R)", "x = ln(R) + lg(R)"),
        ("F = sqrt(1 + t)", "F = √(1 + t)"),
        ("C = F^2 + F ** 13 * F^-1", "C = F² + F¹³ · F⁻¹"),
        ("y = x^2.5 + x^25.0 + x^2e1 + x^n", "y = x^2.5 + x^25.0 + x^2e1 + x^n"),
        ("y = x^2^3", "y = x^2³"),
    ],
)
def test_an_equation_is_set_as_mathematics(formula, printed):
    assert "".join(span.text for span in equation(formula)) == printed
    assert printed in text(content(tables=[table(model=[formula])]))


def test_the_model_explains_the_inputs_that_head_no_column():
    symbols = [
        {"name": name, "label": label, "text": value, "unit": unit}
        for name, label, value, unit in [
            ("C", "Meter reading", "", ""),
            ("g", "Coefficients", "", ""),
            ("p", "Sea pressure", "-0.5", "dbar"),
            ("h", "Coefficients", "", ""),
            ("n", "", "2", ""),
            ("z", "", "", ""),
        ]
    ]
    printed = text(content(tables=[table(symbols=symbols)]))
    assert "ref g, h: Coefficients; p = −0.5 dbar: Sea pressure; n = 2 Standards" in printed


def test_a_budget_names_its_inputs_by_the_symbols_of_the_model():
    result = evaluate({"model": "E = rho", "inputs": {"rho": {"value": 1, "components": [NOISE]}}})
    points = [point("20", "1", "1", "1.00", "0.20", "2", result=result)]
    assert "ρ: noise" in text(content(annex=True, tables=[table(points=points)]))


@pytest.mark.parametrize("lines", range(0, 15, 2))
def test_a_short_table_stays_on_one_page(lines):
    method = {"id": 1, "key": "m", "version": 1, "title": "M", "description": "line\n" * lines}
    points = [point(str(nominal), "49.632", "49.796", "0.165", "0.057", "2") for nominal in range(7)]
    certificate = content(method=method, standards=[], tables=[table(points=points)])
    assert max(page.count("49.632") for page in pages(certificate)) == 7


@pytest.mark.parametrize(
    ("kind", "name"),
    [
        ("pH meter", "pH meter M"),
        ("pH计", "pH计 M"),
        ("зонд-CTD", "Зонд-CTD M"),
        ("bath", "Bath M"),
        ("", "M"),
    ],
)
def test_a_kind_takes_a_capital_unless_it_begins_with_a_symbol(kind, name):
    assert instrument_name(kind, "", "M") == name


def test_the_number_sign_stays_with_its_number():
    assert Text("№ 0310").narrowest == Text("№ 0310").widest


def test_chinese_gets_its_own_punctuation():
    few = {**NOISE, "dof": 3}
    result = evaluate({"model": "E = x", "inputs": {"x": {"value": 1, "components": [few]}}})
    other = table(title="B", points=[point("20", result=result)])
    tables = content(tables=[table(title="A"), other, table(title="C")]).tables
    with translation.override("zh-hans"):
        assert [line.split("：")[0] for line in coverage_statement(tables).splitlines()[1:]] == ["A；C", "B"]
        assert qualified("示值误差", "kg/m³") == "示值误差（kg/m³）"
    assert (qualified("Error", "kg/m³"), qualified("Error", "")) == ("Error, kg/m³", "Error")


def test_the_report_names_a_group_only_to_tell_it_from_another():
    first, second = ({**NOISE, "larger_of": label} for label in ("monitor", "balance"))
    assert sources.data(first, {"components": [first, first]}).endswith("only the largest counts")
    assert "“monitor”" in sources.data(first, {"components": [first, second]})


def test_pooled_series_have_a_line_each():
    pooled = {"kind": "type_a", "series": [[1.1, 1.2], [2.1, 2.3]]}
    assert sources.data(pooled, {"unit": "g"}).replace("\xa0", " ") == "1.1, 1.2 g\n2.1, 2.3 g; pooled"
