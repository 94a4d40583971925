"""A record that something rests on is never removed. It is voided with a reason, or merged into another."""

from typing import Any, ClassVar, Self, cast

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _


class Voidable(models.Model):
    void_reason = models.TextField(_("reason for voiding"), blank=True, editable=False)  # empty: not void

    class Meta:
        abstract = True

    def why_void(self) -> str:
        named = {"name": self, "reason": self.void_reason.rstrip(".")}
        return gettext("%(name)s is void: %(reason)s.") % named if self.void_reason else ""

    def require_not_void(self, field: str = "") -> None:
        """Call it with the record held, before anything is changed on it or made to rest on it."""
        if why := self.why_void():
            raise ValidationError({field: why} if field else why)


class InUse(models.Manager[Any]):
    def get_queryset(self) -> models.QuerySet[Any]:
        return super().get_queryset().filter(void_reason="")


class Mergeable(Voidable):
    """`objects` has the records that are in use. `every`, the default manager, has the void ones too.

    A merged record stays as a void one, since issued certificates, labels and other programs hold its id.
    """

    # Never another merged record, so one step leads to the present one.
    merged_into = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        related_name="merged",
        editable=False,
        verbose_name=_("merged into"),
    )

    every: ClassVar[models.Manager[Self]] = models.Manager()
    objects: ClassVar[models.Manager[Self]] = InUse()

    class Meta:
        abstract = True

    @property
    def present(self) -> Self:
        return cast(Self, self.merged_into or self)

    @property
    def ids(self) -> list[int]:
        """Its own, and those of the records that were merged into it."""
        return self._with_merged(self.pk)

    @classmethod
    def _with_merged(cls, pk: int) -> list[int]:
        # As a Q, since mypy's Django plugin crashes on a lookup through an abstract model's own key.
        return [pk, *cls.every.filter(models.Q(merged_into=pk)).values_list("pk", flat=True)]

    @classmethod
    def unmerged(cls) -> models.QuerySet[Self]:
        # Asked this way round, SQLite leaves the index of `merged_into` alone and sorts along the list's own.
        return cls.every.exclude(merged_into__isnull=False)

    @classmethod
    def present_id(cls, pk: int | None) -> int | None:
        return pk and (cls.every.filter(pk=pk).values_list("merged_into", flat=True).first() or pk)

    @classmethod
    def are_one(cls, pk: int | None, other: int | None) -> bool:
        return pk == other or cls.present_id(pk) == cls.present_id(other)

    @classmethod
    def ids_of(cls, pk: int) -> list[int]:
        """Every id that the record has had."""
        return cls._with_merged(cls.present_id(pk) or pk)

    def why_void(self) -> str:
        if self.merged_into:
            return gettext("%(name)s was merged into %(other)s.") % {"name": self, "other": self.merged_into}
        return super().why_void()
