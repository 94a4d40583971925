import json
from datetime import date
from importlib.resources import files
from xml.etree import ElementTree

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.urls import reverse

from instruments.coefficients import fleet
from instruments.coefficients.history import channels
from instruments.coefficients.services import save_coefficients
from labcal.core import audit
from tests import lab as work

HISTORY = json.loads(files("budgets").joinpath("examples/ctd/history-sbe16plusv2-50003.json").read_text())
SHEET = json.loads(
    files("budgets").joinpath("examples/fits/seabird-sbe16plusv2-50003-2019-01-23.json").read_text()
)
CELL = {"g": "-9.776009e-001", "h": "1.367521e-001", "i": "-2.643593e-004", "j": "3.768382e-005"}
SBE3 = {
    "g": "4.14744994e-003",
    "h": "6.27912742e-004",
    "i": "2.1e-5",
    "j": "0.00000216939416",
    "f0": "1000.0",
}
THERMISTOR = {"a0": "1.279318e-003", "a1": "2.674591e-004", "a2": "-3.443515e-007", "a3": "1.514413e-007"}


@pytest.fixture
def ctd(technician, customer):
    return work.make_instrument(technician, customer, "CTD", "50003")


@pytest.fixture
def record(technician, ctd):
    def save(values=CELL, day="2019-01-23", instrument=ctd, actor=technician, **more):
        fields = {"channel": "conductivity", "form": "sbe16", "day": day, "values": values, **more}
        return save_coefficients(actor=actor, instrument=instrument, values=fields)

    return save


@pytest.fixture
def history(record):
    sheets = HISTORY["coefficients"]
    rows = {"2019-01-23": SHEET["fit"]}
    return {
        day: record({name: sheets[day][name] for name in "ghij"}, day, rows=rows.get(day)) for day in sheets
    }


def cell_of(instrument):
    return channels(instrument.coefficient_sets.all())[0]


def fetch(client, coefficients, ending):
    address = reverse(f"instrument-coefficients-{ending}", args=[coefficients.instrument_id])
    return client.get(address, {"set": coefficients.pk}).content


def test_numbers_are_kept_as_typed_and_logged(record, ctd):
    saved = record(CELL | {"CTcor": "3,25e-6"})
    assert saved.values == CELL | {"ctcor": "0.00000325", "cpcor": "-9.57e-008"}
    assert "g = -9.776009e-001" in audit.history(ctd)[0].after["values"]


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"values": CELL | {"g": "nan"}}, "values"),
        ({"values": CELL | {"G": "1"}}, "values"),
        ({"values": CELL | {"ctcorr": "1"}}, "values"),
        ({"values": {"g": "1"}}, "values"),
        ({"form": "sbe37"}, "values"),
        ({"day": "2999-01-01"}, "day"),
        ({"rows": {"t": [1]}}, "rows"),
        ({"rows": {"t": ["nan"], "frequency_hz": [1], "conductivity": [1]}}, "rows"),
    ],
)
def test_a_faulty_set_is_refused(record, change, field):
    with pytest.raises(ValidationError) as refusal:
        record(**change)
    assert list(refusal.value.message_dict) == [field]


def test_a_reader_cannot_record(record, reader):
    with pytest.raises(PermissionDenied):
        record(actor=reader)


def test_a_set_of_the_same_day_supersedes_and_keeps_the_repair(record, ctd):
    record(CELL | {"g": "-9.7"}, starts_history=True)
    corrected = record()
    assert [step.coefficients for step in cell_of(ctd).steps] == [corrected]
    assert corrected.starts_history


def test_the_example_shows_its_postslope_and_its_jump_can_be_marked(history, ctd, pages):
    client = pages("technician")
    steps = {str(step.coefficients.day): step for step in cell_of(ctd).steps}
    assert steps["2019-01-23"].figures["postslope"] == "1.00052"
    assert [step.coefficients.day for step in cell_of(ctd).jumps] == [date(2021, 6, 17)]
    assert "The jump on 2021-06-17" in work.text_of(client.get(ctd.get_absolute_url()))
    address = f"{reverse('instrument-repair-edit', args=[ctd.pk])}?set={history['2021-06-17'].pk}"
    assert "The jump on" not in work.text_of(client.post(address, {"starts_history": "on"}, follow=True))
    assert [len(series.points) for series in cell_of(ctd).chart.series] == [6, 2]
    assert cell_of(ctd).steps[1].rate is None


def test_another_form_or_senseless_coefficients_give_no_rate(record, ctd, pages):
    record(form="sbe4", day="2018-01-01")
    record()
    record(dict.fromkeys("ghij", "0"), "2020-01-01")
    assert [step.rate for step in cell_of(ctd).steps] == [None] * 3
    assert pages("reader").get(ctd.get_absolute_url()).status_code == 200


def test_a_sheet_is_pasted(ctd, pages):
    client, address = pages("technician"), reverse("instrument-coefficients-add", args=[ctd.pk])
    sheet = "g = -9.776009e-001  CPcor = -9.5700e-008 (nominal)\nh=1.367521e-001\n\ni = -2.643593e-004\nj = "
    form = {"channel": "conductivity", "form": "sbe16", "day": "2019-01-23"}
    assert "name = value" in work.text_of(client.post(address, form | {"values": sheet + "3.768382 e-005"}))
    form["values"] = sheet + "3.768382e-005"
    assert "choose one of" in work.text_of(client.post(address, form | {"form": "sbe3"}))
    assert client.post(address, form).status_code == 302
    assert ctd.coefficient_sets.get().values == CELL | {"cpcor": "-9.5700e-008", "ctcor": "3.25e-006"}


def test_cal_files(record, pages):
    client = pages("reader")
    assert fetch(client, record(), "cal").decode().split("\r\n") == [
        *("INSTRUMENT_TYPE=SEACATPLUS", "SERIALNO=50003", "CCALDATE=23-Jan-19", "CG=-9.776009e-001"),
        *("CH= 1.367521e-001", "CI=-2.643593e-004", "CJ= 3.768382e-005", "CTCOR= 3.250000e-006"),
        *("CPCOR=-9.570000e-008", ""),
    ]
    sbe4 = record(CELL | {"g": "-10.123456789012345"}, form="sbe4")
    assert b"CG=-1.0123456789012345e+001\r\n" in fetch(client, sbe4, "cal")
    sbe3 = record(SBE3, channel="temperature", form="sbe3")
    assert fetch(client, sbe3, "cal").endswith(b"TJ= 2.16939416e-006\r\nTF0=1000.0\r\n")
    assert b"TA2=-3.443515e-007" in fetch(client, record(THERMISTOR, channel="temperature"), "cal")


def test_xml_files(record, pages):
    client = pages("reader")

    def read(coefficients, *paths):
        root = ElementTree.fromstring(fetch(client, coefficients, "xml"))
        return [root.get("SensorID"), *map(root.findtext, paths)]

    paths = ["ConductivityType", "*[@equation='1']/G", "*[@equation='1']/WBOTC"]
    assert read(record(form="sbe4"), *paths) == ["3", "0", CELL["g"], "0.00000000e+000"]
    assert read(record(CELL | {"wbotc": "2e-7"}, form="sbe37"), *paths) == [
        "3",
        "1",
        CELL["g"],
        "2.000000e-007",
    ]
    assert read(record(SBE3, channel="temperature", form="sbe3"), "G", "F0") == ["55", SBE3["g"], "1000.0"]
    assert read(record(THERMISTOR, channel="temperature"), "A3") == ["58", THERMISTOR["a3"]]


def test_a_serial_stays_text(record, technician, customer, pages):
    odd = record(instrument=work.make_instrument(technician, customer, "CTD", "<&>\nCG=1"))
    client = pages("reader")
    assert b"SERIALNO=<&> CG=1\r\n" in fetch(client, odd, "cal")
    assert ElementTree.fromstring(fetch(client, odd, "xml")).findtext("SerialNumber") == "<&> CG=1"


def test_the_fleet_counts_each_cell_once_and_sets_jumps_apart(record, technician, customer, pages):
    # A lower g reads lower by as much: 48, 96 and 144 ×10⁻⁴ S/m in 48 months are 1, 2 and 3 a month.
    for serial, g in enumerate(["-0.9824009", "-0.9872009", "-0.9920009"]):
        instrument = work.make_instrument(technician, customer, "CTD", str(serial))
        record(day="2016-01-01", instrument=instrument)
        record(CELL | {"g": g}, "2020-01-01", instrument)
    record(CELL | {"h": "0.15"}, "2021-01-01", instrument)
    page = pages("reader").get(reverse("instrument-fleet"))
    assert page.context["spread"] == fleet.Spread(3, pytest.approx(2e-4, 2e-3), pytest.approx(1e-4, 2e-3))
    assert "nobody has marked" in work.text_of(page)


def test_the_api_records_and_lists_sets(ctd, api):
    address = f"/api/v1/instruments/{ctd.pk}/"
    body = {"channel": "temperature", "form": "sbe16", "day": "2019-01-23", "values": THERMISTOR}
    assert api("reader").post(f"{address}coefficients/", body).status_code == 403
    client = api("technician")
    assert client.post(f"{address}coefficients/", body | {"values": {"a0": "x"}}).status_code in (400, 422)
    assert client.post(f"{address}coefficients/", body).status_code == 201
    assert [each["values"] for each in client.get(address).json()["coefficients"]] == [THERMISTOR]
