"""Nothing that a user typed or uploaded can run: not in a spreadsheet, and not in a browser."""

import csv
import io
import re
from xml.etree import ElementTree

import openpyxl
import pytest
from django.conf import settings

from instruments.coefficients.files import as_cal, as_xml
from instruments.coefficients.services import save_coefficients
from instruments.equipment.services import save_customer, save_instrument
from instruments.equipment.spreadsheet_import.blank import blank_workbook
from instruments.equipment.spreadsheet_import.headers import FIELDS
from labcal.core.exports import csv_download
from labcal.core.files import store_file
from labcal.core.workbooks import Formula, Sheet, as_bytes
from tests import lab as work
from tests.labcal.marked_up import COEFFICIENTS

FORMULAS = ["=1+1", "+A1", "-1+2", "@SUM(A1)", " =1+1", "\t=1+1", "\r=1+1", "-", "-1e", "\uff1d1+1"]
NUMBERS = ["-1.50", "+0.010", "-.5", "-5.", "-1.2E-05", "49.770"]
INLINE = re.compile(
    r"<script(?![^>]*\ssrc=)|<style|<[a-z][^<>]*\s(on[a-z]+|style|hx-on[\w:-]*)=|[\"'](javascript|js):"
    r"|\beval\(|new Function\(|setAttribute\(\s*.(style|on[a-z]+)\b"
)


def rows_of(reply):
    return list(csv.reader(io.StringIO(b"".join(reply).decode("utf-8-sig"), newline="")))


def test_csv_keeps_formulas_as_text_and_numbers_as_numbers():
    assert rows_of(csv_download("table", FORMULAS, [FORMULAS, NUMBERS, [-3, -2.5e-7, None]])) == [
        *[[f"'{text}" for text in FORMULAS]] * 2,
        NUMBERS,
        ["-3", "-2.5e-07", ""],
    ]


def test_a_workbook_keeps_formulas_as_text_and_numbers_as_numbers():
    book = openpyxl.Workbook()
    sheet = Sheet(book.active, "Table", [])
    sheet.add(FORMULAS)
    sheet.add([-1.5, Formula("A2*2")])
    texts, figures = openpyxl.load_workbook(io.BytesIO(as_bytes(book))).active.rows
    assert {(cell.data_type, cell.quotePrefix) for cell in texts} == {("s", True)}
    assert [(cell.value, cell.data_type) for cell in figures[:2]] == [(-1.5, "n"), ("=A2*2", "f")]


@pytest.mark.parametrize("subject", FIELDS)
def test_a_blank_workbook_holds_only_text(subject):
    (heads,) = openpyxl.load_workbook(io.BytesIO(blank_workbook(subject))).active.rows
    assert {cell.data_type for cell in heads} == {"s"}


def test_the_lists_export_what_was_typed_as_text(
    measured, manager, technician, reviewer, customer, meter, standards, pages
):
    save_customer(actor=manager, customer=customer, values={"name": "=1+1"})
    for instrument in (meter, standards["bath"]):
        save_instrument(actor=manager, instrument=instrument, values={"kind": "=1+1", "serial": "=1+1"})
    work.submit(technician, measured)
    work.issued(work.approve(reviewer, measured))
    for who, lists in {
        "manager": ["customers", "instruments", "standards", "sessions", "certificates", "audit"],
        "owner": ["portal/certificates", "portal/instruments"],
    }.items():
        for name in lists:
            cells = [cell for row in rows_of(pages(who).get(f"/{name}/?export=csv")) for cell in row]
            assert any(cell.startswith("'=1+1") for cell in cells), name
            assert not any(cell.startswith("=") for cell in cells), name


def test_a_serial_number_cannot_start_a_line_or_an_element_in_a_coefficient_file(technician, meter):
    meter = save_instrument(actor=technician, instrument=meter, values={"serial": "1\r\n=2<G/>"})
    coefficients = save_coefficients(actor=technician, instrument=meter, values=COEFFICIENTS)
    lines = as_cal(coefficients).decode().splitlines()
    assert all(re.match("[A-Z_]+=", line) for line in lines)
    assert "CG=-1.000000e+000" in lines
    assert ElementTree.fromstring(as_xml(coefficients)).findtext("SerialNumber") == "1  =2<G/>"


def test_no_template_or_script_needs_inline_script_or_style():
    sources = [*settings.ASSETS.glob("templates/**/*.html"), *settings.ASSETS.glob("static/**/*.js")]
    assert len(sources) > 80
    found = {path.name: INLINE.search(path.read_text(encoding="utf-8")) for path in sources}
    assert {name: match[0] for name, match in found.items() if match} == {}


@pytest.mark.parametrize(
    ("name", "content", "shown_as"),
    [
        ("page.html", b"<!doctype html><script>alert(1)</script>", ""),
        ("logo.svg", b'<svg xmlns="http://www.w3.org/2000/svg" onload="alert(1)"/>', ""),
        ("module.js", b"alert(1)", ""),
        ('scan"\r\nX-Added: 1.pdf', b"<script>alert(1)</script>", ""),
        ("page.html", b"\x89PNG\r\n\x1a\n<script>alert(1)</script>", "image/png"),
        ("page.html", b"%PDF-1.7<script>alert(1)</script>", "application/pdf"),
    ],
)
def test_an_upload_is_served_so_that_it_cannot_run(technician, pages, api, name, content, shown_as):
    pk = store_file(actor=technician, name=name, content=content).pk
    for reply in (pages("reader").get(f"/files/{pk}/"), api("reader").get(f"/api/v1/files/{pk}/content/")):
        assert reply.content == content
        assert reply["Content-Type"] == (shown_as or "application/octet-stream")
        assert reply["Content-Disposition"].startswith("inline" if shown_as else "attachment")
        assert reply["X-Content-Type-Options"] == "nosniff"
        assert reply["Content-Security-Policy"].startswith("default-src 'none'")
