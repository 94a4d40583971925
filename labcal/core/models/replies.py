"""What a write was answered, in case it is sent again."""

from django.db import models
from django.utils import timezone

from labcal.core.models.people import User


class RememberedReply(models.Model):
    """For an Idempotency-Key. Written in the transaction of its write, so that both exist or neither does."""

    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    key = models.CharField(max_length=255)
    request_sha256 = models.CharField(max_length=64)
    status = models.PositiveSmallIntegerField(default=0)
    body = models.TextField(blank=True)
    at = models.DateTimeField(default=timezone.now, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="one_reply_per_key")]

    def __str__(self) -> str:
        return self.key


class SentForm(models.Model):
    """A page's form that has acted: see `labcal.core.http.sent_twice`."""

    key = models.CharField(max_length=64, unique=True)
    request_id = models.UUIDField()
    at = models.DateTimeField(default=timezone.now, db_index=True)
    answered_at = models.DateTimeField(null=True)
    reply = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.key
