"""What nothing rests on is removed. The rest is voided, and can be restored."""

from datetime import date

import pytest
from django.core.exceptions import ValidationError
from django.db import connection

from certificates.review.services import obstacles
from certificates.standards.adoption import adopt_certificate
from certificates.webhooks.models import Webhook
from instruments.equipment.removal import remove_record, restore_record, void_record
from instruments.equipment.services import change_status, save_customer, save_instrument
from instruments.equipment.visits import receive_instrument
from instruments.models import Customer, Instrument, StandardCertificate, Submission
from labcal.core.accounts.tokens import create_token
from labcal.core.models import AuditEntry
from labcal.operations.schema import keep_removed_ids_unused
from tests import lab as work
from tests.browser_form import OpenForm
from tests.certificates.thermometers import Bench
from tests.customers import add_login
from tests.instruments.standards.test_stability import measure, psychrometer  # noqa: F401

LATER = {"number": "MI-2", "valid_from": date(2024, 5, 1)}
WIDER = work.THERMOMETER_LINE | {"absolute": "0.080"}


def u_of_temperature(session):
    return next(each["u"] for each in work.stored_result(session)["inputs"] if each["name"] == "t")


def test_the_api_removes_with_an_entry_and_repeats_its_answer(api, technician, customer, meter):
    change_status(actor=technician, instrument=meter, status="retired", since=work.DAY, reason="A slip")
    client, own = api("technician"), f"/api/v1/customers/{customer.pk}/"
    assert "(Instruments: 1)" in client.delete(own).json()["detail"]
    key, address = {"headers": {"Idempotency-Key": "once"}}, f"/api/v1/instruments/{meter.pk}/"
    replies = [client.delete(address, **key), client.delete(address, **key), client.delete(address)]
    assert [reply.status_code for reply in (*replies, client.delete(own))] == [204, 204, 404, 204]
    assert not Instrument.every.exists()
    assert not Customer.every.exists()
    entry = AuditEntry.objects.get(action="removed", record_type="instruments.instrument")
    assert (entry.record_id, entry.before["serial"], entry.before["ranges"][0]["high"]) == (
        meter.pk,
        "CM-1",
        "70",
    )


def test_the_page_asks_first_and_the_trail_still_opens(pages, customer):
    client = pages("technician")
    address = f"/customers/{customer.pk}/remove/"
    assert "Nothing rests on it" in client.get(address).text
    assert Customer.objects.exists()
    assert (client.post(address).url, Customer.every.exists()) == ("/customers/", False)
    assert "12 Breakwater" in client.get("/audit/", {"action": "removed"}).text


@pytest.mark.parametrize("kind", ["Logins", "API tokens", "Webhooks"])
def test_a_customer_with_a_way_in_is_not_removed(manager, customer, kind):
    {
        "Logins": lambda: add_login(manager, "owner", customer),
        "API tokens": lambda: create_token(actor=manager, name="Theirs", customer_id=customer.pk),
        "Webhooks": lambda: Webhook.objects.create(name="Theirs", url="http://127.0.0.1/", customer=customer),
    }[kind]()
    with pytest.raises(ValidationError, match=f"{kind}: 1"):
        remove_record(actor=manager, record=customer)


def test_nor_is_one_whom_a_waiting_session_names(submitted, technician, customer, meter):
    save_instrument(actor=technician, instrument=meter, values={"customer": None})
    with pytest.raises(ValidationError, match="Submitted sessions: 1"):
        remove_record(actor=technician, record=customer)


def test_a_record_that_was_removed_meanwhile_is_refused_in_words(technician, customer):
    remove_record(actor=technician, record=customer)
    with pytest.raises(ValidationError, match="Ocean Institute has been removed"):
        work.make_instrument(technician, customer, "probe", "1")


@pytest.mark.django_db
@pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL's sequences outlast a migration.")
def test_a_removed_id_stays_unused_after_a_table_is_rebuilt(technician, customer, meter):
    remove_record(actor=technician, record=meter)
    with connection.cursor() as cursor:
        cursor.execute("UPDATE sqlite_sequence SET seq = 0 WHERE name = 'instruments_instrument'")
    keep_removed_ids_unused()
    assert work.make_instrument(technician, customer, "probe", "1").pk == meter.pk + 1


def test_a_draft_follows_the_removal_of_a_certificate(measured, technician, standards, api):
    thermometer = standards["thermometer"]
    slip = work.certify(technician, thermometer, WIDER, **LATER, valid_until=date(2025, 5, 1))
    # u² = (U/2)² + 2 × 0.03²/3
    assert u_of_temperature(measured) == pytest.approx(0.046904, abs=1e-6)
    reply = api("technician").delete(f"/api/v1/standards/{thermometer.pk}/certificates/{slip.pk}/")
    thermometer.refresh_from_db()
    assert (reply.status_code, thermometer.due_on) == (204, date(2025, 1, 10))
    assert u_of_temperature(measured) == pytest.approx(0.025)


def test_a_certificate_behind_a_submitted_stability_is_not_removed(technician, measure):  # noqa: F811
    standard = psychrometer(technician, "own", [1.0, 0.9, 0.8])
    work.submit(technician, measure(standard))
    with pytest.raises(ValidationError, match="Submitted sessions: 1"):
        remove_record(actor=technician, record=standard.certificates.last())


def test_a_certificate_is_entered_once(technician):
    standard = work.make_standard(technician, "probe", work.THERMOMETER_LINE)
    with pytest.raises(ValidationError, match="already has certificate mi-PROBE"):
        work.certify(technician, standard, WIDER, number="mi-PROBE", issuer="The Institute")
    first = void_record(actor=technician, record=standard.certificates.get(), reason="Misread")
    work.certify(technician, standard, WIDER)
    with pytest.raises(ValidationError, match="already has certificate"):
        restore_record(actor=technician, record=first)


def test_a_void_certificate_holds_for_nothing_new(measured, technician, reviewer, standards, pages, program):
    thermometer = standards["thermometer"]
    slip = work.certify(technician, thermometer, WIDER, **LATER)
    waiting, draft = (work.another_session(technician, measured) for _ in range(2))
    work.submit(technician, measured)
    issued = work.issued(work.approve(reviewer, measured))
    slip = work.certify(
        technician, thermometer, WIDER, certificate=slip, reason="Issuer", **LATER, issuer="NMI"
    )
    submission, client = work.submit(technician, waiting), pages("technician")

    address = f"/standards/certificates/{slip.pk}/remove/"
    assert "Submitted sessions: 2" in client.get(address).text
    assert client.post(address, {"reason": " "}).status_code == 200
    page = client.post(address, {"reason": "It is another thermometer's"}, follow=True)
    assert f"?standard_certificate={slip.pk}" in page.text
    assert u_of_temperature(draft) == pytest.approx(0.025)
    assert "is void, so MI-thermometer is used" in work.checks(draft)
    assert "records have changed" in " ".join(obstacles(submission))
    assert ">Void<" in client.get(issued.get_absolute_url()).text

    by_api = program("technician")
    assert [each["id"] for each in by_api.listed("certificates", standard_certificate=slip.pk)] == [issued.pk]
    assert by_api.listed("certificates", standard_certificate=thermometer.certificates.last().pk) == []
    assert by_api.post(f"standards/{thermometer.pk}/certificates/{slip.pk}/restore")["void"] is False
    assert u_of_temperature(draft) == pytest.approx(0.046904, abs=1e-6)


def test_a_void_adoption_keeps_its_chain_and_can_be_made_again(technician, reviewer, procedures, standards):
    bench = Bench(technician, reviewer, procedures["thermometer"], standards)
    own = bench.calibrate(bench.thermometer("W-1"), "20.1")
    first = adopt_certificate(actor=technician, certificate=own, valid_until=date(2035, 6, 3))
    void_record(actor=technician, record=first, reason="Ten years too long")
    assert StandardCertificate.objects.get(pk=first.pk).issued_here() == own.submission
    again = adopt_certificate(actor=technician, certificate=own, valid_until=date(2025, 6, 3))
    assert Instrument.objects.get(pk=again.standard_id).due_on == date(2025, 6, 3)


@pytest.mark.parametrize("kind", ["customers", "instruments", "standards"])
def test_a_void_record_blocks_approval_until_it_is_restored(submitted, standards, program, pages, kind):
    meter, client = submitted.instrument, program("technician")
    record = {"customers": meter.customer, "instruments": meter, "standards": standards["bath"]}[kind]
    route = f"{kind}/{record.pk}"
    client.send("delete", route, status=400)
    assert client.post(f"{route}/void", reason="A trial")["void_reason"] == "A trial"
    assert "is void: A trial" in " ".join(obstacles(Submission.objects.get()))
    assert "is void" in client.send("patch", route, {}, status=400)["detail"]
    assert record.pk not in [each["id"] for each in client.listed(kind)]
    assert [each["id"] for each in client.listed(kind, void=True)] == [record.pk]
    assert "is void: A trial" in pages("reader").get(record.get_absolute_url()).text
    pages("technician").post(f"/{kind.replace('standards', 'instruments')}/{record.pk}/restore/")
    assert obstacles(Submission.objects.get()) == []


def test_a_void_instrument_is_not_due_takes_no_work_and_frees_its_serial(technician, customer, meter, pages):
    save_instrument(actor=technician, instrument=meter, values={"prior_due_on": date(2030, 1, 1)})
    void_record(actor=technician, record=meter, reason="A trial")
    assert Instrument.every.get().due_on is None
    with pytest.raises(ValidationError, match="is void"):
        receive_instrument(actor=technician, instrument=meter, values={})
    assert ">Void<" in pages("reader").get("/search/", {"q": "conductivity"}).text
    work.make_instrument(technician, customer, "conductivity meter", "cm-1")
    with pytest.raises(ValidationError, match="already registered"):
        restore_record(actor=technician, record=meter)


def test_a_void_customer_keeps_an_instrument_through_an_edit_but_gets_no_other(technician, meter, pages):
    customer = void_record(actor=technician, record=meter.customer, reason="A trial")
    assert "Ocean Institute" not in pages("technician").get("/instruments/add/").text
    OpenForm(pages("technician"), f"/instruments/{meter.pk}/edit/").save({"notes": "Whose?"})
    meter.refresh_from_db()
    assert (meter.notes, meter.customer) == ("Whose?", customer)
    with pytest.raises(ValidationError, match="is void"):
        work.make_instrument(technician, customer, "probe", "2")


def test_two_customers_of_one_name_are_told_apart_wherever_one_is_chosen(manager, customer, meter, pages):
    other = save_customer(actor=manager, values={"name": "OCEAN Institute", "contact": "Goods In"})
    save_customer(actor=manager, values={"name": "Fjord Survey", "address": "3 Dock Road"})
    work.make_instrument(manager, other, meter.kind, meter.serial)
    names = [f"Ocean Institute (12 Breakwater, #{customer.pk})", f"OCEAN Institute (Goods In, #{other.pk})"]
    client = pages("manager")
    for address in (
        *("/instruments/add/", "/instruments/", "/sessions/", "/visits/", "/certificates/", "/tokens/"),
        *("/webhooks/add/", "/sessions/open/", "/search/?q=ocean", "/search/?q=conductivity"),
    ):
        text = client.get(address).text
        assert [name for name in names if name in text] == names, address
        assert "3 Dock Road" not in text
