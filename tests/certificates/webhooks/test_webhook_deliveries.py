import json
import re
from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone

from certificates import amendments, issuing
from certificates.models import Change
from certificates.webhooks import services as managing
from certificates.webhooks import transport
from certificates.webhooks.delivering import deliver, deliver_due, due_webhooks, failed_deliveries
from certificates.webhooks.models import Delivery, Webhook
from instruments.equipment.services import save_customer
from labcal.core import queued
from labcal.core.models import AuditEntry
from tests import lab as work

MARKUP = "<b>bold</b>"


def send_due():
    for webhook_id in due_webhooks():
        deliver_due(webhook_id)


def now_is(delivery):
    delivery.refresh_from_db()
    return delivery.state


@pytest.fixture
def delivery(webhook, pending):
    work.issued(pending)
    return Delivery.objects.get()


@pytest.fixture
def wait(monkeypatch):
    """Stops the clock, and moves it on when called."""
    times = [timezone.now()]
    monkeypatch.setattr(timezone, "now", lambda: times[-1])
    return lambda seconds: times.append(times[-1] + timedelta(seconds=seconds))


@pytest.fixture
def failed(delivery, receiver, monkeypatch):
    with monkeypatch.context() as impatient:
        impatient.setattr(queued, "PAUSES", [])
        receiver.answer = 500
        send_due()
    receiver.answer = 204
    assert list(failed_deliveries()) == [delivery]
    return delivery


def test_the_receiver_hears_what_the_feed_tells(delivery, receiver, pending, technician, reviewer, api):
    session = amendments.begin_amendment(actor=technician, certificate=pending, reason="Address")
    work.submit(technician, session)
    new = work.issued(work.approve(reviewer, session))
    amendments.withdraw_certificate(actor=reviewer, certificate=new, reason="Wrong bath")
    send_due()
    send_due()
    heard = [json.loads(request.body) for request in receiver.requests]
    assert [(each["type"], each["data"]["number"]) for each in heard] == [
        ("certificate.issued", pending.number),
        ("certificate.issued", new.number),
        ("certificate.replaced", pending.number),
        ("certificate.withdrawn", new.number),
    ]
    assert [each["data"] for each in heard] == api("reader").get("/api/v1/changes/").json()["results"]
    assert len({request.headers["webhook-id"] for request in receiver.requests}) == 4


def test_an_issue_that_is_rolled_back_is_not_announced(webhook, pending, monkeypatch):
    def die(certificate, announce=amendments.on_issued):
        announce(certificate)
        assert Delivery.objects.count() == 1
        raise SystemExit

    monkeypatch.setattr(amendments, "on_issued", die)
    with pytest.raises(SystemExit):
        issuing.issue(pending.pk)
    assert (Change.objects.count(), Delivery.objects.count()) == (0, 0)


def test_pauses_grow_until_it_is_given_up_and_a_manager_sends_it_again(delivery, receiver, wait, pages):
    receiver.answer = 503
    send_due()
    for made, seconds in enumerate([5, 60, 300, 1800, 7200, 18_000, 36_000, 86_400, 172_800], 1):
        for step, expected in ((seconds - 1, made), (1, made + 1)):
            assert not failed_deliveries()
            wait(step)
            send_due()
            assert len(receiver.requests) == expected
    wait(10**6)
    assert (due_webhooks(), list(failed_deliveries())) == ([], [delivery])
    client = pages("manager")
    assert work.text_of(client.get(delivery.get_absolute_url())).count("answered with status 503") == 10
    assert "1 event could not be delivered" in work.text_of(client.get(delivery.webhook.get_absolute_url()))

    receiver.answer = 200
    client.post(f"/webhooks/{delivery.webhook.pk}/again/")
    send_due()
    assert (now_is(delivery), list(failed_deliveries())) == ("delivered", [])
    assert len({(each.headers["webhook-id"], each.body) for each in receiver.requests}) == 1
    assert len({each.headers["webhook-timestamp"] for each in receiver.requests}) == 11


@pytest.mark.parametrize(("deaths", "outcome"), [(1, "delivered"), (10, "failed")])
def test_what_a_dead_worker_sent_is_sent_again_under_its_id(
    delivery, receiver, wait, monkeypatch, deaths, outcome
):
    def die(*request, post=transport.post):
        post(*request)
        raise SystemExit

    with monkeypatch.context() as dying:
        dying.setattr(transport, "post", die)
        for _ in range(deaths):
            with pytest.raises(SystemExit):
                send_due()
            assert not deliver(delivery.pk)
            wait(45)
    send_due()
    assert now_is(delivery) == outcome
    assert [each.headers["webhook-id"] for each in receiver.requests] == [delivery.message_id] * min(
        deaths + 1, 10
    )


def test_a_late_failure_does_not_undo_another_workers_success(delivery, wait, monkeypatch):
    def stall(*request):
        monkeypatch.setattr(transport, "post", lambda *request: 200)
        wait(45)
        assert deliver(delivery.pk)
        return 500

    monkeypatch.setattr(transport, "post", stall)
    send_due()
    assert (now_is(delivery), delivery.cause) == ("delivered", "")
    assert [attempt.status for attempt in delivery.attempts.all()] == [500, 200]


def test_the_address_is_checked_again_at_each_attempt(delivery, receiver, settings):
    settings.LABCAL_WEBHOOK_NETWORKS = []
    send_due()
    assert (now_is(delivery), receiver.requests) == ("waiting", [])
    assert "not a public address" in delivery.attempts.get().cause


def test_a_test_event_is_tried_once_and_a_redirect_is_a_failure(webhook, receiver, manager):
    receiver.answer = 307
    test = managing.send_test(actor=manager, webhook=webhook)
    send_due()
    assert (now_is(test), list(failed_deliveries())) == ("failed", [])
    assert "redirect" in test.cause
    assert json.loads(receiver.requests[0].body)["type"] == "test"


def test_a_paused_webhook_keeps_its_events(webhook, receiver, pending, pages):
    client = pages("manager")
    client.post(f"/webhooks/{webhook.pk}/pause/")
    work.issued(pending)
    assert "Resume it first" in work.text_of(client.post(f"/webhooks/{webhook.pk}/test/", follow=True))
    assert not deliver(Delivery.objects.get().pk)
    client.post(f"/webhooks/{webhook.pk}/resume/")
    send_due()
    assert len(receiver.requests) == 1


def test_a_removed_webhook_hears_no_more_and_keeps_its_log(failed, webhook, pending, reviewer, pages):
    client = pages("manager")
    client.post(f"/webhooks/{webhook.pk}/remove/")
    amendments.withdraw_certificate(actor=reviewer, certificate=pending, reason="Wrong bath")
    assert "has been removed" in work.text_of(client.post(f"/deliveries/{failed.pk}/again/", follow=True))
    assert (now_is(Delivery.objects.get()), Webhook.objects.get().secret) == ("cancelled", "")
    assert "status 500" in work.text_of(client.get("/deliveries/", {"q": pending.number}))


def test_a_cancelled_delivery_no_longer_counts_as_failed(failed, pages):
    pages("manager").post(f"/deliveries/{failed.pk}/cancel/")
    assert (now_is(failed), list(failed_deliveries())) == ("cancelled", [])


def test_a_customers_webhook_hears_of_no_other(delivery, webhook, manager, reviewer, customer, pending):
    other = save_customer(actor=manager, values={"name": "River Authority"})
    managing.save_webhook(actor=manager, webhook=webhook, name="River", url=webhook.url, customer=other)
    theirs = managing.save_webhook(actor=manager, name="Ocean", url=webhook.url, customer=customer)
    amendments.withdraw_certificate(actor=reviewer, certificate=pending, reason="Wrong bath")
    with pytest.raises(ValidationError, match="another customer"):
        managing.send_again(actor=manager, delivery=delivery)
    assert (due_webhooks(), now_is(delivery)) == ([theirs.pk], "cancelled")


def test_a_secret_is_shown_once_and_stays_out_of_the_audit_trail(receiver, pages):
    client, typed = pages("manager"), {"name": MARKUP, "url": f"{receiver.url}?key=hidden"}
    added = client.post("/webhooks/add/", typed)
    webhook = Webhook.objects.get()
    page = webhook.get_absolute_url()
    secrets = set()
    for reply in (added, client.post(f"{page}secret/")):
        assert "no-store" in reply["Cache-Control"]
        secrets |= set(re.findall(r"whsec_[\w+/]{43}=", work.text_of(reply)))
    assert len(secrets) == 2
    assert {webhook.secret, Webhook.objects.get().secret} == secrets

    client.post(f"{page}edit/", {**typed, "url": f"{receiver.url}?key=hidden2"})
    test = client.post(f"{page}test/").url
    for address in ("/webhooks/", "/webhooks/?export=csv", page, f"{page}edit/", f"{page}secret/", test):
        assert b"whsec_" not in client.get(address).getvalue()
    assert MARKUP.encode() not in client.get(page).content
    for action in ("pause", "remove"):
        client.post(f"{page}{action}/")
    trail = AuditEntry.objects.filter(record_type="webhooks.webhook").order_by("id")
    assert [entry.action for entry in trail] == [
        *(
            "added",
            "secret replaced",
            "query of the address changed",
            "test event queued",
            "changed",
            "removed",
        )
    ]
    assert not re.search("whsec_|hidden", str(list(trail.values())))


def test_a_refusal_stands_beside_its_field(webhook, receiver, pages, settings):
    def errors(**typed):
        reply = pages("manager").post("/webhooks/add/", {"name": "New", "url": receiver.url, **typed})
        return reply.context["form"].errors

    assert "Another webhook" in errors(name=webhook.name)["name"][0]
    assert "could not be looked up" in errors(url="http://a.test/")["url"][0]
    settings.LABCAL_WEBHOOK_NETWORKS = []
    assert "not a public address" in errors()["url"][0]
    assert Webhook.objects.count() == 1


def test_only_a_manager_writes(webhook, manager, reviewer):
    test = managing.send_test(actor=manager, webhook=webhook)
    for write, arguments in [
        (managing.save_webhook, {"name": "New", "url": webhook.url}),
        (managing.replace_secret, {"webhook": webhook}),
        (managing.set_paused, {"webhook": webhook, "paused": True}),
        (managing.remove_webhook, {"webhook": webhook}),
        (managing.send_test, {"webhook": webhook}),
        (managing.send_failed_again, {"webhook": webhook}),
        (managing.send_again, {"delivery": test}),
        (managing.cancel_delivery, {"delivery": test}),
    ]:
        with pytest.raises(PermissionDenied):
            write(actor=reviewer, **arguments)
