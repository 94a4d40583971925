"""The figures expected of PTB's samples were read from the files themselves."""

from datetime import date
from pathlib import Path

import pytest

from budgets.engine import Refusal
from instruments.readers.dcc import LARGEST_DCC, read_dcc
from instruments.readers.dsi import unit_text

SAMPLES = Path(__file__).parents[4] / "shared/files/dcc/examples"
OLD_U = """<s:expandedUncXMLList><s:uncertaintyXMLList>{}</s:uncertaintyXMLList>
<s:coverageFactorXMLList>2</s:coverageFactorXMLList></s:expandedUncXMLList>"""
NEW_U = """<s:measurementUncertaintyUnivariateXMLList><s:expandedMUXMLList>
<s:valueExpandedMUXMLList>{}</s:valueExpandedMUXMLList><s:coverageFactorXMLList>2.1</s:coverageFactorXMLList>
</s:expandedMUXMLList></s:measurementUncertaintyUnivariateXMLList>"""


def sample(name):
    if not (SAMPLES / name).exists():
        pytest.skip("PTB's samples are not beside the checkout")
    return read_dcc((SAMPLES / name).read_bytes())


def column(kind, values, unit=r"\degreecelsius", more=""):
    return f"""<quantity refType="basic_{kind}"><s:realListXMLList><s:valueXMLList>{values}</s:valueXMLList>
    <s:unitXMLList>{unit}</s:unitXMLList>{more}</s:realListXMLList></quantity>"""


def result(*columns, status=""):
    return f"""<measurementResult>
    <influenceConditions><influenceCondition><status>{status}</status></influenceCondition></influenceConditions>
    <results><result><data><list>{"".join(columns)}</list></data></result></results></measurementResult>"""


def document(*results, version="3.3.0"):
    return f"""<digitalCalibrationCertificate xmlns="https://ptb.de/dcc" xmlns:s="https://ptb.de/si"
    schemaVersion="{version}"><administrativeData><coreData><uniqueIdentifier>K-17</uniqueIdentifier>
    <endPerformanceDate>2024-01-10</endPerformanceDate></coreData><items><item><identifications>
    <identification><issuer>manufacturer</issuer><value>T 900</value></identification></identifications>
    </item></items><calibrationLaboratory><contact><name><content>Quay Metrology</content></name></contact>
    </calibrationLaboratory></administrativeData><measurementResults>{"".join(results)}</measurementResults>
    </digitalCalibrationCertificate>""".encode()


AT = column("measuredValue", "0.02 19.97")
ERRORS = column("measurementError", "0.02 -0.03", more=NEW_U.format("0.010 0.012"))
THERMOMETER = document(result(AT, ERRORS))


def figures(dcc):
    return [(line["low"], line["deviation"], line.get("absolute")) for line in dcc.lines]


def noted(dcc, words):
    return words in " ".join(dcc.notes)


@pytest.mark.parametrize(
    "name",
    [
        "temperature_3.3.0.xml",
        "dcc_gp_temperature_typical_v12.xml",
        "dcc_gp_temperature_typical_adjustment_v12.xml",
    ],
)
def test_the_temperature_samples_hold_at_their_indications_in_celsius(name):
    dcc = sample(name)
    assert [line["low"] for line in dcc.lines] == ["33.17", "100.06", "175.21", "250.16", "319.92"]
    assert [line["deviation"] for line in dcc.lines] == ["0.072", "0.089", "0.107", "-0.009", "-0.084"]
    rest = {tuple(x[key] for key in ("quantity", "unit", "figure_unit", "absolute", "k")) for x in dcc.lines}
    assert rest == {("temperature", "°C", "K", "0.061", "2")}
    assert (dcc.sign, dcc.valid_from, dcc.valid_until) == ("error", date(1957, 8, 13), date(1959, 10, 22))
    assert noted(dcc, "after adjustment") == ("adjustment" in name)
    assert not noted(dcc, "Check the sign")


def test_the_humidity_sample_has_its_uncertainty_in_per_cent_and_one_line_for_its_repeated_point():
    dcc = sample("dcc_gp_humidity_v1.0.xml")
    assert figures(dcc) == [
        ("19.7", "-0.35", "0.6"),
        ("49.9", "-0.1", "0.8"),
        ("80.3", "0.3", "1.0"),
        ("91.2", "1.1", "1.1"),
        ("81.3", "1.2", "1.0"),
        ("50.6", "0.6", "0.8"),
    ]
    assert {(x["quantity"], x["unit"], x["figure_unit"]) for x in dcc.lines} == {
        ("relative humidity", "%", "")
    }
    assert noted(dcc, "-0.4, -0.3")
    assert noted(dcc, "hysteresis")


def test_the_newer_uncertainty_is_read():
    dcc = read_dcc(THERMOMETER)
    assert figures(dcc) == [("0.02", "0.02", "0.010"), ("19.97", "-0.03", "0.012")]
    assert (dcc.issuer, dcc.number, dcc.lines[0]["k"]) == ("Quay Metrology", "K-17", "2.1")
    assert dcc.names_serial("t900")
    assert not dcc.names_serial("900")


def test_single_values_make_one_table():
    single = result(column("measuredValue", "5"), column("correction", "0.1", more=OLD_U.format("0.2")))
    dcc = read_dcc(
        document(single.replace("realListXMLList", "real").replace("XMLList", ""), version="3.0.0")
    )
    assert (dcc.sign, figures(dcc)) == ("correction", [("5", "0.1", "0.2")])


def test_corrections_beside_errors_change_sign_and_quantities_stay_apart():
    unit = r"\hecto\pascal"
    pressure = result(column("measuredValue", "900 1000", unit), column("correction", "0.4 -0.1", unit))
    dcc = read_dcc(document(result(AT, ERRORS), pressure, result(AT, ERRORS)))
    assert [line["quantity"] for line in dcc.lines[::2]] == ["temperature", "pressure", "temperature 2"]
    assert (dcc.sign, figures(dcc)[2:4]) == ("error", [("900", "-0.4", None), ("1000", "0.1", None)])
    assert noted(dcc, "No uncertainty")


def test_results_before_adjustment_are_left_out():
    before = result(AT, column("measurementError", "1 1"), status="beforeAdjustment")
    dcc = read_dcc(document(before, result(AT, ERRORS, status="afterAdjustment")))
    assert figures(dcc) == figures(read_dcc(THERMOMETER))
    assert noted(dcc, "after adjustment")


def test_what_is_not_printed_is_worked_out_and_a_contradiction_is_pointed_out():
    reference = column("referenceValue", "0.00 20.00")
    for columns in ([reference, ERRORS], [reference, AT]):
        found = figures(read_dcc(document(result(*columns))))
        assert [row[:2] for row in found] == [("0.02", "0.02"), ("19.97", "-0.03")]
    turned = column("measurementError", "-0.02 0.03")
    assert noted(read_dcc(document(result(reference, AT, turned))), "Check the sign and size at 19.97 °C")


@pytest.mark.parametrize(
    ("written", "text"),
    [
        (r"\siemens\metre\tothe{-1}", "S/m"),
        (r"\milli\siemens\per\centi\metre", "mS/cm"),
        (r"\kilogram\metre\tothe{-1}\second\tothe{-2}", "kg/(m·s²)"),
        (r"\second\tothe{-1}", "s⁻¹"),
        (r"\degreeCelsius", "°C"),
        (r"\one", ""),
    ],
)
def test_units_are_written_as_labcal_writes_them(written, text):
    assert unit_text(written) == text


REFUSED = {
    "DOCTYPE or entities": b'<!DOCTYPE a [<!ENTITY b "c">]>' + THERMOMETER,
    "declares a DOCTYPE": "<!DOCTYPE a><a/>".encode("utf-16"),
    "another kind, “invoice”": b"<invoice/>",
    "not XML": b"%PDF-1.7",
    "too large": b" " * (LARGEST_DCC + 1),
    "version “2.4.0”": document(result(AT, ERRORS), version="2.4.0"),
    "unequal length: 3, 2": document(result(column("measuredValue", "1 2 3"), ERRORS)),
    "2 values, but 3": THERMOMETER.replace(b"0.010 0.012", b"1 2 3"),
    "negative uncertainty": THERMOMETER.replace(b"0.012", b"-0.012"),
    "not a finite number": THERMOMETER.replace(b"19.97", b"NaN"),
    "banana": THERMOMETER.replace(b"degreecelsius", b"banana"),
    "Cannot convert": document(result(AT, column("measurementError", "1 2", r"\metre"))),
    "no results from after": document(result(AT, ERRORS, status="beforeAdjustment")),
    "no table of indications": document(result(column("nominalValue", "0 20"), AT, ERRORS)),
}


@pytest.mark.parametrize("why", REFUSED)
def test_a_faulty_file_is_refused_by_name(why):
    with pytest.raises(Refusal, match=why):
        read_dcc(REFUSED[why])
