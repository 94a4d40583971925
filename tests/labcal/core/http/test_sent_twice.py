"""A double click or a reload: the second request acts on nothing, and gets the first one's reply."""

import re
from copy import deepcopy
from datetime import timedelta
from urllib.parse import urljoin, urlsplit

import lxml.html
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.db.models import F
from django.test import Client
from django.urls import resolve, reverse
from django_otp.oath import totp

from certificates.models import Certificate
from instruments.models import Customer
from labcal.core.accounts import second_factor
from labcal.core.models import ApiToken, AuditEntry, SentForm
from tests import lab as work
from tests.labcal.marked_up import addresses, mark_up, routes
from tests.labcal.test_every_route import TABLE

FILLED = {"password": work.PASSWORD, "date": "2024-06-03", "email": "a@example.org", "number": "1"}


def forms_at(client, address):
    reply = client.get(address)
    if reply.status_code != 200 or "html" not in reply.get("Content-Type", ""):
        return []
    page = lxml.html.fromstring(reply.text)
    for template in page.xpath("//template"):
        template.drop_tree()
    return page.xpath("//form[@method='post']")


def filled(form):
    """As it was shown, with something in each field that is required."""
    values = {}
    for name, value in form.form_values():
        values.setdefault(name, []).append(value.removeprefix("\n"))
    for field in form.xpath(".//*[@required or @name='text'][not(@type='file')]"):
        if not any(values.get(field.name, [])):
            offered = filter(None, getattr(field, "value_options", []))
            values[field.name] = [next(offered, FILLED.get(field.get("type"), "12"))]
    return values


def form_with(client, address, field, /, **typed):
    (form,) = (each for each in forms_at(client, address) if each.xpath(f".//*[@name='{field}']"))
    return filled(form) | typed


def twice(client, address, values):
    """Both requests leave before either reply has brought its cookies."""
    cookies = deepcopy(client.cookies)
    first, entries = client.post(address, deepcopy(values)), AuditEntry.objects.count()
    client.cookies = cookies
    second = client.post(address, deepcopy(values))
    assert AuditEntry.objects.count() == entries, address
    return first, second


def outcome(reply):
    return reply.status_code, dict(reply.items()), reply.content, reply.cookies.output()


def test_every_form(measured, manager, technician, reviewer, customer, meter, standards, pages):
    records = mark_up(measured, manager, technician, reviewer, customer, meter, standards)
    client, tried, acted = pages("manager"), set(), set()
    cookies = deepcopy(client.cookies)
    for name, keys, _view in routes():
        if name.startswith("api") or "GET" not in TABLE[name] or name.endswith(("pdf", "report", "preview")):
            continue
        for address in addresses(name, keys, records):
            for form in forms_at(client, address):
                for button in form.xpath(".//button[not(@type='button')]"):
                    target = urljoin(address, button.get("formaction") or form.get("action") or "")
                    route = resolve(urlsplit(target).path)
                    if getattr(route.func, "csrf_exempt", False):
                        continue  # it stores nothing
                    assert form.fields["form_id"], (address, target)
                    if route.url_name in acted or (target, button.get("name")) in tried:
                        continue
                    tried.add((target, button.get("name")))
                    pressed = {button.get("name"): button.get("value", "")} if button.get("name") else {}
                    with transaction.atomic():
                        first, second = twice(client, target, filled(form) | pressed)
                        if SentForm.objects.exists():
                            acted.add(route.url_name)
                            assert outcome(second) == outcome(first), target
                        transaction.set_rollback(True)
                    client.cookies = deepcopy(cookies)
    assert acted >= {
        *["customer-add", "instrument-add", "standard-add", "person-add", "person-link", "tokens"],
        *["session-again", "session-note-add", "session-point-add", "session-cancel", "certificate-amend"],
        *["session-open", "session-submit", "session-as-left", "standard-check-add", "procedure-copy"],
        *["certificate-withdraw", "webhook-secret", "password", "sign-out"],
    }


def test_approving_twice_leads_to_the_one_certificate(submitted, pages):
    client, address = pages("reviewer"), reverse("review", args=[submitted.pk])
    values = form_with(client, address, "password", password=work.PASSWORD, approve="1", decision="approve")
    first, second = twice(client, address, values)
    assert first.url == second.url == Certificate.objects.get().get_absolute_url()


def test_a_reload_shows_the_same_token_which_is_not_stored_readably(pages):
    client, address = pages("technician"), reverse("tokens")
    values = form_with(client, address, "name", name="ERP")
    first, second = twice(client, address, values)
    (secret,) = re.findall(r"<code[^>]*>([0-9a-f]{48})<", second.text)
    assert (secret in first.text, ApiToken.objects.count()) == (True, 1)
    assert secret not in str(SentForm.objects.values().get())
    # Nor is it shown to another sign-in, or to nobody.
    for other in (pages("technician"), Client()):
        reply = other.post(address, values)
        assert (reply.status_code, secret in reply.text, ApiToken.objects.count()) == (409, False, 1)


def test_a_reload_keeps_the_recovery_codes_although_the_sign_in_was_renewed(pages, technician):
    client, address = pages("technician"), reverse("two-step")
    values = form_with(client, address, "key")
    values["code"] = f"{totp(bytes.fromhex(values['key'][0])):06d}"
    first = client.post(address, values)
    assert second_factor.is_on(technician)
    assert client.post(address, values).text == first.text
    values = form_with(client, address, "password", new_codes="1")
    renewed, again = twice(client, address, values)
    assert again.text == renewed.text != first.text


def test_signing_in_twice_signs_in_once(technician):
    client, address = Client(enforce_csrf_checks=True), reverse("sign-in")
    twice(client, address, form_with(client, address, "username", username="technician"))
    assert client.get("/").status_code == 200


def test_other_values_or_a_new_form_act_anew(pages):
    client, address = pages("technician"), reverse("customer-add")
    values = form_with(client, address, "name", name="Fjord")
    twice(client, address, values)
    client.post(address, values | {"name": "Skerry"})
    client.post(address, form_with(client, address, "name", name="Fjord", address="2 Pier"))
    assert sorted(Customer.objects.values_list("name", flat=True)) == ["Fjord", "Fjord", "Skerry"]


def test_two_files_of_one_name_are_two_forms(pages):
    client, address = pages("technician"), reverse("customer-import")
    values = form_with(client, address, "file")
    replies = [
        client.post(address, values | {"file": SimpleUploadedFile("a.csv", text)}).url
        for text in (b"Name\nFjord\n", b"Name\nSkerry\n", b"Name\nFjord\n")
    ]
    assert replies[0] == replies[2] != replies[1]


def test_both_clicks_on_import_lead_to_the_list(pages):
    client, address = pages("technician"), reverse("customer-import")
    address = client.post(address, {"file": SimpleUploadedFile("a.csv", b"Name\nFjord\nSkerry\n")}).url
    dry_run = lxml.html.fromstring(client.post(address, filled(forms_at(client, address)[-1])).text)
    (button,) = dry_run.xpath("//*[@name='seal']")
    (form,) = button.xpath("ancestor::form")
    first, second = twice(client, address, filled(form) | {"seal": button.get("value")})
    assert (first.url, outcome(second)) == (reverse("customers"), outcome(first))
    assert Customer.objects.count() == 2


def test_a_standards_certificate_is_added_once(pages, technician):
    standard = work.make_standard(technician, "thermometer")
    client, address = pages("technician"), reverse("standard-certificate-add", args=[standard.pk])
    lines = work.table("lines", {**work.THERMOMETER_LINE, "kind": "expanded", "sum": "added"})
    first, second = twice(client, address, form_with(client, address, "issuer", **work.VALIDITY) | lines)
    assert (first.url, outcome(second)) == (standard.certificates.get().get_absolute_url(), outcome(first))


def test_a_refused_form_can_be_sent_again_once_the_cause_is_gone(pages, manager):
    client, address = pages("manager"), reverse("person-edit", args=[manager.pk])
    values = form_with(client, address, "username", role="reviewer")
    assert "at least one active manager" in client.post(address, values).text  # written, then undone
    work.add_person(manager, "deputy", "manager")
    assert client.post(address, values).status_code == 302
    manager.refresh_from_db()
    assert manager.role == "reviewer"


@pytest.fixture
def sent(pages):
    client, address = pages("technician"), reverse("customer-add")
    values = form_with(client, address, "name", name="Fjord")
    client.post(address, values, follow=True)
    return lambda: client.post(address, values, follow=True)


def test_a_late_repeat_says_that_nothing_was_done(sent):
    SentForm.objects.update(answered_at=F("answered_at") - timedelta(minutes=1))
    page = sent().text
    assert ("had been sent already" in page, "Saved." in page, Customer.objects.count()) == (True, False, 1)


def test_a_reply_that_a_crash_has_lost_is_not_made_again(sent):
    SentForm.objects.update(answered_at=None, reply="", at=F("at") - timedelta(minutes=1))
    reply = sent()
    assert (reply.status_code, Customer.objects.count()) == (409, 1)
    assert "cannot show the first reply" in reply.text
