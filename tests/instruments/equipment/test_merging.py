"""Two records of one customer, or of one instrument, become one."""

import re
from datetime import date

import gsw
import pytest
from django.core.exceptions import ValidationError
from django.db.models import F
from django.test import Client
from rest_framework.test import APIClient

from certificates.amendments import begin_amendment, withdraw_certificate
from certificates.impact.affected_work import Reach
from certificates.impact.recalculation import FoundError, Study
from certificates.models import Certificate
from certificates.signing import ring
from certificates.verification.verifying import verify
from certificates.webhooks.models import Webhook
from instruments.equipment.merge_plan import plan_merge
from instruments.equipment.merging import merge_records
from instruments.equipment.services import change_status, save_customer, save_instrument
from instruments.equipment.visits import receive_instrument, return_instrument
from instruments.models import Customer, Instrument, Session
from instruments.sessions.services import update_session
from instruments.standards.validity import certificates_in_force
from labcal.core.accounts.tokens import create_token
from labcal.labels.address import label_path
from tests import lab as work
from tests.customers import add_login
from tests.instruments.equipment.test_identity import twins  # noqa: F401
from tests.instruments.standards.test_stability import measure, psychrometer  # noqa: F401


@pytest.fixture
def merge(manager):
    def merged(record, into):
        record, into = (type(each).every.get(pk=each.pk) for each in (record, into))
        return merge_records(actor=manager, record=record, into=into, seal=plan_merge(record, into).seal)

    return merged


@pytest.fixture
def kept(technician):
    return save_customer(actor=technician, values={"name": "Ocean Institute", "contact": "Goods In"})


def signed_in(person):
    client = Client()
    client.force_login(person)
    return client


def with_token(manager, customer):
    secret = create_token(actor=manager, name="Theirs", customer_id=customer.pk)
    return APIClient(headers={"Authorization": f"Token {secret}"})


def sealed(client, address):
    return address, {"seal": re.search(r'name="seal" value="(\w+)"', client.get(address).text)[1]}


def found(client, route, key="id", **query):
    return [each[key] for each in client.get(f"/api/v1/{route}/", query).json()["results"]]


def test_twins_from_before_are_merged_on_the_page_once_it_has_shown_how(twins, pages):  # noqa: F811
    first, second, third = twins
    client, address = pages("technician"), f"/instruments/{first.pk}/merge/"
    assert "registered more than once" in client.get(first.get_absolute_url()).text
    assert set(re.findall(r'"\?into=(\d+)', client.get(address).text)) == {str(second.pk), str(third.pk)}
    shown = sealed(client, f"{address}?into={second.pk}")
    client.post(f"/instruments/{first.pk}/receive/", {"received_on": "2024-06-03"})
    stale = client.post(*shown).text
    assert "Nothing was merged" in stale
    assert "Visits: 1" in stale
    for gone, stays in ((first, second), (second, third)):
        client.post(*sealed(client, f"/instruments/{gone.pk}/merge/?into={stays.pk}"))
    assert (Instrument.objects.get(), third.visits.count()) == (third, 1)
    assert client.get(first.get_absolute_url()).url == third.get_absolute_url()


def test_an_instruments_past_follows_and_its_certificate_is_untouched(
    certificate, technician, reviewer, customer, meter, lab, program, pages, owner, settings
):
    before, pdf = Certificate.objects.values().get(), certificate.pdf_path.read_bytes()
    values = {"customer": customer, "kind": meter.kind, "serial": "CM 1", "interval_months": 6}
    other, client = save_instrument(actor=technician, values=values), program("technician")
    plan = client.post(f"instruments/{meter.pk}/merge", into=other.pk)
    assert {each["heading"]: each["count"] for each in plan["following"]} == {
        "Sessions": 1,
        "Certificates": 1,
    }
    assert (plan["saved"], plan["cautions"][0][:25]) == (False, "The serial numbers differ")
    assert other.sessions.count() == 0
    assert client.post(f"instruments/{meter.pk}/merge", into=other.pk, seal=plan["seal"])["saved"]

    assert (Certificate.objects.values().get(), certificate.pdf_path.read_bytes()) == (before, pdf)
    trusted = [key.certificate for key in ring.every_key(settings.LABCAL_HOME / "keys")]
    assert verify(pdf, trusted).content.instrument.serial == "CM-1"
    shown = client.get(f"instruments/{meter.pk}")
    assert (shown["id"], shown["due_on"], shown["ranges"][0]["high"]) == (other.pk, "2024-12-03", "70")
    for pk in (meter.pk, other.pk):
        assert [each["instrument"] for each in client.listed("certificates", instrument=pk)] == [other.pk]
        assert len(client.listed("sessions", instrument=pk)) == 1
    assert [each["id"] for each in client.listed("instruments", since="2024-06-01")] == [other.pk]
    assert client.post("visits", instrument=meter.pk)["instrument"] == other.pk
    assert "merged into" in client.send("delete", f"instruments/{meter.pk}", status=400)["detail"]
    assert "merged into" in client.refused(f"instruments/{meter.pk}/void", reason="The second")["detail"]
    assert [each["action"] for each in client.listed(f"instruments/{other.pk}/history")].count("added") == 2

    label = label_path(lab, meter.pk)
    assert certificate.number in pages("reader").get(label, follow=True).text
    assert certificate.number in pages("owner").get(label, follow=True).text
    assert "2024-06-03" in pages("owner").get("/portal/instruments/").text
    withdraw_certificate(actor=reviewer, certificate=certificate, reason="Wrong bath")
    assert Instrument.objects.get(pk=other.pk).due_on is None


def test_a_merge_across_owners_shows_neither_the_others_records(
    certificate, manager, meter, lab, owner, merge
):
    buyer = save_customer(actor=manager, values={"name": "Harbour Board"})
    theirs = merge(meter, work.make_instrument(manager, buyer, meter.kind, meter.serial))
    former, present = with_token(manager, meter.customer), with_token(manager, buyer)
    assert (found(former, "certificates"), found(former, "instruments")) == ([certificate.pk], [])
    assert former.get(f"/api/v1/instruments/{meter.pk}/").status_code == 404
    assert signed_in(owner).get(label_path(lab, meter.pk)).status_code == 404
    assert found(present, "certificates", instrument=theirs.pk) == found(present, "changes") == []
    assert found(present, "instruments", since="2024-01-01") == []


def test_a_customers_certificates_logins_tokens_and_webhooks_follow(
    certificate, manager, reviewer, customer, kept, owner, meter, merge, api
):
    third = save_customer(actor=manager, values={"name": "Ocean Institute"})
    tokens = [with_token(manager, each) for each in (customer, kept, third)]
    logins = [owner, add_login(manager, "kept", kept), add_login(manager, "third", third)]
    hooks = [
        Webhook.objects.create(name=str(each.pk), url="http://127.0.0.1/", customer=each)
        for each in (customer, kept, third)
    ]
    twin = work.make_instrument(manager, kept, meter.kind, "cm-1")
    cautions = " ".join(plan_merge(customer, kept).cautions)
    assert all(words in cautions for words in ("The Owner", "The Kept", "Theirs", "merge those next"))
    assert "The Third" not in cautions

    assert merge(customer, kept).address == "12 Breakwater"
    own = [[certificate.pk], [certificate.pk], []]
    assert [found(each, "certificates") for each in tokens] == own
    assert [found(each, "changes", "certificate") for each in tokens] == own
    address = f"/portal/certificates/{certificate.pk}/"
    assert [signed_in(each).get(address).status_code for each in logins] == [200, 200, 404]
    for client in (tokens[0], api("reader")):
        assert found(client, "certificates", "customer", customer=customer.pk) == [kept.pk]
    assert tokens[2].get("/api/v1/certificates/", {"customer": customer.pk}).status_code == 403
    withdraw_certificate(actor=reviewer, certificate=Certificate.objects.get(), reason="Wrong bath")
    assert [each.deliveries.count() for each in hooks] == [1, 1, 0]
    assert sorted(found(tokens[1], "instruments")) == [meter.pk, twin.pk]
    assert merge(meter, twin).sessions.count() == 1
    assert set(Customer.objects.all()) == {kept, third}


def test_work_for_a_merged_customer_goes_on_as_for_one_customer(measured, technician, reviewer, kept, merge):
    save_customer(actor=technician, customer=kept, values={"contact": ""})
    update_session(actor=technician, session=measured, values={"remarks": "Rinsed first"}, standards={})
    work.submit(technician, measured)
    merge(measured.customer, kept)
    first = work.issued(work.approve(reviewer, Session.objects.get()))
    amending = begin_amendment(actor=technician, certificate=first, reason="Annex", keep_customer=True)
    copy = work.submit(technician, amending).snapshot
    assert (copy.customer.id, copy.remarks) == (kept.pk, "Rinsed first")
    assert copy.amendment.changes == ["No printed figure or statement."]


def test_an_impact_study_follows_a_merged_standard(pending, technician, standards, merge):
    stays = merge(standards["thermometer"], work.make_standard(technician, "thermometer", serial="2"))
    reach = Reach(stays)
    [result] = Study(reach, FoundError("temperature", 0.08, "°C")).results(
        pending.submission_id, pending.content
    )
    assert list(reach.certificates()) == [pending]
    assert result.shift == pytest.approx(gsw.C_from_SP(36.409, 20, 0) - gsw.C_from_SP(36.409, 19.92, 0), 1e-7)


def test_a_certificate_that_both_records_had_counts_once(technician, measure, merge):  # noqa: F811
    goes = psychrometer(technician, "P 1", [1.0, 0.9, 0.8, 1.2], model="")
    stays = psychrometer(technician, "P-1", [0.8, 1.2], model="")
    session = measure(stays)
    assert len(certificates_in_force(merge(goes, stays))) == 4
    # The range of four corrections, 0.4, over C = 2.06.
    assert work.stored_result(session)["u_c"] == pytest.approx(0.4 / 2.06)


def test_a_suspension_follows_and_a_retirement_does_not(technician, merge):
    one, two, three, four = (work.make_standard(technician, "gauge", serial=serial) for serial in "1234")
    for standard, status, day in ((one, "retired", 1), (three, "suspended", 2), (four, "in_service", 3)):
        change_status(
            actor=technician, instrument=standard, status=status, since=date(2024, 6, day), reason="-"
        )
    assert merge(one, two).status == "in_service"
    assert merge(three, two).status == "suspended"
    with pytest.raises(ValidationError, match="would lift that"):
        merge(two, four)


def test_visits_that_come_to_overlap_can_still_be_ended(technician, customer, meter, merge):
    other = work.make_instrument(technician, customer, meter.kind, "CM 1")
    stay, slip = (
        receive_instrument(actor=technician, instrument=each, values={"received_on": work.DAY})
        for each in (meter, other)
    )
    with pytest.raises(ValidationError, match="Both records have an open visit"):
        merge(other, meter)
    return_instrument(actor=technician, visit=slip, values={"returned_on": date(2024, 6, 5)})
    merge(other, meter)
    return_instrument(actor=technician, visit=stay, values={})
    assert meter.visits.filter(returned_on__gt=F("received_on")).count() == 2


def test_the_later_of_the_earlier_records_dates_decides(technician, merge):
    dates = [{"prior_calibrated_on": date(2024, 3, 1)}, {"prior_calibrated_on": date(2023, 3, 1)}]
    dates[1] |= {"prior_due_on": date(2024, 2, 1), "interval_months": 12}
    goes, stays = (
        save_instrument(actor=technician, values={"kind": "gauge", "serial": serial, **each})
        for serial, each in zip("12", dates, strict=True)
    )
    assert merge(goes, stays).due_on == date(2025, 3, 1)


def test_what_cannot_be_one_instrument_is_refused(session, technician, meter, standards, merge):
    bath = standards["bath"]
    for record, into, why in (
        (meter, meter, "itself"),
        (bath, meter, "other way"),
        (meter, bath, "for the other"),
    ):
        with pytest.raises(ValidationError, match=why):
            merge(record, into)
