"""Procedures, and budgets with their results."""

import hashlib
from functools import cached_property, lru_cache
from typing import Any, TypeVar

from django.db import models
from django.db.models.fields.json import KeyTextTransform
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext, pgettext
from django.utils.translation import gettext_lazy as _

from budgets import engine
from budgets.assembly.procedure import ProcedureFile
from budgets.engine.loading import load
from budgets.engine.messages import language
from budgets.engine.recent import evaluate_again
from budgets.engine.results import BudgetResult
from budgets.engine.schema import parse
from budgets.engine.specs import BudgetDocument
from budgets.evaluated import Evaluated
from labcal.core.fields import DocumentField
from labcal.core.languages import in_english
from labcal.core.models import User
from labcal.core.search_text import SearchText

Record = TypeVar("Record", bound=models.Model)


@lru_cache(maxsize=128)
def _parsed(source: str) -> ProcedureFile:
    return parse(ProcedureFile, load(source))


@lru_cache(maxsize=256)
def _translated(source: str, code: str) -> ProcedureFile:
    return _parsed(source).in_language(code)


class NotRemoved(models.Manager[Record]):
    """For a model whose removed records keep their rows."""

    def get_queryset(self) -> models.QuerySet[Record]:
        return super().get_queryset().filter(removed_at=None)


class Procedure(models.Model):
    """One version of a method. Once approved, the database lets nothing change it.

    A removed draft keeps its row: its audit entries tell who was authorised when, and its
    `shipped_digest` keeps a declined upgrade from being offered again.
    """

    class Status(models.TextChoices):
        DRAFT = "draft", _("Draft")
        APPROVED = "approved", _("Approved")

    key = models.CharField(max_length=50)
    version = models.PositiveIntegerField()
    title = models.CharField(max_length=200)
    titles = models.JSONField(default=dict, blank=True, editable=False)  # its translations, by language
    search_text = SearchText(sources=["key", "title", "translated_titles"])
    source = models.TextField(_("procedure file"))
    status = models.CharField(_("status"), max_length=10, choices=Status.choices, default=Status.DRAFT)
    # Of the shipped file that this version began as, so that an upgrade offers each file only once.
    shipped_digest = models.CharField(max_length=64, blank=True, editable=False)
    authors = models.ManyToManyField(User, related_name="+", editable=False)
    approved_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    approved_at = models.DateTimeField(null=True, blank=True)
    removed_at = models.DateTimeField(null=True, blank=True, editable=False)

    objects = NotRemoved["Procedure"]()
    with_removed = models.Manager["Procedure"]()

    class Meta:
        verbose_name = _("procedure")
        constraints = [
            models.UniqueConstraint(
                fields=["key", "version"], condition=models.Q(removed_at=None), name="one_row_per_version"
            )
        ]

    def __str__(self) -> str:
        return gettext("%(title)s, version %(version)d") % {"title": self.name, "version": self.version}

    def get_absolute_url(self) -> str:
        return reverse("procedure", args=[self.pk])

    @property
    def name(self) -> str:
        """The title in the active language."""
        return str(self.titles.get(language(), self.title))

    @property
    def translated_titles(self) -> list[str]:
        return list(self.titles.values())

    @property
    def written(self) -> ProcedureFile:
        return _parsed(self.source)

    @property
    def file(self) -> ProcedureFile:
        """With its texts in the active language."""
        return _translated(self.source, language())

    @property
    def digest(self) -> str:
        return hashlib.sha256(self.source.encode()).hexdigest()

    @property
    def is_approved(self) -> bool:
        return self.status == self.Status.APPROVED

    @cached_property
    def is_retired(self) -> bool:
        return Retirement.objects.filter(procedure_key=self.key).exists()

    @property
    def standing(self) -> str:
        return "retired" if self.is_approved and self.is_retired else self.status

    @property
    def standing_text(self) -> str:
        return pgettext("procedure", "Retired") if self.standing == "retired" else self.get_status_display()


class Retirement(models.Model):
    """No new session is opened by any version of this procedure."""

    procedure_key = models.CharField(max_length=50, unique=True)
    reason = models.CharField(_("reason"), max_length=500)

    def __str__(self) -> str:
        return self.procedure_key


class Authorisation(models.Model):
    """While nobody is named for a duty of a procedure, everyone whose role allows it may do it."""

    class Duty(models.TextChoices):
        PERFORM = "perform", _("May perform it")
        APPROVE = "approve", _("May approve it")

    procedure_key = models.CharField(max_length=50)
    person = models.ForeignKey(User, models.PROTECT, related_name="authorisations")
    duty = models.CharField(max_length=10, choices=Duty.choices)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["procedure_key", "person", "duty"], name="one_row_per_duty")
        ]

    def __str__(self) -> str:
        return f"{self.person}: {self.duty} {self.procedure_key}"


def procedure_name() -> Coalesce:
    """`Procedure.name`, to sort by."""
    return Coalesce(KeyTextTransform(language(), "titles"), "title", output_field=models.TextField())


def retired() -> models.Exists:
    """The condition that a procedure is retired."""
    return models.Exists(Retirement.objects.filter(procedure_key=models.OuterRef("key")))


def with_retirement() -> models.QuerySet[Procedure]:
    """Every version, for a list that shows `is_retired`."""
    return Procedure.objects.annotate(is_retired=retired())  # type: ignore[no-redef]


def procedures_in_use() -> models.QuerySet[Procedure]:
    """The versions by which new sessions are opened."""
    return newest_approved().exclude(retired())


def newest_approved() -> models.QuerySet[Procedure]:
    """The newest approved version of each procedure, retired or not."""
    approved = Procedure.objects.filter(status=Procedure.Status.APPROVED)
    newer = approved.filter(key=models.OuterRef("key"), version__gt=models.OuterRef("version"))
    return approved.exclude(models.Exists(newer)).order_by(procedure_name())


class Budget(models.Model):
    """A budget document and its result. Saving computes it, so the two cannot disagree."""

    title = models.CharField(_("title"), max_length=500)
    document: "models.Field[object, BudgetDocument]" = DocumentField()
    result: "models.Field[BudgetResult, BudgetResult]" = DocumentField(editable=False, blank=True)
    engine_version = models.CharField(max_length=20, editable=False, blank=True)
    stands_alone = models.BooleanField(default=True, editable=False)  # False: a session's point owns it
    computed_at = models.DateTimeField(default=timezone.now, editable=False)
    evaluated: Evaluated | None = None

    class Meta:
        verbose_name = _("budget")
        indexes = [models.Index(fields=["stands_alone", "id"])]

    def __str__(self) -> str:
        return self.title

    def save(self, *args: Any, **options: Any) -> None:
        if self.evaluated and self.evaluated.document is self.document:
            self.result, self.evaluated = self.evaluated.result, None
        else:
            with in_english():
                self.result = (engine.evaluate if self.stands_alone else evaluate_again)(self.document)
        self.engine_version = engine.VERSION
        self.computed_at = timezone.now()
        super().save(*args, **options)

    def get_absolute_url(self) -> str:
        return reverse("budget", args=[self.pk])
