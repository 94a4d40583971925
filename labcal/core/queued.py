"""Work that waits in the database: a worker claims a row, and a failed attempt is repeated after a pause.

`Leased` is the claim and the pause, which issuing a PDF, mail and webhooks share. `Queued` adds the states of
what is sent to another machine, and stays afterwards as its log.
"""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any, ClassVar, Self

from django.db import models, transaction
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

# Longer than an attempt can take. After it, another worker may take over.
LEASE = timedelta(seconds=45)
PAUSES = [
    timedelta(seconds=5),
    *(timedelta(minutes=minutes) for minutes in (1, 5, 30)),
    *(timedelta(hours=hours) for hours in (2, 5, 10, 24, 48)),
]


class Leased(models.Model):
    """A claim moves `due_at` on by the lease, so the row of a killed worker falls due again by itself."""

    lease: ClassVar[timedelta]
    counter: ClassVar[str]  # the name of the field to which each claim adds one

    due_at = models.DateTimeField(default=timezone.now)
    cause = models.TextField(blank=True)  # of the latest failure

    class Meta:
        abstract = True

    @property
    def pauses(self) -> Sequence[timedelta]:
        """The wait after the first failure, after the second, and so on."""
        raise NotImplementedError

    @classmethod
    def due(cls) -> models.QuerySet[Self]:
        return cls._default_manager.filter(due_at__lte=timezone.now())

    @classmethod
    def claim(cls, due: models.QuerySet[Self], pk: int) -> Self | None:
        """The row, if it is still among `due`. Of several workers, one gets it."""
        counted = {cls.counter: models.F(cls.counter) + 1}
        with transaction.atomic():
            if due.filter(pk=pk).update(due_at=timezone.now() + cls.lease, **counted):
                return cls._default_manager.get(pk=pk)
        return None

    def next_attempt(self, failures: int) -> datetime:
        """When to try again after this many failures. The last pause repeats."""
        return timezone.now() + self.pauses[min(failures, len(self.pauses)) - 1]


class Queued(Leased):
    """Something to send to another machine. It is given up when its pauses run out."""

    lease = LEASE
    counter = "tries"
    tests: ClassVar[models.Q]  # selects the rows for which `is_test` is true

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        DELIVERED = "delivered", _("Delivered")
        FAILED = "failed", _("Failed")
        CANCELLED = "cancelled", _("Cancelled")

    UNSENT = (State.WAITING, State.FAILED)

    at = models.DateTimeField(default=timezone.now)
    state = models.CharField(_("status"), max_length=10, choices=State.choices, default=State.WAITING)
    tries = models.PositiveIntegerField(default=0)  # since it was last queued

    class Meta:
        abstract = True

    @property
    def badge(self) -> str:
        return {"waiting": "pending", "delivered": "passed"}.get(self.state, self.state)

    @property
    def is_test(self) -> bool:
        raise NotImplementedError

    @property
    def is_unsent(self) -> bool:
        return self.state in self.UNSENT

    @property
    def awaits_first_outcome(self) -> bool:
        return self.state == self.State.WAITING and not self.cause

    @property
    def pauses(self) -> Sequence[timedelta]:
        # Whoever sent a test is waiting for its outcome.
        return [] if self.is_test else PAUSES

    @classmethod
    def due(cls) -> models.QuerySet[Self]:
        return super().due().filter(state=cls.State.WAITING)

    @classmethod
    def failed(cls) -> models.QuerySet[Self]:
        """The rows that were given up and that no manager has dealt with, newest first. Tests are omitted."""
        return cls._default_manager.filter(state=cls.State.FAILED).exclude(cls.tests).order_by("-id")

    @classmethod
    def claim(cls, due: models.QuerySet[Self], pk: int) -> Self | None:
        with transaction.atomic():
            row = super().claim(due, pk)
            if row and row.tries > len(row.pauses) + 1:
                row.settle(gettext("The last attempt was cut short."))
                return None
            return row

    def claimed(self) -> models.QuerySet[Self]:
        """Empty if another worker has taken over, or a manager has queued or cancelled it meanwhile."""
        return type(self)._default_manager.filter(pk=self.pk, state=self.State.WAITING, due_at=self.due_at)

    def settle(self, cause: str, *, final: bool = False) -> None:
        """Note how a claimed row's attempt went. No cause means success."""
        if not cause:
            self.claimed().update(state=self.State.DELIVERED, cause="")
        elif final or self.tries > len(self.pauses):
            self.claimed().update(state=self.State.FAILED, cause=cause)
        else:
            self.claimed().update(due_at=self.next_attempt(self.tries), cause=cause)


def queue_again(rows: models.QuerySet[Any]) -> int:
    return rows.update(state=Queued.State.WAITING, due_at=timezone.now(), tries=0, cause="")


def cancel_unsent(rows: models.QuerySet[Any]) -> int:
    return rows.filter(state__in=Queued.UNSENT).update(state=Queued.State.CANCELLED)
