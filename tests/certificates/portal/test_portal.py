"""A customer's login: what it shows, and what it must not."""

import csv
import io

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import IntegrityError
from django.urls import reverse
from rest_framework.test import APIClient

from budgets.authorisations import authorise
from certificates.amendments import begin_amendment, withdraw_certificate
from certificates.signing.attachments import attached
from instruments.equipment.services import save_customer, save_instrument
from labcal.core.accounts.people import save_person
from labcal.core.accounts.tokens import create_token
from labcal.core.models import ApiToken, Role, User
from tests import lab as work
from tests.customers import add_login

CERTIFICATES, INSTRUMENTS = "/portal/certificates/", "/portal/instruments/"


@pytest.fixture
def buyer(manager):
    return add_login(manager, "buyer", save_customer(actor=manager, values={"name": "Fjord Survey"}))


def exported(client, address, **query):
    text = b"".join(client.get(address, {"export": "csv", **query}).streaming_content).decode("utf-8-sig")
    return list(csv.reader(io.StringIO(text)))[1:]


def numbers(client, **query):
    return [row[0] for row in exported(client, CERTIFICATES, **query)]


def ids(program, route):
    return [each["id"] for each in program.get(f"/api/v1/{route}/").json()["results"]]


def amended(technician, reviewer, certificate, reason):
    session = begin_amendment(actor=technician, certificate=certificate, reason=reason)
    work.submit(technician, session)
    return work.issued(work.approve(reviewer, session))


def test_a_manager_makes_a_login_that_leads_to_the_portal(customer, pages, client):
    values = {"name": "Goods In", "username": "ocean", "password": work.PASSWORD, "role": "manager"}
    page = pages("manager").post(f"/customers/{customer.pk}/logins/add/", values, follow=True)
    assert "Goods In" in work.text_of(page)
    login = User.objects.get(username="ocean")
    assert (login.role, login.customer_id, login.may_record) == (Role.CUSTOMER, customer.pk, False)
    landed = client.post("/sign-in/", {"username": "ocean", "password": work.PASSWORD}, follow=True)
    assert landed.request["PATH_INFO"] == CERTIFICATES


def test_a_login_with_no_password_goes_on_to_the_page_that_gives_a_link(customer, pages):
    values = {"name": "Goods In", "username": "ocean"}
    page = pages("manager").post(f"/customers/{customer.pk}/logins/add/", values, follow=True)
    login = User.objects.get(username="ocean")
    assert not login.has_usable_password()
    assert reverse("person-link", args=[login.pk]) in work.text_of(page)


def test_a_login_never_crosses_between_staff_and_customers(manager, technician, owner):
    for person, role in ((owner, Role.MANAGER), (technician, Role.CUSTOMER)):
        with pytest.raises(ValidationError, match="A customer's login"):
            save_person(actor=manager, person=person, values={"role": role})
    with pytest.raises(IntegrityError):
        User.objects.filter(pk=owner.pk).update(customer_id=None)


def test_a_manager_deactivates_a_login_on_its_page(owner, pages, api):
    browser, program = pages("owner"), api("owner")
    pages("manager").post(owner.get_absolute_url(), {"name": owner.name, "username": "owner"})
    assert browser.get(CERTIFICATES).url.startswith("/sign-in/")
    assert program.get("/api/v1/certificates/").status_code == 401


def test_a_customer_is_not_offered_where_staff_are_chosen(manager, owner, procedures, pages):
    procedure, client = procedures["conductivity-meter"], pages("manager")
    assert owner.name not in work.text_of(client.get(f"/procedures/{procedure.pk}/people/"))
    assert 'value="customer"' not in work.text_of(client.get("/people/add/"))
    with pytest.raises(ValidationError, match="a role that does not allow this"):
        authorise(actor=manager, procedure=procedure, perform=[owner], approve=[])


def test_the_portal_shows_issued_certificates_and_no_notes(
    certificate, technician, reviewer, meter, owner, pages
):
    save_instrument(actor=technician, instrument=meter, values={"notes": "Slow to pay"})
    waiting = work.another_session(technician, certificate.session)
    work.submit(technician, waiting)
    unsigned, client = work.approve(reviewer, waiting), pages("owner")
    assert numbers(client) == numbers(client, q="cm-1", status="issued") == [certificate.number]
    assert numbers(client, q=unsigned.number) == numbers(client, status="withdrawn") == []
    assert unsigned.number not in numbers(client, status="pending")
    for ending in ("", "pdf/", "dcc.xml"):
        assert client.get(f"{CERTIFICATES}{unsigned.pk}/{ending}").status_code == 404
    pdf = certificate.pdf_path.read_bytes()
    assert client.get(f"{CERTIFICATES}{certificate.pk}/pdf/").content == pdf
    assert (
        client.get(f"{CERTIFICATES}{certificate.pk}/dcc.xml").content == attached(pdf)["certificate.dcc.xml"]
    )
    assert exported(client, INSTRUMENTS) == [
        ["CM-1", "conductivity meter", "", "", "In service", "2024-06-03"]
    ]
    assert exported(client, INSTRUMENTS, q="slow") == []


def test_the_portal_says_what_became_of_a_certificate(certificate, technician, reviewer, owner, pages):
    new, client = amended(technician, reviewer, certificate, "A misprint"), pages("owner")
    withdraw_certificate(actor=reviewer, certificate=new, reason="The bath had drifted")
    assert [row[-1] for row in exported(client, CERTIFICATES)] == ["Withdrawn", "Replaced"]
    assert f"{new.number} was withdrawn" in work.text_of(client.get(f"{CERTIFICATES}{certificate.pk}/"))
    assert "The bath had drifted" in work.text_of(client.get(f"{CERTIFICATES}{new.pk}/"))
    assert exported(client, INSTRUMENTS)[0][-1] == ""


def test_a_damaged_file_is_not_handed_out(certificate, owner, pages):
    certificate.pdf_path.unlink()
    page = pages("owner").get(f"{CERTIFICATES}{certificate.pk}/pdf/", follow=True)
    assert "Please tell the laboratory" in work.text_of(page)


def test_a_sold_instrument_leaves_its_certificates_behind(
    certificate, technician, meter, owner, buyer, pages, api
):
    save_instrument(actor=technician, instrument=meter, values={"customer_id": buyer.customer_id})
    assert (numbers(pages("owner")), exported(pages("owner"), INSTRUMENTS)) == ([certificate.number], [])
    assert numbers(pages("buyer"), instrument=meter.pk) == []
    assert [(row[0], row[-1]) for row in exported(pages("buyer"), INSTRUMENTS)] == [("CM-1", "")]
    routes = ("instruments", "certificates", "changes")
    assert [len(ids(api("owner"), route)) for route in routes] == [0, 1, 1]
    assert [len(ids(api("buyer"), route)) for route in routes] == [1, 0, 0]


def test_an_amendment_to_another_customer_names_neither_to_the_other(
    certificate, technician, reviewer, meter, owner, buyer, pages, api
):
    save_instrument(actor=technician, instrument=meter, values={"customer_id": buyer.customer_id})
    new = amended(technician, reviewer, certificate, "It belongs to Fjord Survey")
    page = work.text_of(pages("owner").get(f"{CERTIFICATES}{certificate.pk}/"))
    assert "not addressed to you" in page
    assert "Fjord" not in page
    assert new.number not in page
    assert new.content.amendment.changes == ["Customer: another customer → Fjord Survey"]
    assert not any(b"Ocean" in content for content in attached(new.pdf_path.read_bytes()).values())
    old = api("owner").get(f"/api/v1/certificates/{certificate.pk}/").json()
    assert (old["status"], old["replaced_by"], old["reason"]) == ("replaced", None, None)
    assert api("buyer").get(f"/api/v1/certificates/{new.pk}/").json()["replaces"] is None


def test_a_customers_own_token_is_read_only_and_theirs_alone(owner, buyer, pages):
    page = pages("owner").post("/tokens/", {"name": "Stores", "customer": buyer.customer_id})
    assert "Fjord" not in work.text_of(page)
    assert ApiToken.objects.values_list("customer_id", "read_only").get() == (owner.customer_id, True)
    with pytest.raises(PermissionDenied):
        create_token(actor=owner, name="Theirs", customer_id=buyer.customer_id)


def test_a_refusal_is_the_same_whether_or_not_the_record_exists(certificate, customer, meter, buyer):
    program = APIClient(headers={"Authorization": f"Token {create_token(actor=buyer, name='Stores')}"})
    for address, pk in (
        ("certificates/{}/", certificate.pk),
        ("certificates/{}/pdf/", certificate.pk),
        ("instruments/{}/", meter.pk),
        ("customers/{}/", customer.pk),
        ("certificates/?customer={}", customer.pk),
        ("certificates/?instrument={}", meter.pk),
        ("instruments/?customer={}", customer.pk),
    ):
        real, absent = (program.get(f"/api/v1/{address.format(each)}") for each in (pk, 999_999))
        assert (real.status_code, real.json()) == (absent.status_code, absent.json()), address
