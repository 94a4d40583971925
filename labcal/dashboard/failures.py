"""The dashboard's panels of what has gone wrong. Each is shown only to those who can mend it."""

from collections.abc import Callable
from typing import TypeVar

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from certificates.webhooks.delivering import failed_deliveries
from certificates.webhooks.models import Delivery
from labcal.core.models import User
from labcal.core.stored_text import retranslated
from labcal.dashboard import queries
from labcal.dashboard.panels import SHOWN, Entry, Panel
from labcal.mail.models import Message
from labcal.mail.sending import failed_mail
from labcal.operations.status import problems

Row = TypeVar("Row", Delivery, Message)


def _issues() -> Panel:
    entries = [
        Entry(
            job.certificate.number,
            job.certificate.get_absolute_url(),
            job.certificate.customer_name,
            note=retranslated(job.cause) or _("Every attempt stopped the worker."),
        )
        for job in queries.failed_issues()[: SHOWN + 1]
    ]
    address = reverse("certificates", query={"status": "pending"})
    return Panel(_("Certificates that could not be issued"), address, entries, alarming=True)


def _checks() -> Panel:
    entries = [
        Entry(str(check.standard), check.standard.get_absolute_url(), str(check), "suspended", _("Suspended"))
        for check in queries.failed_checks()
    ]
    address = reverse("standards", query={"status": "suspended"})
    return Panel(_("Failed intermediate checks"), address, entries, alarming=True)


def _undelivered(title: str, log: str, rows: QuerySet[Row], receiver: Callable[[Row], str]) -> Panel:
    entries = [
        Entry(str(row), row.get_absolute_url(), receiver(row), note=retranslated(row.cause))
        for row in rows[: SHOWN + 1]
    ]
    return Panel(title, reverse(log, query={"state": "failed"}), entries, alarming=True)


def _deliveries() -> Panel:
    title = _("Events that never reached a webhook")
    return _undelivered(title, "deliveries", failed_deliveries(), lambda row: row.webhook.name)


def _mail() -> Panel:
    return _undelivered(_("Email that could not be sent"), "mail-log", failed_mail(), lambda row: row.address)


def failure_panels(user: User) -> list[Panel]:
    # Each key is the title of a check on the status page. A panel with entries stands in for that check.
    itemised = {_("Queue"): _issues()} if user.may_review else {}
    if user.may_manage:
        itemised |= {_("Webhooks"): _deliveries(), _("Mail"): _mail()}
    panels = [*([_checks()] if user.may_record else []), *itemised.values()]
    if user.may_manage:
        told = {title for title, panel in itemised.items() if panel.entries}
        found = sorted(
            (each for each in problems() if each.title not in told), key=lambda each: each.level != "error"
        )
        entries = [Entry(each.title, reverse("status"), each.verdict) for each in found]
        is_grave = any(each.level == "error" for each in found)
        panels.insert(
            0, Panel(_("The server needs attention"), reverse("status"), entries, alarming=is_grave)
        )
    return panels
