"""What a manager does with webhooks and their deliveries."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from certificates.webhooks import events, transport
from certificates.webhooks.addresses import Unreachable
from certificates.webhooks.models import Delivery, Webhook
from certificates.webhooks.signatures import new_secret
from instruments.models import Customer
from labcal.core import audit
from labcal.core.models import Lab, User
from labcal.core.permissions import require_manager
from labcal.core.queued import cancel_unsent, queue_again


def _held(actor: User, webhook: Webhook) -> Webhook:
    require_manager(actor)
    # Events are queued under the lab's lock, so none slips past a removal or a new limit.
    audit.locked(Lab.objects.get())
    webhook = audit.locked(webhook)
    if webhook.state == Webhook.State.REMOVED:
        raise ValidationError(_("This webhook has been removed."))
    return webhook


def _logged(webhook: Webhook) -> dict[str, object]:
    # All staff can read the audit trail, and many receivers take a key of their own in the query.
    address, mark, _query = webhook.url.partition("?")
    return {**audit.stored_values(webhook), "url": address + (mark and "?…")}


def _of_other_customers(webhook: Webhook) -> QuerySet[Delivery]:
    if not webhook.customer:
        return Delivery.objects.none()
    return webhook.deliveries.exclude(change=None).exclude(
        change__certificate__customer__in=webhook.customer.ids
    )


def look_up(url: str) -> None:
    """Call it outside any transaction: a slow look-up must not hold the database."""
    try:
        transport.target_of(url)
    except Unreachable as refusal:
        raise ValidationError({"url": str(refusal)}) from None


def save_webhook(
    *,
    actor: User,
    name: str,
    url: str,
    customer: Customer | None = None,
    webhook: Webhook | None = None,
    looked_up: bool = False,
) -> Webhook:
    """A caller that is inside a transaction calls `look_up` before it begins, and says so."""
    require_manager(actor)
    if not looked_up:
        look_up(url)
    with transaction.atomic():
        webhook = _held(actor, webhook or Webhook(secret=new_secret()))
        before, former_url = _logged(webhook) if webhook.pk else {}, webhook.url
        audit.assign(webhook, {"name": name, "url": url, "customer": customer})
        if Webhook.objects.exclude(state=Webhook.State.REMOVED).exclude(pk=webhook.pk).filter(name=name):
            raise ValidationError({"name": _("Another webhook has this name.")})
        webhook.save()
        after = _logged(webhook)
        audit.log_difference(actor, webhook, before, after)
        if url != former_url and after["url"] == before.get("url"):
            audit.log(actor, gettext_noop("query of the address changed"), webhook)
        cancel_unsent(_of_other_customers(webhook))
    return webhook


@transaction.atomic
def replace_secret(*, actor: User, webhook: Webhook) -> Webhook:
    webhook = _held(actor, webhook)
    webhook.secret = new_secret()
    webhook.save()
    audit.log(actor, gettext_noop("secret replaced"), webhook)
    return webhook


@transaction.atomic
def set_paused(*, actor: User, webhook: Webhook, paused: bool) -> None:
    """Events are kept while it is paused, and sent when it is resumed."""
    state = Webhook.State.PAUSED if paused else Webhook.State.ACTIVE
    audit.save_record(actor, _held(actor, webhook), {"state": state})


@transaction.atomic
def remove_webhook(*, actor: User, webhook: Webhook) -> None:
    """Its log stays."""
    webhook = _held(actor, webhook)
    webhook.state, webhook.secret = Webhook.State.REMOVED, ""
    webhook.save()
    audit.log(
        actor, gettext_noop("removed"), webhook, after={"cancelled": cancel_unsent(webhook.deliveries.all())}
    )


@transaction.atomic
def send_test(*, actor: User, webhook: Webhook) -> Delivery:
    webhook = _held(actor, webhook)
    if webhook.state == Webhook.State.PAUSED:
        raise ValidationError(_("Nothing is sent while the webhook is paused. Resume it first."))
    delivery = events.queue_test(webhook)
    audit.log(actor, gettext_noop("test event queued"), webhook, after={"id": delivery.message_id})
    return delivery


@transaction.atomic
def send_again(*, actor: User, delivery: Delivery) -> None:
    webhook = _held(actor, delivery.webhook)
    if _of_other_customers(webhook).filter(pk=delivery.pk):
        raise ValidationError(_("The webhook is now limited to another customer than this certificate's."))
    queue_again(webhook.deliveries.filter(pk=delivery.pk))
    audit.log(actor, gettext_noop("delivery queued again"), webhook, after={"id": delivery.message_id})


@transaction.atomic
def send_failed_again(*, actor: User, webhook: Webhook) -> int:
    webhook = _held(actor, webhook)
    if count := queue_again(Delivery.failed().filter(webhook=webhook)):
        audit.log(actor, gettext_noop("failed deliveries queued again"), webhook, after={"count": count})
    return count


@transaction.atomic
def cancel_delivery(*, actor: User, delivery: Delivery) -> None:
    webhook = _held(actor, delivery.webhook)
    if not cancel_unsent(webhook.deliveries.filter(pk=delivery.pk)):
        raise ValidationError(_("Only a delivery that is waiting or has failed can be cancelled."))
    audit.log(actor, gettext_noop("delivery cancelled"), webhook, after={"id": delivery.message_id})
