"""Each message to one recipient, and the kinds that a person has turned off."""

import secrets

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from labcal.core.models import User
from labcal.core.queued import Queued


class Kind(models.TextChoices):
    REVIEW = "review", _("Review waiting")
    RETURNED = "returned", _("Session returned")
    ISSUED = "issued", _("Certificate issued")
    DIGEST = "digest", _("Weekly digest of what falls due")
    CUSTOMER = "customer", _("Certificate for the customer")
    TEST = "test", _("Test message")


def new_token() -> str:
    return secrets.token_hex(16)


class Message(Queued):
    """Its address and text are filled in at each attempt, so an event need only create this row."""

    tests = models.Q(kind=Kind.TEST)

    key = models.CharField(max_length=100, unique=True)
    token = models.CharField(max_length=32, default=new_token)  # the Message-ID, before its @
    kind = models.CharField(_("kind"), max_length=10, choices=Kind.choices)
    # No foreign key: by the kind, it is a submission, a review, a certificate or a week.
    record_id = models.BigIntegerField(default=0)
    about = models.TextField(blank=True)  # so that a list needs no join
    person = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+"
    )  # or an outsider
    # As at the latest attempt.
    address = models.EmailField()
    subject = models.TextField(blank=True)
    body = models.TextField(blank=True)

    class Meta:
        verbose_name = _("message")
        indexes = [models.Index(fields=["state", "due_at"])]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}: {self.about}" if self.about else self.get_kind_display()

    def get_absolute_url(self) -> str:
        return reverse("mail-message", args=[self.pk])

    @property
    def is_test(self) -> bool:
        return self.kind == Kind.TEST


class OptOut(models.Model):
    person = models.ForeignKey(User, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=10, choices=Kind.choices)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["person", "kind"], name="one_opt_out_per_kind")]

    def __str__(self) -> str:
        return f"{self.person}: {self.kind}"


class DigestWeek(models.Model):
    """A week that has had its turn, whether or not anything was due."""

    monday = models.DateField(unique=True)

    def __str__(self) -> str:
        return self.monday.isoformat()
