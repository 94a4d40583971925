"""The Digital Calibration Certificate: valid, with the certificate's figures, and read back by LabCal."""

from datetime import date
from pathlib import Path

import pytest
from django.utils import translation
from lxml import etree

from budgets.engine import evaluate
from budgets.engine.unit_table import SYMBOLS
from budgets.engine.units import parse_unit
from certificates.content import Content
from certificates.dcc import as_dcc
from certificates.dcc.units import dsi_unit
from certificates.verification.recomputation import dcc_matches, recompute
from instruments.readers.dcc import read_dcc
from instruments.readers.dsi import unit_text
from instruments.snapshot.schema import ReceiptCopy

SCHEMA = Path(__file__).parents[4] / "shared/files/dcc/schema/v3.3.0/dcc.xsd"
needs_schema = pytest.mark.skipif(not SCHEMA.exists(), reason="PTB's schema is not beside the checkout")
VERDICT = {
    "lower": None,
    "upper": "0.2",
    "outcome": "conditional_pass",
    "probability": "> 99",
    "ratio": "4.0",
}


def table(unit="°C", coverage=None, **changes):
    points = []
    for nominal in (10, 20):
        readings = [f"{nominal}.{digits}" for digits in ("11", "12", "16")]
        inputs = {
            "x": {"readings": list(map(float, readings)), "unit": unit, "components": [{"kind": "type_a"}]},
            "r": {"value": nominal, "unit": unit},
        }
        budget = {"model": ["E = x - r"], "unit": unit, "inputs": inputs, "coverage": coverage or {"k": 2}}
        result = evaluate(budget)
        points.append(
            {
                "id": nominal,
                "nominal": str(nominal),
                "budget": budget,
                "result": result,
                "cells": [f"{nominal}.000", f"{nominal}.130", *result["reported"].values()],
                "readings": [{"column": "x", "row": n, "text": text} for n, text in enumerate(readings, 1)],
                "indication": result["inputs"][0]["value"],
            }
        )
    labels = {"r": "Reference", "x": "Indication", "E": "Error", "U": "U", "k": "k"}
    return {
        "item": "t",
        "title": "Temperature",
        "model": ["E = x - r"],
        "setting": {"name": "nominal", "label": "Setting", "unit": unit},
        "headings": [
            {"name": n, "label": text, "unit": "" if n == "k" else unit} for n, text in labels.items()
        ],
        "points": [*points, {"id": 30, "nominal": "30", "skipped_because": "Not ordered"}],
        "calibrates": {"quantity": "temperature", "unit": unit},
    } | changes


def content(*tables, **changes):
    values = {
        "engine_version": "1",
        "lab": {"name": "Harbour Laboratory"},
        "customer": {"name": "Ocean Institute"},
        "instrument": {"id": 1, "kind": "thermometer", "serial": "T-1"},
        "method": {"id": 1, "key": "thermometer", "version": 1, "title": "By comparison"},
        "performed_on": "2024-06-03",
        "room": {"temperature": ["20.4", "20.6"]},
        "standards": [],
        "tables": list(tables) or [table()],
        "measured_by": ["The Technician"],
        "number": "2024-0002",
        "issued_on": "2024-06-04",
        "approved_by": "The Reviewer",
        "approved_at": "2024-06-04T10:00:00+02:00",
    }
    return Content.model_validate(values | changes)


def eventful():
    found, left = table(stage="as_found", conformity="fail"), table(stage="as_left", conformity="pass")
    found["points"][1]["conformity"] = VERDICT | {"outcome": "fail", "lower": "-0.2"}
    for point in left["points"][:2]:
        point["conformity"] = VERDICT
    return content(
        found,
        left,
        lab={"name": "港 Lab", "specimen": True},
        customer={"name": "<b>A & B</b>\x00\x0b\uffff", "address": " "},
        instrument={"id": 1, "kind": "thermometer", "serial": " T\x01 1 ", "model": " "},
        amendment={"replaces": "2024-0001", "reason": "A slip", "changes": ["The serial number"]},
        decision_rule={"rule": "ilac_g8", "text": "Four outcomes"},
        due_on="2025-06-03",
        site="On deck",
    )


def odd_contents():
    unprinted, skipped = table(), table()
    del unprinted["headings"][1:3], skipped["points"][:2]
    for point in unprinted["points"][:2]:
        del point["cells"][1:3]
    narrow = table(coverage={"probability": 0.5})
    return [eventful(), *map(content, [table("NTU"), table(""), unprinted, skipped, narrow])]


def texts(xml, name):
    return [each.text for each in etree.fromstring(xml).iter(f"{{*}}{name}")]


def assert_valid(xml):
    etree.XMLSchema(etree.parse(SCHEMA)).assertValid(etree.fromstring(xml))


def test_every_shipped_procedure_is_valid_recomputes_and_reads_back(demo_contents):
    for each in demo_contents:
        xml = as_dcc(each)
        assert recompute(each).faults == dcc_matches(each, xml) == []
        if each.method.key in ("thermometer", "conductivity-meter"):
            lines = [
                [line[key] for key in ("low", "deviation", "absolute", "k")] for line in read_dcc(xml).lines
            ]
            assert lines == [point.cells[-4:] for point in each.tables[-1].points if point.cells]
        if fit := each.tables[-1].fit:
            assert texts(xml, "charsXMLList") == list(fit.coefficients.values())
            assert dcc_matches(each, xml.replace(b"<dcc:charsXMLList>", b"<dcc:charsXMLList>1", 1))
        if SCHEMA.exists():
            assert_valid(xml)


@needs_schema
def test_odd_certificates_are_valid():
    for each in odd_contents():
        assert_valid(as_dcc(each))


def test_odd_certificates_match_their_own_file():
    for each in odd_contents():
        assert dcc_matches(each, as_dcc(each)) == []


def test_figures_are_the_printed_text_with_the_true_probability():
    xml = as_dcc(content())
    assert texts(xml, "valueXMLList")[-2:] == ["10.130 20.130", "0.130 0.130"]
    assert texts(xml, "valueExpandedMUXMLList") == ["0.031 0.031"]
    assert texts(xml, "coverageFactorXMLList") == ["2 2"]
    # With 2 degrees of freedom, ±2 holds 2/√6 = 0.81650 less a little.
    assert texts(xml, "coverageProbabilityXMLList") == ["0.8164 0.8164"]
    assert "Not measured: Not ordered" in texts(xml, "content")
    assert all(part.isdigit() for part in texts(xml, "release")[0].removeprefix("v").split("."))


def test_statements_and_users_text():
    xml = as_dcc(eventful())
    assert "<b>A & B</b>\ufffd\ufffd\ufffd" in texts(xml, "content")
    assert b"SPECIMEN" in xml
    assert b"SPECIMEN" not in as_dcc(content())
    assert texts(xml, "replacedUniqueIdentifier") == ["2024-0001"]
    assert texts(xml, "conformityXMLList") == ["fail", "conditionalPass conditionalPass"]
    with translation.override("de"):
        assert as_dcc(eventful()) == xml


def test_only_the_results_as_left_are_read_back():
    read = read_dcc(as_dcc(eventful()))
    assert (read.number, read.valid_until, len(read.lines)) == ("2024-0002", date(2025, 6, 3), 2)


def test_a_correction_and_a_labs_own_unit_are_read_back():
    calibrates = {"quantity": "turbidity", "unit": "NTU", "result": "correction"}
    read = read_dcc(as_dcc(content(table("NTU", calibrates=calibrates))))
    assert (read.sign, read.lines[0]["unit"], read.lines[0]["deviation"]) == ("correction", "NTU", "0.130")


def test_an_indication_that_is_not_printed_is_added():
    assert [line["low"] for line in read_dcc(as_dcc(odd_contents()[3])).lines] == ["10.130", "20.130"]


@pytest.mark.parametrize(
    ("unit", "written"),
    [
        ("mS/cm", r"\milli\siemens\centi\metre\tothe{-1}"),
        ("µS cm⁻¹", r"\micro\siemens\centi\metre\tothe{-1}"),
        ("kg/m³", r"\kilogram\metre\tothe{-3}"),
        ("W/(m·K)", r"\watt\metre\tothe{-1}\kelvin\tothe{-1}"),
        ("1/°C", r"\degreecelsius\tothe{-1}"),
        ("kWh", r"\kilo\watt\hour"),
        ("dbar", r"\deci\bar"),
        ("% rh", r"\percent"),
        ("PSU", r"\one"),
        ("", r"\one"),
        ("pH", "|pH"),
        ("°F", "|°F"),
        ("mg Cl / L", "|mg·Cl/L"),
        ("10^3 m", "|10^3·m"),
        ("10³ m", "|10³·m"),
        ("(m/s)^2", "|(m/s)^2"),
        ("m/(s/kg)", "|m/(s/kg)"),
    ],
)
def test_units(unit, written):
    assert dsi_unit(unit) == written


def test_no_unit_of_the_table_changes_its_size():
    for symbol in SYMBOLS:
        for unit in (symbol, f"m/{symbol}^2"):
            given, read = parse_unit(unit), parse_unit(unit_text(dsi_unit(unit)))
            assert (read.factor, read.dimension) == (given.factor, given.dimension), unit


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("0.130 0.130", "0.130 0.131"),
        ("10.130 20.130", "10.130"),
        ("0.031 0.031", "0.021 0.031"),
        (">2 2<", ">2 3<"),
        ("0.8164 0.8164", "0.95 0.95"),
        (">10 20<", ">10 25<"),
        ("20.4 20.6", "20.4 20.7"),
        (r"\degreecelsius", r"\kelvin"),
        ("basic_measurementError", "labcal_correction"),
        ("basic_measuredValue", "basic_referenceValue"),
        ("beforeAdjustment", "afterAdjustment"),
        (">fail<", ">pass<"),
        (">-0.2<", ">-0.3<"),
        (">2024-0002<", ">2024-0003<"),
        (">2024-0001<", ">2024-0003<"),
        ("2025-06-03", "2026-06-03"),
        (">30 °C<", ">35 °C<"),
        ("</dcc:results>", ""),
    ],
)
def test_an_altered_file_is_found(old, new):
    xml = as_dcc(eventful()).decode()
    assert old in xml
    assert dcc_matches(eventful(), xml.replace(old, new, 1).encode())


def test_other_wording_and_layout_still_match():
    xml = as_dcc(eventful()).replace(b">Indication<", b">Anzeige<").replace(b"\n  ", b"\n")
    assert dcc_matches(eventful(), xml) == []


@needs_schema
def test_a_receipt_is_valid():
    receipt = ReceiptCopy(received_on="2026-02-27", order_number="PO-7", condition="Scratched")
    assert_valid(as_dcc(next(iter(odd_contents())).model_copy(update={"receipt": receipt})))
