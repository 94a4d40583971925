import io

import pytest
from playwright.sync_api import expect
from reportlab.pdfgen.canvas import Canvas

from tests.instruments.readers.test_dcc_reader import THERMOMETER
from tests.journeys.steps import assert_accessible, fill, press, sign_in

PASTE = """(cell, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


@pytest.fixture
def page(new_page, demo):
    page = sign_in(new_page(), demo, "technician")
    page.goto(f"{demo.address}standards/add/")
    page.locator("[name=kind]").fill("probe")
    page.locator("[name=serial]").fill(f"P-{id(page)}")
    press(page, "Save")
    page.locator("a[href$='certificates/add/']").first.click()
    page.locator("td[data-label]").first.wait_for()
    return page


def cell(page, row, field):
    return page.locator(f"[name=lines-{row}-{field}]")


def column(page, field):
    return page.locator(f"td.{field} input").evaluate_all("cells => cells.map(cell => cell.value)")


def test_a_pasted_table_and_its_scan_become_a_certificate(page):
    scan = io.BytesIO()
    canvas = Canvas(scan)
    canvas.drawString(70, 760, "Certificate 41")
    canvas.save()
    page.locator("#scan").set_input_files(
        {"name": "41.pdf", "mimeType": "application/pdf", "buffer": scan.getvalue()}
    )
    expect(page.locator(".scan iframe")).to_be_visible()
    for field, text in {"quantity": "temperature", "unit": "°C", "k": "2"}.items():
        cell(page, 0, field).fill(text)
    table = "t / °C\tError\tU\r\n−10,0\t−0,012\t±0,020\r\n0\t0,004\t± 0,010\r\n20\t+0,015\t0,010\r\n"
    cell(page, 0, "low").evaluate(PASTE, table)
    press(page, "Fill the lines")
    expect(page.locator("[data-pasted]")).to_contain_text("“t / °C | Error | U” was left out")
    assert column(page, "low") == ["-10.0", "0", "20"]
    assert column(page, "deviation") == ["-0.012", "0.004", "+0.015"]
    assert column(page, "absolute") == ["0.020", "0.010", "0.010"]
    assert (column(page, "unit"), column(page, "k")) == (["°C"] * 3, ["2"] * 3)

    fill(page, {"Issuer": "Institute", "Certificate number": "41"})
    fill(page, {"Calibrated on": "2024-01-10", "Valid until": "2025-01-10"})
    press(page, "Save")
    expect(page.get_by_text("Say whether the deviations")).to_be_visible()
    for width in (768, 1280):
        page.set_viewport_size({"width": width, "height": 900})
        assert page.locator("[data-rows] .scroll").evaluate("grid => grid.scrollWidth <= grid.clientWidth")
    page.get_by_label("Its deviations are").select_option("error")
    press(page, "Save")
    expect(page.locator("#line-1")).to_contain_text("U = 0.020 °C, k = 2")
    expect(page.locator(".scan iframe")).to_be_visible()


def test_cells_fill_from_the_focused_one_and_what_is_typed_later_runs_down(page):
    cell(page, 0, "low").evaluate(PASTE, "0\t40\t°C\n40\t80\t°C\n")
    cell(page, 0, "absolute").evaluate(PASTE, "0,01\n0,02\n")
    cell(page, 0, "quantity").fill("temperature")
    page.keyboard.press("Tab")
    assert (column(page, "high"), column(page, "absolute")) == (["40", "80"], ["0.01", "0.02"])
    assert column(page, "quantity") == ["temperature"] * 2


def test_a_dcc_is_read_checked_and_confirmed(page):
    page.locator("#dcc").set_input_files({"name": "k17.xml", "mimeType": "text/xml", "buffer": THERMOMETER})
    press(page, "Read it")
    expect(page.get_by_role("alert")).to_contain_text("serial number T 900")
    for width in (768, 1280):
        page.set_viewport_size({"width": width, "height": 900})
        assert page.locator("[data-rows] .scroll").evaluate("grid => grid.scrollWidth <= grid.clientWidth")
        assert_accessible(page)
    fill(page, {"Valid until": "2025-01-10"})
    page.get_by_label("Issuer").press("Enter")
    expect(page.locator("#line-2")).to_contain_text("U = 0.012 °C, k = 2.1")
    expect(page.get_by_role("link", name="k17.xml")).to_be_visible()
