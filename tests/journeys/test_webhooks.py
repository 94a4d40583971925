"""From an approval to the manual's own receiver, with real processes on loopback."""

import os
import re
import sys
import time
import urllib.error
import urllib.request
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from certificates.webhooks.signatures import new_secret, signed_headers
from tests.demo import serve_demo
from tests.journeys.server import NO_PROXY, ROOT, Visitor, process, wait_for
from tests.journeys.steps import assert_accessible, fill, follow, press, sign_in
from tests.receiver import receiving, silence


@contextmanager
def manuals_receiver(folder, secret):
    """Yields its address, and a function that gives the events it has printed."""
    (code,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs/webhooks.md").read_text("utf-8"), re.DOTALL)
    log = folder / "receiver.log"
    with process([sys.executable, "-c", code, "0"], log, env={**os.environ, "WEBHOOK_SECRET": secret}):
        port = wait_for(lambda: re.search(r"port (\d+)\n", log.read_text()), "the receiver")[1]
        yield f"http://127.0.0.1:{port}/", lambda: re.findall(r"(?m)^(?:test|certificate).*", log.read_text())


def test_the_manuals_receiver_takes_a_genuine_event_once_and_no_other(tmp_path):
    secret, now = new_secret(), int(time.time())
    body = b'{"type": "certificate.issued", "data": {"number": "7"}}'

    def status(headers, sent=body):
        try:
            request = urllib.request.Request(url, sent, headers)
            reply = urllib.request.build_opener(NO_PROXY).open(request, timeout=30)
        except urllib.error.HTTPError as refusal:
            reply = refusal
        with reply:
            return reply.status

    with manuals_receiver(tmp_path, secret) as (url, heard):
        genuine = signed_headers(secret, "msg_1", now, body)
        assert status({}) == 401
        assert status(genuine, body.replace(b"7", b"8")) == 401
        assert status(signed_headers(new_secret(), "msg_1", now, body)) == 401
        assert status(signed_headers(secret, "msg_1", now - 600, body)) == 401
        assert [status(genuine), status(genuine)] == [204, 204]
        assert heard() == ["certificate.issued 7"]


@pytest.fixture
def one_machine(tmp_path):
    with serve_demo(tmp_path) as server:
        yield server


def add_webhook(page, server, name, url):
    page.goto(f"{server.address}webhooks/")
    follow(page, "Add a webhook")
    fill(page, {"Name": name, "Address": url})
    assert_accessible(page)
    press(page, "Save")
    secret = page.get_by_text("whsec_").inner_text()
    assert_accessible(page)
    follow(page, "Continue")
    return secret


@pytest.mark.parametrize("lab_server", ["one_machine", "demo_on_servers"])
def test_a_certificate_is_issued_and_announced_while_another_receiver_hangs(
    lab_server, request, new_page, tmp_path, monkeypatch
):
    monkeypatch.setenv("LABCAL_WEBHOOK_NETWORKS", "127.0.0.1")
    server = request.getfixturevalue(lab_server)
    page = sign_in(new_page(), server, "manager")
    with receiving() as hanging:
        hanging.answer = silence
        add_webhook(page, server, "Hanging", hanging.url)
        hanging_page = page.url
        # Done in the worker's place, these would keep the PDF waiting for longer than this test does.
        manager, path = Visitor(server, "manager"), hanging_page.removeprefix(server.address)
        form = manager.form(path)
        for _ in range(20):
            manager.send(f"{path}test/", form).close()
        wait_for(lambda: hanging.requests, "the first request")

        secret = add_webhook(page, server, "Asset register", hanging.url)
        with manuals_receiver(tmp_path, secret) as (url, heard):
            follow(page, "Edit")
            fill(page, {"Address": url})
            press(page, "Save")
            press(page, "Send a test event")
            expect(page.locator(".heading .badge")).to_have_text("Delivered")
            expect(page.get_by_role("cell", name="204", exact=True)).to_be_visible()
            assert_accessible(page)

            session = server.api("sessions/?state=submitted", server.token("manager"))["results"][0]
            page.goto(f"{server.address}sessions/{session['id']}/review/")
            fill(page, {"Your password": server.password})
            press(page, "Approve and issue")
            wait_for(lambda: len(heard()) == 2, "the event")
            assert heard() == ["test ", f"certificate.issued {page.locator('h1').inner_text()}"]
        assert len(hanging.requests) < 20
        for address in (hanging_page, f"{server.address}webhooks/", f"{server.address}deliveries/"):
            page.goto(address)
            assert_accessible(page)
