"""Sending what is due: at least once, under the same id, wherever an attempt is cut short."""

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from certificates.webhooks import transport
from certificates.webhooks.addresses import Unreachable
from certificates.webhooks.models import Attempt, Delivery, Webhook
from certificates.webhooks.signatures import signed_headers


def due_deliveries() -> QuerySet[Delivery]:
    # A subquery, since with a join PostgreSQL would not test the row again after waiting for a rival's claim.
    active = Webhook.objects.filter(state=Webhook.State.ACTIVE)
    return Delivery.due().filter(webhook__in=active)


def failed_deliveries() -> QuerySet[Delivery]:
    return Delivery.failed().select_related("webhook")


def due_webhooks() -> list[int]:
    return list(due_deliveries().values_list("webhook", flat=True).distinct())


def deliver_due(webhook_id: int) -> None:
    """Send one after another. Stop at a failure, so that a dead receiver makes room for the others."""
    due = due_deliveries().filter(webhook=webhook_id).order_by("pk").values_list("pk", flat=True)
    while (delivery_id := due.first()) and deliver(delivery_id):
        pass


def deliver(delivery_id: int) -> bool:
    """Make one attempt, if it is due and nobody else is making it. True if the receiver took it."""
    attempt = _claim(delivery_id)
    if not attempt:
        return False
    delivery = attempt.delivery
    body, now = delivery.body.encode(), int(timezone.now().timestamp())
    headers = {"Content-Type": "application/json", "User-Agent": "LabCal"}
    headers |= signed_headers(delivery.webhook.secret, delivery.message_id, now, body)
    try:
        attempt.status = transport.post(attempt.url, headers, body)
        attempt.cause = _cause(attempt.status)
    except Unreachable as failure:
        attempt.cause = str(failure)
    _record(attempt)
    return not attempt.cause


@transaction.atomic
def _claim(delivery_id: int) -> Attempt | None:
    delivery = Delivery.claim(due_deliveries(), delivery_id)
    return Attempt.objects.create(delivery=delivery, url=delivery.webhook.url) if delivery else None


def _cause(status: int) -> str:
    if 200 <= status < 300:
        return ""
    if 300 <= status < 400:
        return _("The receiver answered with a redirect, which is never followed. Give its final address.")
    return _("The receiver answered with status %(status)d.") % {"status": status}


@transaction.atomic
def _record(attempt: Attempt) -> None:
    attempt.save()
    attempt.delivery.settle(attempt.cause)
