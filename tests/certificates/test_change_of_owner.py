"""Nothing of one customer is ever printed for another."""

import importlib
from datetime import date

import pytest
from django.apps import apps

from certificates.amendments import begin_amendment
from instruments.conformity.services import set_conformity
from instruments.equipment.services import save_customer, save_instrument
from instruments.equipment.visits import receive_instrument, return_instrument
from instruments.models import Session, Visit
from instruments.sessions.copying import calibrate_again
from instruments.sessions.services import update_session
from tests import lab as work

FORMER = ["Ocean Institute", "12 Breakwater", "PO-4711", "Pier 9", "Ask for the night porter", "2031-05-17"]


@pytest.fixture
def buyer(technician):
    return save_customer(actor=technician, values={"name": "Harbour Board", "address": "3 Dock Road"})


@pytest.fixture
def first(measured, technician, reviewer, meter):
    receipt = {"received_on": work.DAY, "order_number": "PO-4711"}
    visit = receive_instrument(actor=technician, instrument=meter, values=receipt)
    values = {"site": "Pier 9", "remarks": "Ask for the night porter", "due_on": date(2031, 5, 17)}
    update_session(actor=technician, session=measured, values=values, standards={})
    statement = {"rule": "simple", "items": {"conductivity": {"lower": "-0.3", "upper": "0.3"}}}
    set_conformity(actor=technician, session=measured, statement=statement)
    work.submit(technician, measured)
    return_instrument(actor=technician, visit=visit, values={})
    return work.issued(work.approve(reviewer, measured))


@pytest.fixture
def sell(technician, meter, buyer):
    return lambda: save_instrument(actor=technician, instrument=meter, values={"customer": buyer})


@pytest.fixture
def finish(technician, reviewer):
    def issued(session):
        work.submit(technician, session)
        return work.issued(work.approve(reviewer, session))

    return issued


def traces(certificate):
    everything = work.pdf_text(certificate) + str(certificate.frozen)
    return [words for words in FORMER if words in everything]


def test_the_page_asks_whom_it_is_for(first, sell, finish, pages, customer):
    client, address = pages("technician"), f"/certificates/{first.pk}/amend/"
    assert "Whom is" not in client.get(address).text
    sell()
    assert "Whom is the amended certificate for?" in client.post(address, {"reason": "Misread"}).text
    assert not first.submission.amendments.exists()
    client.post(address, {"reason": "Misread", "keep_customer": "former"})
    second = finish(first.submission.amendments.get())
    assert (second.customer, traces(second)) == (customer, FORMER)
    assert "Harbour Board" not in str(second.frozen)


@pytest.mark.parametrize("sold_midway", [False, True])
def test_by_default_it_is_for_the_new_owner_with_nothing_of_the_former(
    first, sell, finish, api, buyer, technician, sold_midway
):
    if not sold_midway:
        sell()
    begun = api("technician").post(f"/api/v1/certificates/{first.pk}/amend/", {"reason": "Wrong owner"})
    sell()
    session = Session.objects.get(pk=begun.json()["id"])
    assert "The site was entered for another customer" in work.checks(session)
    # The details form sends back all that it showed.
    update_session(actor=technician, session=session, values={"site": "Pier 9", "annex": True}, standards={})
    second = finish(session)
    assert (second.customer, traces(second)) == (buyer, [])
    assert "On site: outside the laboratory" in work.pdf_text(second)
    assert "Customer: another customer → Harbour Board" in second.content.amendment.changes

    again = begin_amendment(actor=technician, certificate=second, reason="Site")
    update_session(actor=technician, session=again, values={"site": "Dock 2"}, standards={})
    third = finish(again)
    assert (third.content.site, traces(third)) == ("Dock 2", [])


def test_calibrating_again_takes_over_nothing_of_the_former_owner(first, sell, technician):
    same = calibrate_again(actor=technician, like=first.session)
    assert (same.site, same.conformity["rule"]) == ("Pier 9", "simple")
    sell()
    for like in (first.session, same):
        again = calibrate_again(actor=technician, like=Session.objects.get(pk=like.pk))
        assert (again.site, again.conformity) == ("", {})


def test_a_visit_keeps_its_customer_until_it_is_corrected(
    first, sell, finish, api, customer, buyer, technician
):
    sell()
    client, visit = api("technician"), first.session.visit
    assert client.get(f"/api/v1/visits/{visit.pk}/").json()["customer"] == customer.pk
    assert client.get(f"/api/v1/visits/?customer={buyer.pk}").json()["results"] == []
    stranger = save_customer(actor=technician, values={"name": "Stranger"})
    assert client.patch(f"/api/v1/visits/{visit.pk}/", {"customer": stranger.pk}).status_code == 400
    assert client.patch(f"/api/v1/visits/{visit.pk}/", {"customer": buyer.pk}).status_code == 200
    assert traces(finish(begin_amendment(actor=technician, certificate=first, reason="Owner"))) == ["PO-4711"]


def test_the_upgrade_finds_the_former_owner_in_the_audit_trail(
    first, sell, technician, meter, customer, buyer
):
    sell()
    later = receive_instrument(actor=technician, instrument=meter, values={})
    amendment = begin_amendment(actor=technician, certificate=first, reason="Owner")
    update_session(actor=technician, session=amendment, values={"remarks": "Sold"}, standards={})
    Visit.objects.update(customer=None)
    Session.objects.update(entered_for={})
    importlib.import_module("instruments.migrations.0004_find_former_customers").find_customers(apps, None)
    assert dict(Visit.objects.values_list("pk", "customer")) == {
        first.session.visit_id: customer.pk,
        later.pk: buyer.pk,
    }
    amendment.refresh_from_db()
    assert amendment.entered_for == {"site": customer.pk, "due_on": customer.pk, "remarks": buyer.pk}


def test_the_visits_form_corrects_its_customer(first, sell, pages, buyer):
    client, visit = pages("technician"), first.session.visit
    address = f"/visits/{visit.pk}/edit/"
    assert "Received from" not in client.get(address).text
    sell()
    opened = client.get(address).context["edit"].signed
    typed = {"received_on": visit.received_on, "returned_on": Visit.objects.get().returned_on}
    assert client.post(address, {**typed, "customer": buyer.pk, "opened_with": opened}).status_code == 302
    assert Visit.objects.get().customer == buyer
