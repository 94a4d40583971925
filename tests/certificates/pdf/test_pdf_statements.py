"""What a certificate prints only when asked to, and how its pages break."""

import io
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from PIL import Image
from pypdf import PdfReader
from reportlab.graphics.barcode.qr import QrCodeWidget

from certificates.pdf import LogoError, render, undrawable
from certificates.wording.coverage import coverage_statement
from instruments.conformity.words import outcome_words
from labcal.core.accounts.people import set_logo
from tests import lab as work
from tests.certificates.pdf.test_pdf import (
    content,
    embedded_fonts,
    heading,
    point,
    poppler,
    skipped,
    standard,
    table,
    text,
    words,
)
from tests.certificates.pdf.test_pdf import pages as page_texts
from tests.certificates.wording import test_coverage

ADDRESS = "https://lab.example.org/verify/5hQm2Zk8Xw1rT7bN0cVy3A/"
ERRORS = {"quantity": "conductivity", "unit": "mS/cm"}
AMENDMENT = {"replaces": "LC-2026-0007", "reason": "A wrong <b>serial</b>.", "changes": ["Serial: 1 to 2"]}


def image(kind="PNG", size=(300, 100), mode="RGB"):
    output = io.BytesIO()
    Image.new(mode, size).save(output, kind)
    return output.getvalue()


def method(lines):
    return {"id": 1, "key": "m", "version": 1, "title": "M", "description": "line\n" * lines}


def test_nothing_optional_is_printed_unasked():
    printed = text(content())
    optional = ["Due", "Next calibration", "Amend", "onformity", "Annex", "PREVIEW", "scan", "Adjustment"]
    assert [word for word in optional if word in printed] == []


def test_it_prints_what_was_agreed_and_frozen():
    printed = text(
        content(
            due_on="2027-03-02",
            customer={"name": "C", "contact": "office@example.org"},
            coverage="As worded then.",
            approval_meaning="Reviewed and released.",
        )
    )
    for phrase in [
        "2027-03-02, as agreed",
        "office@example.org",
        "As worded then.",
        "Reviewed and released.",
    ]:
        assert phrase in printed
    assert "JCGM 100" not in printed


def test_an_amendment_says_what_it_replaces_and_why():
    first, *others = page_texts(content(amendment=AMENDMENT))
    for phrase in ["Amendment to certificate LC-2026-0007", "A wrong <b>serial</b>.", "Serial: 1 to 2"]:
        assert phrase in first
    assert all("Amended calibration certificate LC-2026-0042" in page for page in [first, *others])


def test_a_preview_is_marked_on_every_page_and_names_no_approver():
    printed = page_texts(content(preview=True, tables=[table()] * 4))
    assert all("This is not a certificate" in page for page in printed)
    assert "Reviewer" not in " ".join(printed)


def test_conformity_names_the_results_the_limits_and_the_rule():
    judged = {"lower": None, "upper": "0.20", "outcome": "pass", "probability": "89.0", "ratio": "3.5"}
    points = [point("20", "1", "1", "0.165", "0.057", "2", conformity=judged), skipped("5", "Ice")]
    rule = {"rule": "simple", "text": "Simple acceptance."}
    printed = text(content(decision_rule=rule, tables=[table(points=points, conformity="pass")]))
    assert f"Conductivity: {outcome_words('pass')} Decision rule Simple acceptance." in printed
    assert f"20 0.165 0.057 — 0.20 3.5 89.0 {outcome_words('pass')} 5 Not judged" in printed


def test_as_found_and_as_left_each_get_a_plot():
    tables = [table(stage=stage, calibrates=ERRORS) for stage in ("as_found", "as_left")]
    printed = text(content(tables=tables))
    assert re.findall(r"Error and U, (as \w+)", printed) == ["as found", "as left"]
    assert "before adjustment" in printed


def test_the_qr_code_holds_the_address_and_needs_no_font():
    certificate = content(verification_url=ADDRESS)
    assert ADDRESS in text(certificate)
    assert all(embedded_fonts(certificate).values())
    last = str(len(page_texts(certificate)))
    picture = Image.open(io.BytesIO(poppler("pdftoppm", render(certificate), "-r", "300", "-f", last, "-")))
    # Only the code is pure black.
    black = picture.convert("L").point(lambda level: 255 * (level < 5))
    code = QrCodeWidget(ADDRESS, barLevel="M").qr
    code.make()
    seen = black.crop(black.getbbox()).resize((len(code.modules),) * 2, Image.Resampling.NEAREST)
    assert list(map(bool, seen.tobytes())) == [bool(dark) for row in code.modules for dark in row]


def test_heads_end_on_one_line_whether_or_not_they_have_a_symbol():
    headings = [heading("x", "Spread"), heading("E", "Bias"), heading("U", "U"), heading("k", "k")]
    printed = words(content(tables=[table(headings=headings, points=[point("1", "1", "1", "1", "2")])]))
    at = [word for word, *_ in printed].index("Spread")
    tops = [top for _word, _left, top, _right in printed[at : at + 5]]
    assert max(tops) - min(tops) < 1


@pytest.mark.parametrize("lines", range(0, 58, 2))
def test_wherever_the_page_ends_nothing_is_stranded(lines):
    standards = [standard("R", "Gauge", "S", "N")] * 4
    points = [point(str(n), "1", "1", "0", "0.057", "2") for n in range(8)]
    certificate = content(
        method=method(lines), standards=standards, tables=[table(points=points, note="Nota")]
    )
    printed = page_texts(certificate)
    for page in printed:
        assert page.count("Gauge") == 4 * ("Standards and traceability" in page)
        assert page.count("0.057") not in (1, 2)
        assert "0.057" in page or ("Nota" not in page and "Results" not in page)
    end = next(top for word, _left, top, _right in words(certificate) if word == "End")
    assert end > 270


def test_tables_with_equal_coverage_share_a_line():
    few, many = test_coverage.point(2, 2), test_coverage.point(2)
    tables = [
        test_coverage.table(each, title=name) for name, each in zip("ABC", [few, many, few], strict=True)
    ]
    assert [line.split(":")[0] for line in coverage_statement(tables).splitlines()[1:]] == ["A; C", "B"]


def test_the_annex_holds_each_budget(pending):
    certificate = pending.content.model_copy(update={"annex": True})
    printed = text(certificate)
    components = next(each.result for each in certificate.tables[0].points if each.result)["components"]
    assert all(line["name"] in printed for line in components)
    assert printed.index("Annex") < printed.index("reported U = 0.057") < printed.index("End of certificate")
    components[0]["name"] = "🐠"
    assert undrawable(certificate) == ["🐠"]
    assert undrawable(certificate.model_copy(update={"annex": False})) == []


@pytest.mark.parametrize(("kind", "mode"), [("PNG", "RGBA"), ("PNG", "P"), ("PNG", "I;16"), ("JPEG", "CMYK")])
def test_the_logo_is_printed_and_its_loss_is_named(manager, kind, mode):
    logo = set_logo(actor=manager, name="logo", content=image(kind, mode=mode)).logo
    certificate = content(lab={"name": "Lab", "logo_sha256": logo.sha256})
    assert len(PdfReader(io.BytesIO(render(certificate))).pages[0].images) == 1
    logo.path.unlink()
    with pytest.raises(LogoError, match=r"logo .* is missing"):
        render(certificate)


@pytest.fixture
def save_lab(client, manager, lab):
    client.force_login(manager)

    def save(logo=None, **values):
        values |= {
            name: getattr(lab, name) for name in ("name", "time_zone", "language", "number_pattern", "paper")
        }
        if logo:
            values["new_logo"] = SimpleUploadedFile("logo.png", logo)
        response = client.post(reverse("lab"), values, follow=True)
        lab.refresh_from_db()
        return work.text_of(response)

    return save


def test_a_manager_sets_keeps_and_removes_the_logo(save_lab, lab):
    assert "logo.png" in save_lab(image())
    save_lab(public_url="https://lab.example.org")
    assert (lab.logo.read(), lab.public_url) == (image(), "https://lab.example.org")
    save_lab(remove_logo="on")
    assert lab.logo is None


@pytest.mark.parametrize(
    ("logo", "refusal"),
    [
        (b"<svg/>", "not a PNG or JPEG"),
        (image("GIF"), "not a PNG or JPEG"),
        (image()[:70], "damaged"),
        (image(size=(4001, 1)), "at most 4000 pixels"),
        (image() + bytes(5 * 2**20), "larger than 5 MB"),
    ],
    ids=["svg", "gif", "cut short", "wide", "heavy"],
)
def test_an_unusable_logo_is_refused_and_nothing_is_saved(save_lab, lab, logo, refusal):
    assert refusal in save_lab(logo, address="Elsewhere")
    assert (lab.logo, lab.address) == (None, "1 Quay")
