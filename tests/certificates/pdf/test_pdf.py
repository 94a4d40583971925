"""The certificate, read back by poppler and pypdf."""

import io
import re
import subprocess
from datetime import date, datetime, timedelta, timezone
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader

from certificates.content import Content
from certificates.pdf import UndrawableError, render, undrawable
from instruments.snapshot.schema import Snapshot
from tests.requirements import program

RESULT = {
    "U": 0.057,
    "k": 2,
    "dof_eff": 591.6,
    "probability": None,
    "reported": {"value": "0.165", "U": "0.057", "k": "2"},
    "warnings": [],
}


def heading(name, label, unit=""):
    return {"name": name, "label": label, "unit": unit}


def point(nominal, *cells, **changes):
    return {"id": 1, "nominal": nominal, "cells": cells, "budget": {}, "result": RESULT, **changes}


def skipped(nominal, reason):
    return {"id": 1, "nominal": nominal, "skipped_because": reason}


def table(**changes):
    return {
        "item": "conductivity",
        "title": "Conductivity",
        "model": ["C_ref = conductivity(S, t, p)", "E = C - C_ref"],
        "setting": heading("nominal", "Bath temperature", "°C"),
        "headings": [
            heading("C_ref", "Reference", "mS/cm"),
            heading("C", "Indication", "mS/cm"),
            heading("E", "Error", "mS/cm"),
            heading("U", "Expanded uncertainty", "mS/cm"),
            heading("k", "Coverage factor"),
        ],
        "points": [
            point("20", "49.632", "49.796", "0.165", "0.057", "2"),
            point("10", "39.4450", "39.4400", "-0.0050", "0.0410", "2"),
            point("-1.6", "8.71", "108.9", "100.19", "0.12", "2"),
        ],
        **changes,
    }


def standard(role, name, serial, number):
    return {
        "id": 1,
        "role": role,
        "name": name,
        "serial": serial,
        "certificate_id": 1,
        "certificate_number": number,
        "issuer": "Example Metrology Institute",
        "valid_until": date(2027, 1, 31),
    }


def content(**changes):
    return Content.model_validate(
        {
            "engine_version": "1",
            "lab": {
                "name": "Example Marine Calibration Laboratory",
                "address": "1 Harbour Road\nExample Port",
                "accreditation": "Accreditation no. 0000",
            },
            "customer": {"name": "Example Ocean Survey", "address": "2 Quay Street\r\nExample Bay"},
            "instrument": {
                "id": 1,
                "kind": "Seawater conductivity meter",
                "maker": "Example Instruments",
                "model": "CM-7",
                "serial": "SN-20417",
                "ranges": ["0 to 70 mS/cm"],
            },
            "method": {
                "id": 1,
                "key": "conductivity-meter",
                "version": 3,
                "title": "Conductivity meter in a seawater bath",
                "description": "The meter is compared with the conductivity of the bath, computed by PSS-78.",
            },
            "performed_on": date(2026, 3, 2),
            "room": {"temperature": ["20.4", "20.9"], "humidity": ["48"]},
            "standards": [
                standard("Salinometer", "Laboratory salinometer", "S-118", "EMI-26-0041"),
                standard("Thermometer", "Platinum resistance thermometer", "T-2093", "EMI-26-0107"),
            ],
            "tables": [table()],
            "measured_by": ["Technician"],
            "number": "LC-2026-0042",
            "issued_on": date(2026, 3, 5),
            "approved_by": "Reviewer",
            "approved_at": datetime(2026, 3, 4, 14, 7, tzinfo=timezone(timedelta(hours=-5))),
            **changes,
        }
    )


def poppler(name, pdf, *options):
    return subprocess.run([program(name), *options], input=pdf, capture_output=True, check=True).stdout


def pages(certificate):
    """Each page's text, in the order in which it was drawn, with single spaces."""
    text = poppler("pdftotext", render(certificate), "-raw", "-", "-").decode()
    return [" ".join(page.split()) for page in text.split("\f")[:-1]]


def text(certificate):
    return " ".join(pages(certificate))


def words(certificate):
    """Each word with its left, top and right edge, in points."""
    boxes = ElementTree.fromstring(poppler("pdftotext", render(certificate), "-bbox", "-", "-"))
    return [
        (word.text, *(float(word.get(edge)) for edge in ("xMin", "yMin", "xMax")))
        for word in boxes.iterfind(".//{*}word")
    ]


def embedded_fonts(certificate):
    rows = poppler("pdffonts", render(certificate), "-").decode().splitlines()[2:]
    return {row.split()[0].rpartition("+")[2]: row.split()[-5] == "yes" for row in rows}


def test_it_states_everything_that_it_was_given():
    printed = text(
        content(
            site="Pier 4",
            remarks="The cell was rinsed first.",
            deviations=[{"text": "Five readings at 10 °C.", "reason": "The bath drifted."}],
            tables=[
                table(
                    stage="as_found",
                    summary=[{**heading("mean", "Mean error", "mS/cm"), "text": "-0.080"}],
                    note="Errors are indication less reference.",
                )
            ],
        )
    )
    expected = [
        "Example Marine Calibration Laboratory",
        "1 Harbour Road",
        "Accreditation no. 0000",
        "Example Ocean Survey",
        "Manufacturer Example Instruments Model CM-7 Serial number SN-20417 Range 0 to 70 mS/cm",
        "Date of calibration 2026-03-02 Date of issue 2026-03-05",
        "On site: Pier 4",
        "20.4 °C at the start, 20.9 °C at the end",
        "48 %RH",
        "Conductivity meter in a seawater bath, version 3",
        "computed by PSS-78",
        "= conductivity(S, t, p)",
        "Laboratory salinometer S-118 EMI-26-0041",
        "2027-01-31",
        "metrologically traceable",
        "Conductivity, as found",
        "20 49.632 49.796 0.165 0.057 2",
        "Mean error: −0.080 mS/cm",
        "Errors are indication less reference.",
        "k = 2",
        "about 95 %",
        "Five readings at 10 °C. Reason: The bath drifted.",
        "The cell was rinsed first.",
        "Measured by Technician Approved by Reviewer Approved on 2026-03-04 14:07 UTC−05:00",
        "relate only to the item calibrated",
        "reproduced only in full",
        "End of certificate",
    ]
    assert [phrase for phrase in expected if phrase not in printed] == []


def test_what_does_not_apply_is_left_out():
    printed = text(content())
    assert "At the laboratory" in printed
    assert [word for word in ("Deviations", "Remarks", "SPECIMEN", "second person") if word in printed] == []


def test_a_self_approved_certificate_says_so():
    assert "not reviewed by a second person" in text(content(self_approved=True))


def test_figures_keep_their_digits_and_get_true_minus_signs():
    assert "10 39.4450 39.4400 −0.0050 0.0410 2 −1.6 8.71" in text(content())


def test_figures_are_aligned_on_the_decimal_point():
    edges = {word: (left, right) for word, left, _, right in words(content())}
    digit = 9 * 0.56  # FiraGO's tabular figures are 0.56 em wide
    points = [edges[error][1] - digit * len(error.split(".")[1]) for error in ("0.165", "−0.0050", "100.19")]
    assert points == pytest.approx([points[0]] * 3, abs=0.01)


def test_a_skipped_point_gives_its_reason():
    points = [*table()["points"], skipped("35", "Beyond the bath's range.")]
    assert "35 Not measured: Beyond the bath's range." in text(content(tables=[table(points=points)]))


def test_every_page_of_a_long_table_has_the_heads_the_number_and_the_specimen_mark():
    points = [point(str(n), f"{n}.001", f"{n}.002", "0.001", "0.057", "2") for n in range(200)]
    printed = pages(content(lab={"name": "Lab", "specimen": True}, tables=[table(points=points)]))
    assert len(printed) > 4
    for number, page in enumerate(printed, start=1):
        assert f"Page {number} of {len(printed)}" in page
        assert "LC-2026-0042" in page
        assert "SPECIMEN" in page
        assert ("Expanded uncertainty U mS/cm" in page) == ("0.057" in page)
    assert re.findall(r"(\d+)\.002", " ".join(printed)) == [str(n) for n in range(200)]
    assert ["End of certificate" in page for page in printed] == [False] * (len(printed) - 1) + [True]


@pytest.mark.parametrize("count", [12, 30])
def test_many_columns_stay_whole_and_within_the_margins(count):
    headings = [heading(f"x{n}", "Reference concentration", "kg/m³") for n in range(count)]
    cells = [f"{1000 + n}.25" for n in range(count)]
    printed = words(content(tables=[table(headings=headings, points=[point("10", *cells)])]))
    assert [word for word, *_ in printed if word.endswith(".25")] == cells
    assert max(right for *_, right in printed) < 595.3 - 56  # A4 less a margin of 20 mm


def test_markup_is_printed_as_typed():
    typed = '<b>Smith & Sons</b> &amp; <img src="x"/> %(name)s'
    certificate = content(
        customer={"name": typed}, remarks=typed, tables=[table(title=typed, points=[skipped("1", typed)])]
    )
    assert text(certificate).count(typed) == 4


def test_an_address_keeps_its_lines():
    places = {
        word: (left, top)
        for word, left, top, _ in words(content(customer={"name": "C", "address": "Quay\r\nBay"}))
    }
    assert places["Quay"][0] == places["Bay"][0]
    assert places["Quay"][1] < places["Bay"][1]


@pytest.mark.parametrize("name", ["Ж" * 300, "海洋，" * 100, "Long name " * 30])
def test_long_names_wrap(name):
    printed = words(content(lab={"name": name}, customer={"name": name}, approved_by=name))
    assert max(right for *_, right in printed) < 595.3 - 56
    assert "".join(word for word, *_ in printed).count(name[0]) >= 3 * name.count(name[0])


@pytest.mark.parametrize(
    "place",
    [
        lambda long: {"remarks": long},
        lambda long: {"customer": {"name": "C", "address": long}},
        lambda long: {"lab": {"name": "L", "address": long}},
        lambda long: {"method": {"id": 1, "key": "m", "version": 1, "title": "M", "description": long}},
        lambda long: {"deviations": [{"text": "D", "reason": long}]},
        lambda long: {"standards": [standard("R", long, "S", "N")]},
        lambda long: {"tables": [table(note=long)]},
        lambda long: {"tables": [table(points=[*table()["points"], skipped("5", long), skipped("6", "R")])]},
        lambda long: {"measured_by": [long]},
    ],
)
def test_text_longer_than_a_page_loses_nothing(place):
    long = [f"w{n}" for n in range(2500)]
    assert re.findall(r"\bw\d+", text(content(**place(" ".join(long))))) == long


@pytest.mark.parametrize("lines", range(0, 72, 3))
def test_a_page_may_end_anywhere_in_a_table(lines):
    method = {"id": 1, "key": "m", "version": 1, "title": "M", "description": "line\n" * lines}
    reason = [f"w{n}" for n in range(60)]
    standards = [standard("R", " ".join(reason), "S", "N")] * 2
    points = [skipped("5", " ".join(reason)), *table()["points"]]
    printed = text(content(method=method, standards=standards, tables=[table(points=points)]))
    assert re.findall(r"\bw\d+", printed) == reason * 3
    assert printed.count("20 49.632 49.796 0.165 0.057 2") == 1


@pytest.mark.parametrize("lines", range(53, 58))
def test_a_field_about_as_tall_as_a_page_loses_nothing(lines):
    address = [f"w{n}" for n in range(lines)]
    printed = text(content(customer={"name": "C", "address": "\n".join(address)}))
    assert re.findall(r"\bw\d+", printed) == address


def test_letter_paper():
    box = PdfReader(io.BytesIO(render(content(lab={"name": "Lab", "paper": "letter"})))).pages[0].mediabox
    assert (box.width, box.height) == (8.5 * 72, 11 * 72)


def test_latin_text_embeds_only_firago():
    assert embedded_fonts(content(remarks="20 ℃")) == {
        "FiraGO-Regular": True,
        "FiraGO-Bold": True,
        "FiraGO-Italic": True,
    }


def test_chinese_russian_and_greek_print_in_embedded_fonts():
    remarks = "电导率仪 Солемер ρ = 5×10⁻⁶ √3 ∞"
    certificate = content(customer={"name": "海洋计量站"}, remarks=remarks)
    assert remarks in text(certificate)
    assert "海洋计量站" in text(certificate)
    fonts = embedded_fonts(certificate)
    assert {"NotoSansSC-400", "NotoSansSC-700"} < set(fonts)
    assert all(fonts.values())


def test_more_ideographs_than_one_pdf_font_holds():
    ideographs = "".join(map(chr, range(0x4E00, 0x4E00 + 600)))
    assert "".join(re.findall("[\u4e00-\u9fff]", text(content(remarks=ideographs)))) == ideographs


def test_a_character_that_cannot_be_drawn_is_named_and_refused():
    certificate = content(customer={"name": "Reef 🐠🐠"}, remarks="bell\x07")
    assert undrawable(certificate) == ["🐠", "\x07"]
    with pytest.raises(UndrawableError, match=r"🐠 \(U\+1F420\), U\+0007"):
        render(certificate)


def test_a_script_that_would_print_backwards_is_refused():
    assert undrawable(content(remarks="ים")) == ["י", "ם"]


def test_a_snapshot_is_checked_only_for_what_is_printed():
    reading = {"column": "C", "row": 1, "text": "1", "left_out_because": "🐠"}
    points = [point("20", "1", "1", "0", "0.1", "2", readings=[reading])]
    session = content(tables=[table(points=points)], remarks="\ufeff1\u202f000\t海\n🦀")
    snapshot = Snapshot.model_validate(session.model_dump(include=set(Snapshot.model_fields)))
    assert undrawable(snapshot) == ["🦀"]
