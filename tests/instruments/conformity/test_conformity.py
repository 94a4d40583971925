"""The worked example's error is about 0.16 mS/cm, at an indication of 49.796 33 mS/cm."""

from types import SimpleNamespace

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from budgets import engine
from instruments import conformity
from instruments.conformity.services import set_conformity
from instruments.conformity.statement import carried_over
from instruments.sessions.copying import calibrate_again
from instruments.snapshot.charts import error_chart
from instruments.snapshot.schema import CalibratesCopy, Heading, PointCopy, TableCopy
from labcal.core import audit
from tests import lab as work

PATH = "conformity.items.conductivity"


def statement(rule="simple", **limits):
    return {"rule": rule, "items": {"conductivity": limits}}


def verdict(asked, shown, reference, u=0.05, **budget):
    """Of an error in V, with U = 2u."""
    uncertain = {"value": reference, "unit": "V", "components": [{"name": "r", "kind": "standard", "u": u}]}
    inputs = {"x": {"value": shown, "unit": "V"}, "r": uncertain}
    document = {"model": "e = x - r", "unit": "V", "inputs": inputs, "coverage": {"k": 2}, **budget}
    point = PointCopy(id=1, nominal="1", budget=document, result=engine.evaluate(document), indication=shown)
    table = TableCopy(
        item="conductivity",
        title="",
        model=[],
        setting=Heading(name="nominal", label=""),
        headings=[Heading(name="U", label="U", unit="V"), Heading(name="k", label="k")],
        points=[point],
        calibrates=CalibratesCopy(quantity="voltage", unit="V"),
    )
    return conformity.judged(SimpleNamespace(conformity=asked), table).points[0].conformity


def test_an_error_on_its_limit_passes_and_one_just_beyond_fails():
    asked = statement(lower="-0.3", upper="0.3")
    on = verdict(asked, 10.3, 10.0)
    assert (on.outcome, on.probability, on.ratio) == ("pass", "50.0", "3.0")
    assert verdict(asked, 10.300000001, 10.0).outcome == "fail"


def test_a_percentage_is_of_the_indications_size():
    asked = statement(lower="-0.1", lower_percent="-0.7", upper="0.1", upper_percent="0.7")
    on = verdict(asked, -10.1, -10.2707)
    assert (on.lower, on.upper, on.outcome) == ("-0.1707", "0.1707", "pass")
    assert verdict(asked, -10.1, -10.270700001).outcome == "fail"


def test_the_cmc_widens_the_guard_band_and_the_distribution():
    asked = {**statement("guard_band", upper="0.3"), "factor": "1"}
    assert verdict(asked, 10.2, 10.0).outcome == "pass"
    raised = verdict(asked, 10.2, 10.0, cmc=0.2)
    assert (raised.outcome, raised.probability, raised.ratio) == ("fail", "84.1", "")  # Φ(1)


def test_without_a_statement_a_table_is_left_alone(measured):
    table = work.sheet(measured).tables[0]
    assert conformity.judged(measured, table) is table
    assert conformity.rule_of(measured) is None


def test_a_limit_that_the_instrument_lacks_is_a_finding(technician, measured):
    set_conformity(actor=technician, session=measured, statement=statement(instrument=True))
    tables = work.sheet(measured).tables
    assert tables[0].conformity is None
    [finding] = conformity.findings(measured, tables)
    assert "no error limit" in finding


@pytest.mark.parametrize(
    ("given", "field"),
    [
        ([], "conformity"),
        (statement("strict", upper="1"), "conformity.rule"),
        (statement(), "conformity.items"),
        ({"rule": "simple", "items": {"other": {"upper": "1"}}}, "conformity.items"),
        ({**statement("ilac_g8", upper="1"), "factor": 0}, "conformity.factor"),
        (statement(uper="1"), PATH),
        (statement(upper="nan"), f"{PATH}.upper"),
        (statement(lower="0.2", upper="0.2"), f"{PATH}.lower"),
        (statement(lower="-0.2", lower_percent="1"), f"{PATH}.lower_percent"),
        (statement(instrument=True, upper="1"), f"{PATH}.instrument"),
    ],
)
def test_a_fault_is_refused_beside_its_field(technician, session, given, field):
    with pytest.raises(ValidationError) as refusal:
        set_conformity(actor=technician, session=session, statement=given)
    assert list(refusal.value.message_dict) == [field]


def test_the_page_names_limits_that_show_and_freeze(pages, technician, measured):
    client, url = pages("technician"), reverse("session-conformity-edit", args=[measured.pk])
    assert "Choose the rule" in work.text_of(client.post(url, {f"{PATH}.upper": "0,17"}))
    typed = {"conformity.rule": "ilac_g8", "conformity.factor": "1.5", f"{PATH}.upper": "0,17"}
    page = work.text_of(client.post(url, typed, follow=True))
    assert "Conditional pass" in page
    assert "w = 1.5 × U" in page
    assert any(entry.after.get("conductivity limit, upper") == "0.17" for entry in audit.history(measured))
    assert error_chart(work.sheet(measured).tables[0]).series[1].points == [(20, 0.17)]

    work.submit(technician, measured)
    page = work.text_of(client.get(measured.get_absolute_url()))
    assert "Conditional pass" in page
    assert "w = 1.5 × U" in page
    assert "cannot be changed" in work.text_of(client.post(url, typed))
    assert pages("reader").post(url, typed).status_code == 403


def test_the_api_writes_reads_and_clears_a_statement(api, measured):
    client, url = api("technician"), f"/api/v1/sessions/{measured.pk}/"
    answer = client.patch(url, {"conformity": statement(upper=0.1)}).json()
    assert answer["conformity"] == statement(upper="0.1")
    assert answer["outcomes"] == [{"item": "conductivity", "stage": "", "outcome": "fail"}]
    refused = client.patch(url, {"remarks": "Lost", "conformity": statement(upper="x")})
    assert list(refused.json()["errors"]) == [f"{PATH}.upper"]
    assert client.get(url).json()["remarks"] == ""
    assert client.patch(url, {"conformity": {}}).json()["decision_rule"] is None


def test_calibrating_again_keeps_the_statement_unless_the_unit_changed(technician, session):
    session = set_conformity(actor=technician, session=session, statement=statement(upper="0.2"))
    assert calibrate_again(actor=technician, like=session).conformity == statement(upper="0.2")
    old = session.procedure.file
    new = old.model_copy(update={"items": [old.items[0].model_copy(update={"unit": "S/m"})]})
    assert carried_over(session.conformity, old, new) == {}
