"""From an event to the rows that will deliver it."""

import json
from datetime import UTC, datetime

from django.db.models import Q
from django.utils import timezone

from certificates.models import Change
from certificates.webhooks.models import Delivery, Webhook


def _instant(at: datetime) -> str:
    return at.astimezone(UTC).isoformat().replace("+00:00", "Z")


def _body(event: str, at: datetime, data: dict[str, object]) -> str:
    return json.dumps({"type": event, "timestamp": _instant(at), "data": data})


def queue_change(change: Change) -> None:
    """Call it in the transaction that records the change, so that both exist or neither does."""
    certificate, event = change.certificate, f"certificate.{change.event}"
    data = {
        "id": change.pk,
        "event": change.event,
        "certificate": certificate.pk,
        "number": certificate.number,
        "at": _instant(change.at),
    }
    body = _body(event, change.at, data)
    listening = Webhook.objects.exclude(state=Webhook.State.REMOVED).filter(
        Q(customer=None) | Q(customer=certificate.addressee)
    )
    Delivery.objects.bulk_create(
        Delivery(webhook=webhook, change=change, event=event, number=certificate.number, body=body)
        for webhook in listening
    )


def queue_test(webhook: Webhook) -> Delivery:
    return webhook.deliveries.create(event="test", body=_body("test", timezone.now(), {}))
