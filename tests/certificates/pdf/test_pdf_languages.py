"""Certificates and reports in Chinese and Russian, alone and beside English, read back by poppler."""

import io
import os
import re
import subprocess
import sys
from collections import Counter
from datetime import date
from xml.etree import ElementTree

import pytest
from django.urls import reverse
from django.utils import translation
from django.utils.translation import trans_real
from pypdf import PdfReader

from budgets.engine.messages import using_decimal_mark
from certificates import issuing
from certificates.pdf import render, undrawable
from certificates.pdf.layout import fonts
from certificates.pdf.layout.document import PAPER
from certificates.pdf.layout.styles import QUIET
from certificates.pdf.layout.text import Text
from certificates.pdf.notation import equation, written_equation
from certificates.signing import ring
from certificates.signing.attachments import CONTENT_NAME, DCC_NAME, attached
from certificates.verification.verifying import verify
from certificates.wording.punctuation import marked, marked_like
from instruments.equipment.services import save_customer
from instruments.equipment.visits import receive_instrument
from labcal.core.models import Lab, User
from tests import lab as work
from tests.certificates.pdf.test_pdf import content, embedded_fonts, point, poppler, skipped, table

VARIANTS = [("en", False), ("zh-hans", False), ("zh-hans", True), ("ru", False), ("ru", True)]
TITLES = {"en": "Calibration certificate", "zh-hans": "校准证书", "ru": "Сертификат калибровки"}
# With its sign and exponent. A clause such as 4.2.3 is no figure.
DECIMAL = re.compile(r"−?(?<![\d.,])\d+[.,]\d+(?![.,]?\d)(?:e[−+]?\d+|×10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)?")


class Printed:
    """A PDF's text, with the quiet English apart from the rest."""

    def __init__(self, pdf):
        root = ElementTree.fromstring(poppler("pdftohtml", pdf, "-xml", "-stdout", "-i", "-nodrm", "-", "x"))
        quiet = {font.get("id") for font in root.iter("fontspec") if font.get("color") == QUIET}
        pieces = [(each.get("font") in quiet, "".join(each.itertext())) for each in root.iter("text")]
        self.lead, self.english = (
            " ".join(" ".join(text for is_quiet, text in pieces if is_quiet == wanted).split())
            for wanted in (False, True)
        )
        self.whole = "".join("".join(text for _quiet, text in pieces).split())

    def count(self, phrase):
        """Whatever the spaces and the ends of lines."""
        return self.whole.count("".join(phrase.split()))


def variant(certificate, language, beside_english=False, **changes):
    return certificate.model_copy(update={"language": language, "beside_english": beside_english, **changes})


def rows_of(certificate):
    for each in certificate.tables:
        yield from ([one.nominal, *one.cells] for one in each.points if one.cells)
        if each.fit:
            yield from (row.cells for row in each.fit.rows)
            yield from each.fit.coefficients.items()


def test_every_shipped_method_prints_the_same_figures_in_every_variant(demo_contents, monkeypatch):
    # One long page, since a table that is cut by a page's end repeats the figures in its title.
    for paper, (width, _height) in PAPER.items():
        monkeypatch.setitem(PAPER, paper, (width, 9000))
    for key, certificate in {each.method.key: each for each in demo_contents}.items():
        certificate = certificate.model_copy(update={"annex": len(certificate.tables) == 1})
        on_letter = certificate.lab.model_copy(update={"paper": "letter"})
        copies = [variant(certificate, *each) for each in VARIANTS]
        copies.append(variant(certificate, "ru", True, lab=on_letter, annex=False))
        english = Counter(DECIMAL.findall(Printed(render(copies[0])).lead))
        assert english
        for copy in copies:
            where, mark = (key, copy.language, copy.beside_english), ".,"[copy.language == "ru"]
            printed = Printed(render(copy))
            # A whole row in one run also shows that no table had to be cut in two.
            for row in rows_of(certificate):
                assert " ".join(row).replace("-", "−").replace(".", mark) in printed.lead, where
            figures = Counter(DECIMAL.findall(printed.lead))
            if copy.lab is certificate.lab:
                expected = Counter({text.replace(".", mark): count for text, count in english.items()})
                assert figures == expected, where
            assert set(DECIMAL.findall(printed.english)) <= set(figures), where
            assert bool(printed.english) == copy.beside_english, where


def test_each_variant_is_the_customers_verifies_and_carries_the_same_data(
    measured, technician, reviewer, customer, api
):
    carried, replies = [], []
    for language, beside_english in VARIANTS:
        values = {"language": language, "beside_english": beside_english}
        save_customer(actor=technician, customer=customer, values=values)
        session = work.another_session(technician, measured)
        session.instrument.refresh_from_db()
        with translation.override("zh-hans" if language == "ru" else "ru"):
            work.submit(technician, session)
            certificate = work.issued(work.approve(reviewer, session))
        pdf = issuing.issued_pdf(certificate)
        assert verify(pdf, [ring.present(issuing.keys_folder()).certificate]).results == 1

        reader, printed = PdfReader(io.BytesIO(pdf)), Printed(pdf)
        title = TITLES[language] + " / Calibration certificate" * beside_english
        assert reader.metadata.title == f"{title} {certificate.number}"
        assert reader.trailer["/Root"]["/Lang"] == {"zh-hans": "zh-Hans"}.get(language, language)
        reason = reader.get_fields()["Laboratory"]["/V"]["/Reason"]
        assert (TITLES[language] in reason, reason.count(certificate.number)) == (True, 1)
        assert bool(re.search("[а-я]", printed.whole)) == (language == "ru")
        assert bool(re.search("[\u4e00-\u9fff]", printed.whole)) == (language == "zh-hans")
        for phrase in [
            "Standards and traceability",
            "Bath setting",
            "I have reviewed the readings",
            "Page 1 of",
        ]:
            assert bool(printed.count(phrase)) == (language == "en" or beside_english), phrase
        assert printed.count("0,165" if language == "ru" else "0.165") == 1

        files = attached(pdf)
        del files[CONTENT_NAME]
        moment = certificate.content.approved_at.isoformat()
        files[DCC_NAME] = files[DCC_NAME].decode().replace(certificate.number, "").replace(moment, "")
        carried.append(files)
        reply = api("reader").get(
            f"/api/v1/certificates/{certificate.pk}/", headers={"Accept-Language": language}
        )
        replies.append(reply.content.decode())
    assert all(files == carried[0] for files in carried)
    assert all(files[DCC_NAME].count(">0.165<") == 1 for files in carried)
    for reply in replies:
        assert '"0.165"' in reply
        assert not re.search("[а-я\u4e00-\u9fff]", reply)


def test_the_preview_is_in_the_labs_language_if_the_customer_has_none(measured, technician, reviewer, pages):
    Lab.objects.update(language="ru")
    User.objects.filter(pk=reviewer.pk).update(language="zh-hans")
    work.submit(technician, measured)
    printed = Printed(pages("reviewer").get(reverse("review-preview", args=[measured.pk])).content)
    assert printed.count(TITLES["ru"])
    assert not re.search("[\u4e00-\u9fff]|PREVIEW", printed.whole)


@pytest.mark.parametrize(("language", "beside_english"), VARIANTS)
def test_what_people_typed_is_printed_once_and_as_typed(language, beside_english):
    typed = [
        f"{name} 1.5, 2.5" for name in ("Site", "Remark", "Skip", "Text", "Why", "Slip", "Order", "Worn")
    ]
    site, remarks, skip, text, why, slip, order, condition = typed
    points = [point("1.25", "1", "2", "3", "4", "2"), skipped("30", skip)]
    certificate = content(
        language=language,
        beside_english=beside_english,
        instrument={"id": 1, "kind": "Probe", "serial": "12.345"},
        number="7.2026",
        site=site,
        remarks=remarks,
        receipt={"received_on": date(2026, 2, 27), "order_number": order, "condition": condition},
        deviations=[{"text": text, "reason": why}],
        amendment={"replaces": "6.2026", "reason": slip, "changes": []},
        tables=[table(title="Own 3.5", stage="as_found", points=points)],
    )
    printed = Printed(render(certificate))
    for phrase in [*typed, "12.345", "2026-02-27", "Own 3.5"]:
        assert printed.count(phrase) == 1, phrase
    assert printed.count("7.2026")
    assert printed.count("6.2026")
    assert not printed.count("6,2026")
    for figure in ["1.25", "20.4 °C"]:
        assert printed.count(figure.replace(".", ",") if language == "ru" else figure) == 1


def test_the_receipt_is_in_the_dcc(session, technician, reviewer, meter):
    values = {"received_on": work.DAY, "order_number": "PO-7", "condition": "Scratched"}
    receive_instrument(actor=technician, instrument=meter, values=values)
    later = work.another_session(technician, session)
    work.submit(technician, later)
    pdf = issuing.issued_pdf(work.issued(work.approve(reviewer, later)))
    dcc = attached(pdf)[DCC_NAME].decode()
    assert all(part in dcc for part in ["receiptDate>2024-06-03<", ">PO-7<", ">Scratched<"])
    assert Printed(pdf).count("Order number PO-7")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-9.57e-008", "-9,57e-008"),
        ("> 99.9", "> 99,9"),
        ("±3.2e-05", "±3,2e-05"),
        ("1.25×10⁻⁷", "1,25×10⁻⁷"),
        ("4.2.3", "4.2.3"),
        ("no. 1.5", "no. 1.5"),
    ],
)
def test_only_a_bare_figure_takes_a_comma(text, expected):
    with using_decimal_mark(","):
        assert marked(text) == expected


def test_equations_with_commas_part_their_arguments_by_semicolons():
    with using_decimal_mark(","):
        assert "".join(span.text for span in equation("y = max(1,2.5e-3, x)")) == "y = max(1;2,5e−3; x)"
        assert written_equation("t = f(1,2.5) − 273.15, by 4.2.3") == "t = f(1;2,5) − 273,15, by 4.2.3"
        assert written_equation("t = (T − 273,15), в °C") == "t = (T − 273,15), в °C"


def test_english_takes_its_commas_from_the_russian_beside_it():
    russian = "№ 1.5 (4.2.3): в точках 1,5 °C; −2,25 °C; 3 °C"
    with using_decimal_mark(","):
        english = marked_like(russian, "No. 1.5 (4.2.3): at 1.5 °C, −2.25 °C, 3 °C")
    assert english == "No. 1.5 (4.2.3): at 1,5 °C; −2,25 °C; 3 °C"


def test_no_chinese_line_starts_with_a_closing_mark_or_ends_with_an_opening_one():
    text = Text("校准结果（见“表一”）为−0.25，仅适用于《被校仪器》；是否有效？请查询……完毕。" * 3)
    for width in range(60, 200, 3):
        text.wrap(width, 0)
        lines = ["".join(glyph.character for glyph in line) for line in text._lines]
        assert not [line for line in lines if line[0] in "）”，》；？…。" or line[-1] in "（“《−"]
        assert sum("−0.25" in line for line in lines) == 3


def test_chinese_has_a_real_bold_and_english_never_loads_it(monkeypatch):
    names = " ".join(embedded_fonts(content(language="zh-hans")))
    assert "NotoSansSC-400" in names
    assert "NotoSansSC-700" in names
    monkeypatch.delattr(fonts, "chinese_characters")
    monkeypatch.delattr(fonts, "chinese_font")
    wording = {"zh-hans": {"tables/title": {"Conductivity": "鑫"}}}
    for language in ("en", "ru"):
        assert "Noto" not in " ".join(embedded_fonts(content(language=language, wording=wording)))


def test_only_the_languages_that_are_printed_must_be_drawable():
    wording = {"ru": {"tables/title": {"Fish 🐠": "Краб 🦀"}}, "zh-hans": {"tables/title": {"Fish 🐠": "鱼"}}}
    certificate = content(tables=[table(title="Fish 🐠")], wording=wording)
    found = [undrawable(variant(certificate, *each)) for each in VARIANTS]
    assert found == [["🐠"], [], ["🐠"], ["🦀"], ["🦀", "🐠"]]


@pytest.mark.parametrize("language", ["zh-hans", "ru"])
def test_the_fonts_draw_every_letter_of_the_translations(language):
    catalogue = trans_real.translation(language)._catalog
    letters = {letter for _message, text in catalogue.items() for letter in text if letter.isalpha()}
    assert len(letters) > 60
    assert fonts.undrawable_in(letters) == []


def test_the_assessors_report_follows_its_reader_or_their_choice(measured, reader, pages, api):
    User.objects.filter(pk=reader.pk).update(language="ru")
    address, client = reverse("session-report", args=[measured.pk]), pages("reader")
    russian, english = (Printed(client.get(address, query).content) for query in ({}, {"language": "en"}))
    chinese = Printed(api("reader").get(f"/api/v1/sessions/{measured.pk}/report/?language=zh-hans").content)
    figures = Counter(DECIMAL.findall(english.lead))
    assert figures["0.165"]
    assert Counter(DECIMAL.findall(chinese.lead)) == figures
    assert Counter(DECIMAL.findall(russian.lead)) == {key.replace(".", ","): n for key, n in figures.items()}
    assert russian.count("49,792; 49,803; 49,770")
    assert chinese.count("不确定度")
    assert client.get(address, {"language": "tlh"}).status_code == 404


def test_the_validation_report_comes_in_the_chosen_language(pages):
    printed = Printed(pages("manager").post("/validation/", {"pdf": "", "language": "ru"}).content)
    assert printed.count("31,663879111")
    assert printed.count("JCGM 100:2008 H.3.4")
    assert not printed.count("Software validation report")
    assert printed.count("значение 180,1")


def test_the_validation_report_needs_no_laboratory(tmp_path):
    command = [
        sys.executable,
        "-m",
        "labcal",
        "validate",
        "--pdf",
        tmp_path / "a.pdf",
        "--language",
        "zh-hans",
    ]
    environment = {name: text for name, text in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
    subprocess.run(command, env=environment, capture_output=True, check=True)
    printed = Printed((tmp_path / "a.pdf").read_bytes())
    assert printed.count("31.663879111")
    assert printed.count("软件")


def test_the_verification_page_follows_the_visitors_browser(certificate, client):
    page = client.get(reverse("verification", args=[certificate.code]), headers={"Accept-Language": "ru-RU"})
    assert TITLES["ru"] in work.text_of(page)
