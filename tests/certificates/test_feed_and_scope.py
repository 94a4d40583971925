"""The feed of changes, and what limited tokens see."""

from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from rest_framework.test import APIClient

from certificates.amendments import begin_amendment, withdraw_certificate
from instruments.equipment.services import save_instrument
from labcal.core.accounts.tokens import create_token
from labcal.core.models import ApiToken
from tests import lab as work


def client_for(actor, **limits):
    return APIClient(headers={"Authorization": f"Token {create_token(actor=actor, name='Test', **limits)}"})


def test_the_feed_tells_of_each_event_once_and_resumes_from_its_cursor(pending, technician, reviewer, api):
    client = api("reader")
    assert client.get("/api/v1/changes/").json() == {"results": [], "next": None, "cursor": 0}
    old = work.issued(pending)
    cursor = client.get("/api/v1/changes/").json()["cursor"]
    session = begin_amendment(actor=technician, certificate=old, reason="Address")
    work.submit(technician, session)
    new = work.issued(work.approve(reviewer, session))
    withdraw_certificate(actor=reviewer, certificate=new, reason="Wrong instrument")
    told, address = [], f"/api/v1/changes/?cursor={cursor}&limit=2"
    while address:
        page = client.get(address).json()
        told += [(each["event"], each["certificate"], each["number"]) for each in page["results"]]
        address = page["next"]
    assert told == [
        ("issued", new.pk, new.number),
        ("replaced", old.pk, old.number),
        ("withdrawn", new.pk, new.number),
    ]
    assert client.get(f"/api/v1/changes/?cursor={page['cursor']}").json()["results"] == []
    assert client.get("/api/v1/changes/?cursor=x").status_code == 400


def test_a_customers_token_sees_their_issued_certificates_and_no_notes(
    certificate, manager, technician, reviewer, customer, meter
):
    save_instrument(actor=technician, instrument=meter, values={"notes": "For the laboratory only"})
    waiting = work.another_session(technician, certificate.session)
    work.submit(technician, waiting)
    unsigned = work.approve(reviewer, waiting)
    own = client_for(manager, customer_id=customer.pk)
    assert [each["id"] for each in own.get("/api/v1/certificates/").json()["results"]] == [certificate.pk]
    assert own.get(f"/api/v1/certificates/{certificate.pk}/pdf/").content.startswith(b"%PDF")
    assert own.get(f"/api/v1/certificates/{unsigned.pk}/").status_code == 404
    assert "laboratory only" not in own.get("/api/v1/instruments/").content.decode()
    assert len(own.get("/api/v1/changes/").json()["results"]) == 1


def test_only_a_manager_makes_a_customers_token(technician, customer, pages):
    with pytest.raises(PermissionDenied):
        create_token(actor=technician, name="Test", customer_id=customer.pk)
    pages("manager").post("/tokens/", {"name": "Portal", "customer": customer.pk})
    assert ApiToken.objects.values_list("customer_id", "read_only").get() == (customer.pk, True)


def test_a_read_only_token_reads_and_evaluates_but_does_not_write(technician):
    client, document = client_for(technician, read_only=True), work.example("salinity-sensor")["budget"]
    assert client.get("/api/v1/customers/").status_code == 200
    assert client.post("/api/v1/budgets/evaluate/", document, format="json").status_code == 200
    assert client.post("/api/v1/customers/", {"name": "New"}, format="json").status_code == 403


def test_a_token_works_through_its_last_day(technician, lab):
    client = client_for(technician, expires_on=lab.today())
    assert client.get("/api/v1/customers/").status_code == 200
    ApiToken.objects.update(expires_on=lab.today() - timedelta(1))
    assert client.get("/api/v1/customers/").status_code == 401
