"""Labels: what they say, where they fall on the paper, and where their codes lead."""

import io

import pytest
from pypdf import PdfReader

from certificates.amendments import withdraw_certificate
from instruments.equipment.services import save_customer
from instruments.models import Instrument
from labcal.core import qr
from labcal.core.accounts.people import update_lab
from labcal.labels.stock import ROLLS, SHEETS
from tests import lab as work

MM = 72 / 25.4


@pytest.fixture
def post(pages):
    client = pages("reader")

    def posted(*chosen, stock="62x29", **more):
        address = "/standards/labels/" if chosen and chosen[0].is_standard else "/instruments/labels/"
        return client.post(address, {"chosen": [each.pk for each in chosen], "stock": stock, **more})

    return posted


def sheets(reply):
    return PdfReader(io.BytesIO(reply.content)).pages


def words(reply):
    return " ".join(" ".join(page.extract_text() for page in sheets(reply)).split())


def test_a_label_names_the_last_certificate_that_stands(certificate, meter, reviewer, post):
    reply = post(meter)
    assert (
        words(reply) == f"CM-1 Conductivity meter Ocean Institute Calibrated 2024-06-03 {certificate.number}"
    )
    assert [round(side / MM, 2) for side in sheets(reply)[0].mediabox[2:]] == [62, 29]
    withdraw_certificate(actor=reviewer, certificate=certificate, reason="Wrong bath.")
    assert words(post(meter)).endswith("Ocean Institute No certificate")


def test_a_standards_label_gives_its_validity(standards, post):
    expected = "1 Bath Harbour Laboratory Calibrated 2024-01-10 MI-bath Valid until 2025-01-10"
    assert words(post(standards["bath"])) == expected


def test_a_part_used_sheet_is_filled_from_the_given_place(technician, customer, post):
    chosen = [work.make_instrument(technician, customer, "probe", f"P-{each}") for each in range(3)]
    places = {}
    for number, page in enumerate(sheets(post(*chosen, stock="sheet", start=20))):

        def note(text, matrix, *_more, number=number):
            if text.startswith("P-"):
                column, row = (matrix[4] / MM - 7.2) // 66.04, (297 - matrix[5] / MM - 15.15) // 38.1
                places[text.strip()] = (number, row, column)

        page.extract_text(visitor_text=note)
    assert places == {"P-0": (0, 6, 1), "P-1": (0, 6, 2), "P-2": (1, 0, 0)}


def test_the_sheet_is_the_labs_paper_in_its_makers_grid(meter, manager, post):
    update_lab(actor=manager, values={"paper": "letter"})
    assert list(sheets(post(meter, stock="sheet", start=30))[0].mediabox[2:]) == [612, 792]
    # Avery 5160: margins of 3/16 in and 1/2 in, and a pitch of 2 3/4 in by 1 in.
    assert SHEETS["letter"].corner(0) == pytest.approx((13.5, 792 - 36 - 72))
    assert SHEETS["letter"].corner(29) == pytest.approx((13.5 + 2 * 198, 36))


@pytest.mark.parametrize("stock", ["sheet", *ROLLS])
def test_long_names_are_cut_but_never_the_serial(technician, post, stock):
    owner = save_customer(actor=technician, values={"name": "Институт океанологии 海洋研究所 " * 10})
    serial = "0123456789" * 6
    printed = words(post(work.make_instrument(technician, owner, "<b>probe", serial), stock=stock))
    assert serial in printed.replace(" ", "")
    assert "<b>probe Институт океанологии" in printed
    assert printed.endswith("… No certificate")


def test_refusals_name_their_cause(technician, customer, meter, post):
    assert "Tick at least one label." in work.text_of(post())
    assert "The sheet has 21 places." in work.text_of(post(meter, stock="sheet", start=22))
    odd = work.make_instrument(technician, customer, "probe 🌊", "W-1")
    assert "The label of W-1 cannot be printed." in work.text_of(post(meter, odd))
    many = Instrument.objects.bulk_create(Instrument(kind="probe", serial=str(each)) for each in range(211))
    assert "Print at most 210 labels at a time." in work.text_of(post(*many))


def test_the_page_offers_the_filtered_list_or_one_instrument(technician, customer, meter, pages):
    other, client = work.make_instrument(technician, customer, "hygrometer", "H-1"), pages("reader")
    assert 'href="/instruments/labels/?q=hygro"' in work.text_of(client.get("/instruments/?q=hygro"))
    assert list(client.get("/instruments/labels/?q=hygro").context["page"]) == [other]
    assert list(client.get(f"/instruments/labels/?only={meter.pk}").context["page"]) == [meter]


@pytest.mark.parametrize(
    ("public", "server"),
    [
        ("https://lab.example.org/", "https://lab.example.org"),
        ("http://localhost:8000/", "http://testserver"),
    ],
)
def test_the_code_holds_an_address_that_a_phone_can_reach(
    lab, manager, meter, post, monkeypatch, public, server
):
    update_lab(actor=manager, values={"public_url": public})
    encoded, encode = [], qr.encode
    monkeypatch.setattr(qr, "encode", lambda text: encoded.append(text) or encode(text))
    post(meter)
    assert encoded == [f"{server}/i/{lab.label_mark}/{meter.pk}/"]


def test_a_phone_reaches_the_standard_after_signing_in(lab, standards, client):
    sign_in = client.get(f"/i/{lab.label_mark}/{standards['bath'].pk}/").url
    reply = client.post(sign_in, {"username": "technician", "password": work.PASSWORD}, follow=True)
    assert reply.context["object"] == standards["bath"]


def test_another_labs_label_opens_nothing(lab, meter, pages):
    reply = pages("reader").get(f"/i/{lab.label_mark + 1}/{meter.pk}/")
    assert reply.status_code == 404
    assert "from another laboratory" in work.text_of(reply)


def test_its_owner_is_led_to_its_certificates(lab, certificate, standards, pages):
    client = pages("owner")
    reply = client.get(f"/i/{lab.label_mark}/{certificate.instrument_id}/", follow=True)
    assert list(reply.context["page"]) == [certificate]
    assert client.get(f"/i/{lab.label_mark}/{standards['bath'].pk}/").status_code == 404
    assert client.post(f"/i/{lab.label_mark}/{standards['bath'].pk}/").status_code == 405
