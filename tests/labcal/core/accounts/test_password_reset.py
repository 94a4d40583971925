import re
import threading
from datetime import datetime, timedelta

import pytest
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.test import Client

from labcal.core.accounts import password_links
from labcal.core.accounts.people import save_person, update_lab
from labcal.core.http.rate_limits import Allowances
from labcal.core.models import User
from labcal.core.views import password_reset
from tests.lab import text_of
from tests.mail_server import SENDER, free_port, receiving_mail, use_mail_server
from tests.signing_in import NEW_PASSWORD, enrol, is_signed_in, logged, mistype, sign_in

SERVER = "https://cal.example.org"
CHOSEN = {"password": NEW_PASSWORD, "repeated": NEW_PASSWORD}


@pytest.fixture
def mail_port(settings, manager, technician, monkeypatch):
    """Mail is set up, for a loopback port on which nothing listens yet."""
    port = free_port()
    use_mail_server(settings, f"smtp://127.0.0.1:{port}")
    monkeypatch.setattr(password_links, "allowances", Allowances())
    monkeypatch.setattr(password_reset, "REPLY_SECONDS", 0)
    update_lab(actor=manager, values={"public_url": f"{SERVER}/"})
    save_person(actor=manager, person=technician, values={"email": "bench@example.org"})
    return port


@pytest.fixture
def inbox(mail_port):
    with receiving_mail(mail_port) as inbox:
        yield inbox


@pytest.fixture
def link(pages, technician):
    return pages("manager").post(f"/people/{technician.pk}/link/").context["link"]


def ask(who, **headers):
    reply = Client(headers=headers).post("/reset/", {"who": who}, follow=True)
    for thread in threading.enumerate():
        if thread.name == "mail":
            thread.join()
    return reply.redirect_chain, [str(message) for message in reply.context["messages"]]


@pytest.mark.parametrize("who", ["technician", "Bench@Example.org"])
def test_the_mail_leads_to_the_labs_own_address_whatever_the_host_header(inbox, settings, client, who):
    settings.ALLOWED_HOSTS = ["*"]
    ask(who, host="elsewhere.example")
    [mail] = inbox
    assert (mail["From"], mail["To"]) == (SENDER, "bench@example.org")
    assert "elsewhere" not in mail.get_content()
    client.post(re.search(rf"{SERVER}(/reset/\S+)", mail.get_content())[1], CHOSEN)
    assert sign_in(client, password=NEW_PASSWORD).url == "/"


def test_the_reply_is_the_same_for_anyone(inbox, manager, reader):
    save_person(actor=manager, person=reader, values={"email": "gone@example.org", "is_active": False})
    assert ask("technician") == ask("nobody") == ask("manager") == ask("gone@example.org")
    assert len(inbox) == 1


def test_one_person_gets_three_mails_an_hour(inbox):
    replies = [ask("technician") for _ in range(5)]
    assert (len(inbox), replies[0]) == (3, replies[-1])


def test_a_mail_server_that_is_down_shows_only_in_the_log(mail_port, caplog):
    assert ask("technician") == ask("nobody")
    assert "The password link for bench@example.org could not be sent" in caplog.text


@pytest.mark.parametrize("lacking", ["mail server", "address"])
def test_without_mail_or_an_address_the_page_says_to_ask_a_manager(inbox, settings, manager, client, lacking):
    if lacking == "address":
        update_lab(actor=manager, values={"public_url": ""})
    else:
        settings.LABCAL_MAIL_IS_SET = False
    assert "Ask a manager" in text_of(client.post("/reset/", {"who": "technician"}))
    assert inbox == []


def test_a_link_works_once_ends_sign_ins_and_a_lockout_and_signs_nobody_in(pages, technician, client):
    old = pages("technician")
    link = pages("manager").post(f"/people/{technician.pk}/link/").context["link"]
    mistype(client, 5)
    assert "too short" in text_of(client.post(link, {"password": "short", "repeated": "short"}))
    assert client.post(link, CHOSEN).url == "/sign-in/"
    assert (is_signed_in(client), is_signed_in(old)) == (False, False)
    assert "no longer works" in text_of(client.post(link, dict.fromkeys(CHOSEN, "another one again")))
    assert sign_in(client, password=NEW_PASSWORD).url == "/"
    assert [logged(technician)[0], *logged(technician)[-3:-1]] == [
        "password link made",
        "password set",
        "unlocked",
    ]


def test_a_link_passes_neither_the_second_step_nor_its_lockout(pages, technician, client):
    enrol(pages("technician"))
    for expected in (302, 429):
        client.post(pages("manager").post(f"/people/{technician.pk}/link/").context["link"], CHOSEN)
        assert sign_in(client, password=NEW_PASSWORD).status_code == expected
        assert not is_signed_in(client)
        mistype(client, 5)


@pytest.mark.parametrize(("hours", "works"), [(23.9, True), (24.1, False)])
def test_a_link_lasts_a_day(link, client, monkeypatch, hours, works):
    later = datetime.now() + timedelta(hours=hours)  # noqa: DTZ005 - as Django's generator reads the clock
    monkeypatch.setattr(PasswordResetTokenGenerator, "_now", lambda _self: later)
    assert ("Choose a password" in text_of(client.get(link))) == works


def test_a_link_is_for_one_active_person(link, manager, technician, client):
    for other in (manager.pk, "9" * 30, "x"):
        assert "no longer works" in text_of(client.get(link.replace(f"/{technician.pk}-", f"/{other}-")))
    save_person(actor=manager, person=technician, values={"is_active": False})
    assert "no longer works" in text_of(client.get(link))


def test_a_new_person_can_choose_their_first_password(pages, client):
    own = pages("manager")
    page = own.post(
        "/people/add/", {"name": "T", "username": "trainee", "role": "technician", "is_active": "on"}
    ).url
    assert not User.objects.get(username="trainee").has_usable_password()
    client.post(own.post(f"{page}link/").context["link"], CHOSEN)
    assert sign_in(client, "trainee", NEW_PASSWORD).url == "/"
