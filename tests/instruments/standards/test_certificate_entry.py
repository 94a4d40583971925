import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from instruments.equipment.services import save_instrument
from tests.instruments.readers.test_dcc_reader import SAMPLES, THERMOMETER, sample
from tests.lab import CONDUCTIVITY_RANGE, THERMOMETER_LINE, table, text_of

HEAD = {"issuer": "Institute", "number": "N-77", "valid_from": "2024-01-10", "valid_until": "2025-01-10"}
LINE = {**THERMOMETER_LINE, "kind": "expanded", "sum": "added"}
SCAN = b"%PDF-1.7 a scan"


@pytest.fixture
def standard(technician):
    ranges = [CONDUCTIVITY_RANGE, {"quantity": "relative humidity", "unit": "%RH"}]
    values = {"kind": "probe", "serial": "T900"}
    return save_instrument(actor=technician, values=values, ranges=ranges, is_standard=True)


@pytest.fixture
def post(pages, standard):
    client = pages("technician")
    return lambda data: client.post(f"/standards/{standard.pk}/certificates/add/", data)


def as_shown(page):
    """What the browser would send back."""
    rows = [{field.name: field.value() or "" for field in row} for row in page.context["formset"]]
    head = {field.name: field.value() or "" for field in page.context["form"]}
    return head | table("lines", *rows) | {"file": page.context["file"].pk}


@pytest.mark.parametrize(
    ("head", "change", "why"),
    [
        ({}, {"quantity": "Conductivity", "unit": "kg"}, "the standard measures Conductivity in mS/cm"),
        ({}, {"quantity": "uniformity", "unit": "Pa"}, "the procedures take uniformity in °C"),
        ({}, {"low": "30", "high": "50"}, "This overlaps line 1"),
        ({}, {"part": "drift", "absolute": "-0.01"}, "This cannot be negative"),
        ({"valid_until": "2023-01-01"}, {"part": "drift"}, "The validity ends before it begins"),
        ({"dcc": b"<invoice/>"}, {}, "XML of another kind"),
        ({"dcc": b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}, {}, "DOCTYPE or entities"),
        ({"scan": b"<html>"}, {}, "not a PDF, PNG or JPEG"),
    ],
)
def test_bad_input_is_refused_by_name_and_what_was_typed_stays(post, standard, procedures, head, change, why):
    head = {k: SimpleUploadedFile("file", v) if isinstance(v, bytes) else v for k, v in head.items()}
    shown = text_of(post(HEAD | head | table("lines", LINE, LINE | change)))
    assert why in shown
    assert all(f'value="{text}"' in shown for text in ["N-77", "2024-01-10", "0.010", *change.values()])
    assert not standard.certificates.exists()


def test_another_unit_of_the_same_dimension_is_taken(post, procedures):
    line = LINE | {"quantity": "conductivity", "unit": "S/m"}
    assert post(HEAD | table("lines", line)).status_code == 302


def test_the_scan_survives_a_refused_save_and_a_correction(post, pages, standard):
    refused = post(HEAD | table("lines", LINE | {"k": ""}) | {"scan": SimpleUploadedFile("scan.pdf", SCAN)})
    assert "<iframe" in text_of(refused)
    address = post(as_shown(refused) | {"lines-0-k": "2"}).url
    assert pages("technician").post(f"{address}edit/", HEAD | table("lines", LINE)).status_code == 302
    assert standard.certificates.get().file.read() == SCAN
    assert "<iframe" in text_of(pages("reader").get(address))


def test_a_dcc_fills_the_form_and_is_saved_only_when_confirmed(post, standard):
    page = post(HEAD | table("lines", LINE) | {"dcc": SimpleUploadedFile("k17.xml", THERMOMETER)})
    assert not standard.certificates.exists()
    assert "serial number" not in text_of(page)
    assert "fill in “Valid until”" in text_of(post(as_shown(page)))
    post(as_shown(page) | {"valid_until": "2025-01-10"})
    saved = standard.certificates.get()
    assert (saved.number, saved.file.read()) == ("K-17", THERMOMETER)
    assert [(line.low, line.correction) for line in saved.printed_lines()] == [(0.02, -0.02), (19.97, 0.03)]


@pytest.mark.parametrize(
    ("name", "first"),
    [
        ("dcc_gp_humidity_v1.0.xml", "relative humidity 19.7 %RH: U = 0.6 %RH, k = 2"),
        ("temperature_3.3.0.xml", "temperature 33.17 °C: U = 0.061 K, k = 2"),
    ],
)
def test_a_sample_for_another_serial_number_warns_and_can_be_saved(post, standard, procedures, name, first):
    sample(name)
    page = post({"dcc": SimpleUploadedFile(name, (SAMPLES / name).read_bytes())})
    assert "but this standard’s is T900" in text_of(page)
    post(as_shown(page))
    assert str(standard.certificates.get().lines.first()) == first
