"""From an approval to a mailbox, with real processes on loopback."""

import re

import pytest
from playwright.sync_api import expect

from tests.demo import serve_demo
from tests.journeys.server import CHECKOUT, Visitor, environment, process, wait_for
from tests.journeys.steps import assert_accessible, assert_validly_signed, fill, follow, press, sign_in
from tests.mail_server import SENDER, free_port, receiving_mail, text_in


@pytest.fixture
def inbox(monkeypatch):
    port = free_port()
    monkeypatch.setenv("EMAIL_URL", f"smtp://127.0.0.1:{port}")
    monkeypatch.setenv("LABCAL_MAIL_FROM", SENDER)
    with receiving_mail(port) as inbox:
        yield inbox


def test_a_certificate_is_issued_while_the_mail_server_hangs_and_mailed_afterwards(inbox, new_page, tmp_path):
    with serve_demo(tmp_path) as server:
        page, token = sign_in(new_page(), server, "manager"), server.token("manager")
        session = server.api("sessions/?state=submitted", token)["results"][0]
        customer = server.api(f"instruments/{session['instrument']}/", token)["customer"]
        page.goto(f"{server.address}customers/{customer}/edit/")
        fill(page, {"Email": "stores@ocean.example"})
        page.get_by_label("Send certificates by email").check()
        press(page, "Save")
        reviewing = sign_in(new_page(), server, "manager")
        reviewing.goto(f"{server.address}sessions/{session['id']}/review/")
        fill(reviewing, {"Your password": server.password})

        inbox.held.set()
        page.goto(f"{server.address}mail/")
        follow(page, "Send a test message")
        fill(page, {"Email": "trial@example.org"})
        assert_accessible(page)
        press(page, "Send")
        wait_for(lambda: inbox.offered, "the test message")
        press(reviewing, "Approve and issue")
        expect(reviewing.get_by_role("link", name="PDF").first).to_be_visible()
        assert not inbox
        inbox.held.clear()
        expect(page.locator(".heading .badge")).to_have_text("Delivered")
        assert_accessible(page)

        [mail] = wait_for(lambda: [each for each in inbox if each["To"] == "stores@ocean.example"], "the PDF")
        (tmp_path / "mailed.pdf").write_bytes(next(mail.iter_attachments()).get_content())
        assert_validly_signed(tmp_path / "mailed.pdf")
        stranger = new_page()
        stranger.goto(re.search(r"http://\S+/verify/\S+", text_in(mail))[0])
        expect(stranger.get_by_role("main")).to_contain_text(reviewing.locator("h1").inner_text())
        for path in ("mail/", "mail/choices/", "status/"):
            page.goto(server.address + path)
            assert_accessible(page)


@pytest.mark.parametrize("database", ["SQLite", "PostgreSQL"])
def test_two_workers_at_once_send_each_message_once(database, inbox, request, tmp_path):
    shared = (
        {"DATABASE_URL": request.getfixturevalue("servers")["DATABASE_URL"]} if database != "SQLite" else {}
    )
    addresses = [f"trial{number:02d}@example.org" for number in range(30)]
    with serve_demo(tmp_path, "--no-worker", **shared) as server:
        manager = Visitor(server, "manager")
        for address in addresses:
            manager.post("mail/test/", address=address).close()
        inbox.held.set()
        worker, options = [*CHECKOUT, "worker"], {"env": environment(server.home, **shared)}
        with process(worker, tmp_path / "1.log", **options), process(worker, tmp_path / "2.log", **options):
            # A worker sends one at a time, so that two messages on hold mean that both are at work.
            wait_for(lambda: len(inbox.offered) >= 2, "both workers")
            inbox.held.clear()
            wait_for(lambda: "trial" not in manager.get("mail/?state=waiting"), "the last message")
    assert [address for address in inbox.recipients() if address in addresses] == addresses
