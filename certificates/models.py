"""Reviews, certificates, and the work that is still to be done on them."""

from collections.abc import Sequence
from datetime import timedelta
from functools import cached_property
from pathlib import Path
from typing import Self

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from certificates.content import Content
from instruments.models import Customer, Instrument, Point, Session, Submission
from labcal.core.fields import DocumentField
from labcal.core.models import User
from labcal.core.queued import Leased
from labcal.core.search_text import SearchText

# After this long another worker may take a job over. Should the first still be alive, only one stores a PDF.
LEASE = timedelta(seconds=20)
LONGEST_PAUSE_SECONDS = 60


class Review(models.Model):
    class Decision(models.TextChoices):
        APPROVED = "approved", _("Approved")
        RETURNED = "returned", _("Returned")

    submission = models.OneToOneField(Submission, models.PROTECT, related_name="review")
    decision = models.CharField(max_length=10, choices=Decision.choices)
    comment = models.TextField(blank=True)
    meaning = models.TextField(blank=True)  # what the approver declared
    acknowledged = DocumentField(default=list, blank=True)  # the checks that were ticked, in English
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"{self.submission}: {self.decision}"


class PointComment(models.Model):
    submission = models.ForeignKey(Submission, models.PROTECT, related_name="comments")
    point = models.ForeignKey(Point, models.PROTECT, related_name="comments")
    text = models.TextField(_("comment"), max_length=5000)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.text


class Certificate(models.Model):
    """Numbered and frozen at approval. Once its PDF exists, the database lets nothing change it."""

    class Status(models.TextChoices):
        PENDING = "pending", _("Being signed")
        ISSUED = "issued", _("Issued")

    STANDINGS = {**dict(Status.choices), "replaced": _("Replaced"), "withdrawn": _("Withdrawn")}

    number = models.CharField(_("number"), max_length=80, unique=True)
    series = models.CharField(max_length=60)  # the number pattern with its year filled in
    position = models.PositiveIntegerField()
    submission = models.OneToOneField(Submission, models.PROTECT, related_name="certificate")
    session = models.ForeignKey(Session, models.PROTECT, related_name="certificates")
    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="calibrations")
    customer = models.ForeignKey(
        Customer, models.PROTECT, null=True, related_name="certificates", verbose_name=_("customer")
    )
    code = models.CharField(max_length=40, unique=True)  # in the address of its verification page
    # Copied from `frozen`, so that a list need not open it.
    customer_name = models.CharField(max_length=300)
    instrument_name = models.CharField(max_length=510)
    serial = models.CharField(max_length=100)
    performed_on = models.DateField()
    issued_on = models.DateField()
    status = models.CharField(_("status"), max_length=10, choices=Status.choices, default=Status.PENDING)
    sha256 = models.CharField(max_length=64, blank=True)
    search_text = SearchText(sources=["number", "customer_name", "instrument_name", "serial"])
    frozen = DocumentField()

    class Meta:
        verbose_name = _("certificate")
        indexes = [
            models.Index(fields=[name, "id"])
            for name in (
                *("customer", "customer_name", "instrument_name", "serial"),
                *("performed_on", "issued_on", "status"),
            )
        ]
        constraints = [
            models.UniqueConstraint(fields=["series", "position"], name="one_certificate_per_place")
        ]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("certificate", args=[self.pk])

    @cached_property
    def content(self) -> Content:
        return Content.model_validate(self.frozen)

    @property
    def addressee(self) -> Customer | None:
        """`customer` never changes, though that record may since have been merged into another."""
        return self.customer.present if self.customer else None

    @property
    def is_issued(self) -> bool:
        return self.status == self.Status.ISSUED

    @property
    def standing(self) -> str:
        """Its status as people see it. `status` itself never changes once the PDF exists."""
        return self.ending.kind if hasattr(self, "ending") else self.status

    @property
    def standing_text(self) -> str:
        return str(self.STANDINGS[self.standing])

    @property
    def pdf_path(self) -> Path:
        return Path(settings.LABCAL_HOME, "certificates", str(self.issued_on.year), f"{self.pk}.pdf")


class Ending(models.Model):
    """A withdrawal, or a replacement by an amendment."""

    certificate = models.OneToOneField(Certificate, models.PROTECT, primary_key=True, related_name="ending")
    replaced_by = models.OneToOneField(Certificate, models.PROTECT, null=True, related_name="replaces")
    reason = models.TextField()
    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"{self.certificate}: {self.kind}"

    @property
    def kind(self) -> str:
        return "replaced" if self.replaced_by_id else "withdrawn"


class Change(models.Model):
    """One event of the feed. Each is written under the lab's lock, so ids are in the order of commit."""

    certificate = models.ForeignKey(Certificate, models.PROTECT, related_name="+")
    event = models.CharField(max_length=10)  # issued, replaced or withdrawn
    at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"{self.certificate}: {self.event}"


class IssueJob(Leased):
    """An approval that has no PDF yet. It is kept in the database because a broker may lose a task."""

    # A certificate that kills its worker must not hold up all the others for ever.
    MOST_UNFINISHED = 5
    FAILING = models.Q(failures__gt=0) | models.Q(unfinished__gte=MOST_UNFINISHED)

    lease = LEASE
    counter = "unfinished"

    certificate = models.OneToOneField(Certificate, models.PROTECT, primary_key=True, related_name="job")
    unfinished = models.PositiveIntegerField(default=0)  # attempts in a row that never reported back
    failures = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return str(self.certificate)

    @property
    def pauses(self) -> Sequence[timedelta]:
        return [timedelta(seconds=seconds) for seconds in (1, 2, 4, 8, 16, 32, LONGEST_PAUSE_SECONDS)]

    @property
    def given_up(self) -> bool:
        return self.unfinished >= self.MOST_UNFINISHED and self.due_at <= timezone.now()

    @classmethod
    def due(cls) -> models.QuerySet[Self]:
        return super().due().filter(unfinished__lt=cls.MOST_UNFINISHED)


class NumberJump(models.Model):
    """A manager had the series go on from this position. The numbers that it passes over are never given."""

    series = models.CharField(max_length=60)
    position = models.PositiveIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["series", "position"], name="one_jump_per_place")]

    def __str__(self) -> str:
        return f"{self.series}: {self.position}"
