"""The sweep: a periodic task that finds the work waiting in the database, and starts it."""

import logging
from collections.abc import Callable

from celery import shared_task

from certificates.tasks import queue_due_certificates
from certificates.webhooks.delivering import deliver_due, due_webhooks
from labcal.mail.sending import due_servers, send_due
from labcal.notifications.digest import queue_digest
from labcal.notifications.writers import WRITERS
from labcal.operations.upkeep import keep_up
from labcal.outbox import Outbox

logger = logging.getLogger(__name__)
OUTBOXES = {
    "webhooks": Outbox(due_webhooks, deliver_due),
    "mail": Outbox(due_servers, lambda _server: send_due(WRITERS)),
}
_failing: set[str] = set()


def _apart(name: str, part: Callable[[], int | None]) -> int:
    """Run one part of the sweep so that its failure stops no other."""
    try:
        count = part()
    except Exception as fault:
        # Once, since the sweep may run five times a second.
        if name not in _failing:
            logger.warning("The sweep of %s failed, and will be tried again: %r", name, fault)
        _failing.add(name)
        return 0
    _failing.discard(name)
    return count or 0


@shared_task(name="labcal.sweep")
def sweep() -> int:
    """Queue whatever the broker never heard of, or has lost. Returns the number of certificates queued."""
    queued = _apart("certificates", queue_due_certificates)
    _apart("the digest", queue_digest)
    for name, outbox in OUTBOXES.items():
        _apart(name, outbox.start_due)
    _apart("upkeep", keep_up)
    return queued
