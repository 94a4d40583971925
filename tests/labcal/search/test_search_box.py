"""The header's search, and a scanner that types into it."""

import pytest

from instruments.equipment.services import save_customer
from instruments.models import Instrument, Visit
from tests import lab as work


@pytest.fixture
def ask(pages):
    client = pages("reader")
    return lambda text, **more: client.get("/search/", {"q": text, **more})


def groups(reply):
    return [(panel.title, [each.name for each in panel.shown]) for panel in reply.context["found"].panels]


@pytest.mark.parametrize(
    ("serial", "typed"),
    [
        ("Тм-Ё7", "тМ-е7"),
        ("Ab-12", " aB-12 "),
        ("ΣΑΣ-1", "σας-1"),
        ("温度-7A", "温度－７ａ"),
        ("50%_1", "50%_1"),
    ],
)
def test_a_serial_opens_at_once_in_any_case_script_and_width(technician, customer, ask, serial, typed):
    work.make_instrument(technician, customer, "probe", f"{serial}0")
    wanted = work.make_instrument(technician, customer, "probe", serial)
    assert ask(typed).url == wanted.get_absolute_url()


def test_each_kind_of_record_opens_by_its_own_name(certificate, standards, customer, meter, ask):
    Visit.objects.create(instrument=meter, received_on=work.DAY, order_number="Заказ 77/3")
    for typed, record in {
        "ocean  INSTITUTE": customer,
        certificate.number.lower(): certificate,
        "mi-BATH": standards["bath"],
        "ЗАКАЗ 77/3": meter,
    }.items():
        assert ask(typed).url == record.get_absolute_url(), typed


def test_results_are_grouped_and_each_full_list_agrees(certificate, standards, ask, pages):
    assert groups(ask("ocean")) == [
        ("Customers", ["Ocean Institute"]),
        ("Instruments", ["CM-1"]),
        ("Certificates", [certificate.number]),
    ]
    assert "Certificate MI-thermometer" in work.text_of(ask("mi-th"))
    work.certify(
        certificate.session.operator,
        standards["bath"],
        *work.LINES["bath"],
        number="MI-bath-2",
        valid_from=work.DAY,
    )
    Visit.objects.create(instrument=certificate.instrument, received_on=work.DAY, order_number="PO-77")
    for text in ("ocean", "mi-", "po-7"):
        for panel in ask(text).context["found"].panels:
            listed = pages("reader").get(panel.address).context["page"]
            assert sorted(each.get_absolute_url() for each in listed) == sorted(
                each.address for each in panel.entries
            )


def test_exact_matches_come_first_however_many_newer_ones_hold_the_text(technician, customer, ask):
    other = save_customer(actor=technician, values={"name": "Pier 7a"})
    for owner in (customer, other):
        work.make_instrument(technician, owner, "probe", "7A")
    Instrument.objects.bulk_create(Instrument(kind="probe", serial=f"7A{each}") for each in range(60))
    (first, serials), second = groups(ask("7a"))
    assert (first, serials[:3], second) == ("Instruments", ["7A", "7A", "7A59"], ("Customers", ["Pier 7a"]))


def test_what_else_matches_is_one_click_away(certificate, ask, pages):
    reply = pages("reader").get("/search/", {"q": "cm-1"}, follow=True)
    assert '<a href="/search/?q=cm-1&all=1">Show everything that matches “cm-1”</a>' in work.text_of(reply)
    assert groups(ask("cm-1", all=1)) == [("Instruments", ["CM-1"]), ("Certificates", [certificate.number])]


@pytest.mark.parametrize("typed", ["", "  ", "\0", "%", "<b>x", "q " * 3000, "/i/123456/" + "9" * 40])
def test_odd_text_finds_nothing_and_stays_text(meter, ask, typed):
    page = ask(typed).content.decode()
    assert "Or scan a label." in page
    assert "<b>x" not in page


@pytest.mark.parametrize(
    "typed",
    [
        "https://old.example.org/i/{mark}/{pk}/",
        "HTTP://LAB:8000/I/{mark}/{pk}/\r\n",
        "реезЖ..дфиЖ8000.ш.{mark}.{pk}.",
        "РЕЕЗЖ..ДФИЖ8000.Ш.{mark}.{pk}.",
        "httpÖ--labÖ8000-i-{mark}-{pk}-",
        "http：、、lab：8000、i、{mark}、{pk}、",
        "/lab:8000/i/{mark}/{pk}/",
    ],
)
def test_a_scanned_label_opens_its_instrument(lab, meter, pages, typed):
    reply = pages("reader").get(
        "/search/", {"q": typed.format(mark=lab.label_mark, pk=meter.pk)}, follow=True
    )
    assert reply.redirect_chain[-1][0] == meter.get_absolute_url()
