"""The audit trail."""

from django.db import models
from django.utils import timezone

from labcal.core.fields import DocumentField
from labcal.core.models.people import Names, User
from labcal.core.search_text import SearchText


class AuditEntry(models.Model):
    at = models.DateTimeField(default=timezone.now, db_index=True)
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")  # null: LabCal itself
    action = models.CharField(max_length=200)
    record_type = models.CharField(max_length=50)
    record_id = models.BigIntegerField()
    record_name = models.TextField()
    before = DocumentField(default=dict)
    after = DocumentField(default=dict)
    reason = models.TextField(blank=True)
    search_text = SearchText(sources=["record_name", "action", "reason", "before", "after"])
    # The hash chain: see labcal.core.audit.chain. An entry has no position and no link until it is linked.
    seal = models.CharField(max_length=80)
    position = models.BigIntegerField(null=True, unique=True)
    link = models.CharField(max_length=64, blank=True)

    class Meta:
        indexes = [models.Index(fields=["record_type", "record_id"])]

    def __str__(self) -> str:
        return f"{self.record_name}: {self.action}"

    @property
    def by(self) -> Names | None:
        """The actor, as they were named then."""
        return self.actor.names_at(self.pk) if self.actor else None

    def changes(self) -> list[tuple[str, object, object]]:
        return [(key, self.before.get(key), self.after.get(key)) for key in {**self.before, **self.after}]
