"""What a manager does with the mail log, and what each person chooses to get."""

from collections.abc import Collection
from datetime import timedelta

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from labcal.core import audit
from labcal.core.models import Lab, User
from labcal.core.permissions import require_manager
from labcal.core.queued import cancel_unsent, queue_again
from labcal.mail.models import Kind, Message, OptOut, new_token
from labcal.mail.sending import failed_mail

KEPT_FOR = timedelta(days=90)


def _require_server(actor: User) -> None:
    require_manager(actor)
    if not settings.LABCAL_MAIL_IS_SET:
        raise ValidationError(_("No mail server is set. Whoever runs LabCal sets one with EMAIL_URL."))


@transaction.atomic
def send_test(*, actor: User, address: str) -> Message:
    _require_server(actor)
    message = audit.assign(Message(key=f"test:{new_token()}", kind=Kind.TEST), {"address": address})
    message.save()
    audit.log(actor, gettext_noop("test message queued"), message, after={"email": address})
    return message


@transaction.atomic
def send_again(*, actor: User, message: Message) -> None:
    _require_server(actor)
    row = Message.objects.filter(pk=message.pk)
    # A mailbox that has seen a Message-ID may drop its second coming without a word.
    row.filter(state=Message.State.DELIVERED).update(token=new_token())
    queue_again(row)
    audit.log(actor, gettext_noop("queued again"), message)


@transaction.atomic
def send_failed_again(*, actor: User) -> int:
    _require_server(actor)
    if count := queue_again(failed_mail()):
        audit.log(actor, gettext_noop("failed mail queued again"), Lab.objects.get(), after={"count": count})
    return count


@transaction.atomic
def cancel_message(*, actor: User, message: Message) -> None:
    require_manager(actor)
    if not cancel_unsent(Message.objects.filter(pk=message.pk)):
        raise ValidationError(_("Only a message that is waiting or has failed can be cancelled."))
    audit.log(actor, gettext_noop("message cancelled"), message)


def forget_old_mail() -> None:
    """What has failed stays until a manager deals with it."""
    over = Message.objects.filter(state__in=[Message.State.DELIVERED, Message.State.CANCELLED])
    over.filter(due_at__lt=timezone.now() - KEPT_FOR).delete()


def kinds_for(person: User) -> list[Kind]:
    """The kinds that can reach this person. Someone who only reads now may have been an operator."""
    kinds = [Kind.REVIEW] if person.may_review else []
    return [*kinds, Kind.RETURNED, Kind.ISSUED, *([Kind.DIGEST] if person.may_record else [])]


def turned_off(person: User) -> list[str]:
    return sorted(OptOut.objects.filter(person=person).values_list("kind", flat=True))


@transaction.atomic
def choose_mail(*, actor: User, wanted: Collection[str]) -> None:
    before = turned_off(audit.locked(actor))
    for kind in kinds_for(actor):
        if kind in wanted:
            OptOut.objects.filter(person=actor, kind=kind).delete()
        else:
            OptOut.objects.get_or_create(person=actor, kind=kind)
    audit.log_difference(actor, actor, {"mail turned off": before}, {"mail turned off": turned_off(actor)})
