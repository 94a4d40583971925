"""Webhooks, what is to be sent to each, and how each attempt went."""

import secrets

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from certificates.models import Change
from instruments.models import Customer
from labcal.core.queued import Queued


def new_message_id() -> str:
    return f"msg_{secrets.token_hex(16)}"


class Webhook(models.Model):
    class State(models.TextChoices):
        ACTIVE = "active", _("Active")
        PAUSED = "paused", _("Paused")
        REMOVED = "removed", _("Removed")

    name = models.CharField(_("name"), max_length=100)
    url = models.CharField(_("address"), max_length=1000)
    customer = models.ForeignKey(
        Customer,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("limited to a customer"),
    )
    # Signing needs the secret itself, so a hash will not do.
    secret = models.CharField(max_length=100, editable=False)
    state = models.CharField(_("status"), max_length=10, choices=State.choices, default=State.ACTIVE)

    class Meta:
        verbose_name = _("webhook")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("webhook", args=[self.pk])

    @property
    def badge(self) -> str:
        return {"active": "valid", "paused": "due"}.get(self.state, self.state)


class Delivery(Queued):
    """One event for one webhook."""

    tests = models.Q(change=None)

    webhook = models.ForeignKey(Webhook, models.PROTECT, related_name="deliveries", verbose_name=_("webhook"))
    change = models.ForeignKey(Change, models.PROTECT, null=True, related_name="+")  # null: a test
    message_id = models.CharField(max_length=40, unique=True, default=new_message_id)
    event = models.CharField(max_length=40)
    number = models.CharField(max_length=80, blank=True)  # the certificate's, so that a list needs no join
    body = models.TextField()

    class Meta:
        verbose_name = _("delivery")
        constraints = [models.UniqueConstraint(fields=["webhook", "change"], name="one_delivery_per_change")]
        indexes = [models.Index(fields=["state", "due_at"])]

    def __str__(self) -> str:
        return f"{self.event} {self.number}".strip()

    def get_absolute_url(self) -> str:
        return reverse("delivery", args=[self.pk])

    @property
    def is_test(self) -> bool:
        return self.change_id is None

    @property
    def awaits_first_outcome(self) -> bool:
        return super().awaits_first_outcome and self.webhook.state == Webhook.State.ACTIVE


class Attempt(models.Model):
    """Written before the request, so one with neither status nor cause is under way or was cut short."""

    delivery = models.ForeignKey(Delivery, models.PROTECT, related_name="attempts")
    at = models.DateTimeField(default=timezone.now)
    url = models.CharField(max_length=1000)
    status = models.PositiveSmallIntegerField(null=True)
    cause = models.TextField(blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.delivery}: {self.cause or self.status}"
