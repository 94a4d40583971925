"""Sending what is due: at least once, under the same Message-ID, wherever an attempt is cut short."""

import logging
from collections.abc import Mapping
from dataclasses import replace

from django.conf import settings
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from labcal.core.languages import in_english, in_language_of
from labcal.core.models import Lab
from labcal.mail import transport
from labcal.mail.message import Letter, Stale, Writer, as_mime, link
from labcal.mail.models import Message
from labcal.mail.queueing import reachable

logger = logging.getLogger(__name__)
THE_SERVER = 1


def failed_mail() -> QuerySet[Message]:
    return Message.failed()


def due_servers() -> list[int]:
    """An outbox has one thread for each receiver, and all mail goes to the one server."""
    return [THE_SERVER] if settings.LABCAL_MAIL_IS_SET and Message.due().exists() else []


def send_due(writers: Mapping[str, Writer]) -> None:
    """One after another, each on a connection of its own, so that no failure touches the next."""
    # Causes are stored in English, and translated for whoever reads the log.
    with in_english():
        while message_id := Message.due().order_by("due_at", "pk").values_list("pk", flat=True).first():
            if message := Message.claim(Message.due(), message_id):
                _attempt(message, writers[message.kind])


def _attempt(message: Message, write: Writer) -> None:
    try:
        letter = _letter(message, write)
        message.address = letter.address or message.address
        if message.claimed().update(address=message.address, subject=letter.subject, body=letter.body):
            transport.hand_over(message.address, as_mime(message, letter))
    except Stale as reason:
        message.claimed().update(state=Message.State.CANCELLED, cause=str(reason))
    except transport.Undelivered as failure:
        message.settle(str(failure), final=failure.final)
    except Exception as fault:
        logger.exception("Message %s could not be made", message.pk)
        message.settle(_("The message could not be made: %(why)s") % {"why": fault})
    else:
        message.settle("")


def _letter(message: Message, write: Writer) -> Letter:
    lab, person = Lab.objects.get(), message.person
    with timezone.override(lab.time_zone):
        if person is None:
            return write(message, lab)
        if not reachable(message.kind).contains(person):
            raise Stale(
                gettext_lazy("The person is deactivated, has no address, or has turned this kind off.")
            )
        with in_language_of(person):
            letter = write(message, lab)
            choices = link(lab, reverse("mail-choices"), _("Choose which messages you get:"))
        signature = f"-- \n{lab.name}\n{choices}"
        return replace(letter, paragraphs=[*letter.paragraphs, signature], address=person.email)


def trial_letter(_message: Message, lab: Lab) -> Letter:
    return Letter(
        _("A test message from %(lab)s") % {"lab": lab.name},
        [
            _("LabCal can send mail to this address."),
            link(lab, reverse("dashboard"), _("Links in its messages lead here:")),
        ],
    )
