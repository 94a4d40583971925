"""A calibration session, its points and readings, and what it froze when it was submitted."""

from functools import cached_property

from django.db import models
from django.db.models.functions import Length
from django.db.models.lookups import GreaterThan
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from budgets.assembly.procedure import Item
from budgets.fields import DecimalText
from budgets.models import Budget, NotRemoved, Procedure
from instruments.models.equipment import Customer, Instrument
from instruments.models.standard_certificates import StandardCertificate
from instruments.models.visits import Visit
from instruments.snapshot.schema import Setpoint, Snapshot
from labcal.core.fields import DocumentField
from labcal.core.models import User


class Session(models.Model):
    class State(models.TextChoices):
        DRAFT = "draft", _("Draft")
        SUBMITTED = "submitted", _("Submitted")
        RETURNED = "returned", _("Returned")
        APPROVED = "approved", _("Approved")
        CANCELLED = "cancelled", _("Cancelled")

    OPEN = (State.DRAFT, State.RETURNED)

    instrument = models.ForeignKey(
        Instrument, models.PROTECT, related_name="sessions", verbose_name=_("instrument")
    )
    procedure = models.ForeignKey(
        Procedure, models.PROTECT, related_name="sessions", verbose_name=_("procedure")
    )
    operator = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("operator"))
    visit = models.ForeignKey(Visit, models.PROTECT, null=True, blank=True, related_name="sessions")
    state = models.CharField(_("state"), max_length=10, choices=State.choices, default=State.DRAFT)
    performed_on = models.DateField(_("date of the work"))
    site = models.CharField(
        _("site"), max_length=300, blank=True, help_text=_("Leave it empty for work in the laboratory.")
    )
    temperature_start = DecimalText(_("room temperature at the start, °C"), blank=True)
    humidity_start = DecimalText(_("room humidity at the start, %RH"), blank=True)
    temperature_end = DecimalText(_("room temperature at the end, °C"), blank=True)
    humidity_end = DecimalText(_("room humidity at the end, %RH"), blank=True)
    repaired = models.BooleanField(
        _("repaired, or given a new sensor, since its last calibration"),
        default=False,
        help_text=_("This starts a new history, so no drift is worked out."),
    )
    remarks = models.TextField(_("remarks for the certificate"), blank=True, max_length=5000)
    due_on = models.DateField(
        _("next calibration, as agreed"),
        null=True,
        blank=True,
        help_text=_("Only if the customer has agreed to one."),
    )
    annex = models.BooleanField(_("print the budgets as an annex"), default=False)
    conformity = DocumentField(default=dict, blank=True, editable=False)  # empty: no statement is asked for
    amends = models.ForeignKey(
        "Submission", models.PROTECT, null=True, related_name="amendments", editable=False
    )
    amendment_reason = models.TextField(_("reason for the amendment"), blank=True, editable=False)
    # An amendment that goes to the customer of the amended certificate, whoever owns the instrument now.
    keeps_customer = models.BooleanField(default=False, editable=False)
    # By field, the id of the customer for whom it was entered: see `particulars.py`.
    entered_for = DocumentField(default=dict, blank=True, editable=False)
    reasons = DocumentField(default=dict, blank=True, editable=False)  # for deviations, by the finding's key

    class Meta:
        verbose_name = _("session")
        indexes = [models.Index(fields=[name, "id"]) for name in ("state", "performed_on")]

    def __str__(self) -> str:
        return gettext("Session %(number)s") % {"number": self.pk}

    def get_absolute_url(self) -> str:
        return reverse("session", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.state in self.OPEN

    @property
    def is_frozen(self) -> bool:
        return self.state in (self.State.SUBMITTED, self.State.APPROVED)

    @property
    def temperatures(self) -> list[str]:
        return [text for text in (self.temperature_start, self.temperature_end) if text]

    @property
    def humidities(self) -> list[str]:
        return [text for text in (self.humidity_start, self.humidity_end) if text]

    @property
    def customer_id(self) -> int | None:
        """Whom the certificate is for; None for the laboratory itself."""
        if self.keeps_customer and self.amends:
            return Customer.present_id(self.amends.snapshot.customer.id)
        return self.instrument.customer_id

    @property
    def customer(self) -> Customer | None:
        if self.customer_id == self.instrument.customer_id:
            return self.instrument.customer
        return Customer.every.filter(pk=self.customer_id or 0).first()

    def last_submission(self) -> "Submission":
        return self.submissions.latest("id")

    def contributors(self) -> models.QuerySet[User]:
        """Everyone who entered, changed or left out a reading."""
        changes = ReadingChange.objects.filter(reading__point__session=self)
        return User.objects.filter(pk__in=changes.values("by")).order_by("name")


class SessionStandard(models.Model):
    session = models.ForeignKey(Session, models.CASCADE, related_name="roles")
    role = models.CharField(max_length=50)
    standard = models.ForeignKey(Instrument, models.PROTECT, related_name="uses")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["session", "role"], name="one_standard_per_role")]

    def __str__(self) -> str:
        return f"{self.role}: {self.standard}"


class Point(models.Model):
    """A removed point keeps its row, for the history of its cells and for the submissions that showed it."""

    session = models.ForeignKey(Session, models.PROTECT, related_name="points")
    item = models.CharField(max_length=50)
    as_left = models.BooleanField(default=False)  # measured again, after an adjustment
    nominal = DecimalText(_("nominal value"))
    position = models.PositiveIntegerField(default=0, editable=False)  # kept by `calculation.refresh`
    skipped_because = models.CharField(_("reason"), max_length=500, blank=True)
    unfitted_because = models.CharField(_("reason"), max_length=500, blank=True)
    budget = models.OneToOneField(Budget, models.SET_NULL, null=True, blank=True, related_name="point")
    removed_at = models.DateTimeField(null=True, blank=True, editable=False)

    objects = NotRemoved["Point"]()
    with_removed = models.Manager["Point"]()

    class Meta:
        ordering = ["position", "id"]

    def __str__(self) -> str:
        place = self.setpoint.as_read().label
        if self.as_left:
            place = gettext("%(place)s, as left") % {"place": place}
        return f"{self.definition.title}, {place}" if len(self.session.procedure.file.items) > 1 else place

    def get_absolute_url(self) -> str:
        return f"{reverse('session', args=[self.session_id])}?point={self.pk}"

    def following(self) -> "Point | None":
        points = list(self.session.points.all())
        return next(iter(points[points.index(self) + 1 :]), None)

    @property
    def setpoint(self) -> Setpoint:
        return Setpoint(self.nominal, self.definition.points.unit)

    @property
    def definition(self) -> Item:
        return self.session.procedure.file.item(self.item)


class Reading(models.Model):
    """One cell. A cleared cell keeps its row, with no text, so that its history stays."""

    point = models.ForeignKey(Point, models.PROTECT, related_name="readings")
    column = models.CharField(max_length=50)
    row = models.PositiveIntegerField()  # from 1
    text = DecimalText(blank=True)
    left_out_because = models.CharField(max_length=500, blank=True)
    source = models.ForeignKey(
        "ReadingImport", models.PROTECT, null=True, blank=True, related_name="readings"
    )
    source_row = models.PositiveIntegerField(null=True, blank=True)  # the line or row of that file, from 1
    entered_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    entered_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["row", "id"]
        constraints = [
            models.UniqueConstraint(fields=["point", "column", "row"], name="one_reading_per_cell")
        ]

    def __str__(self) -> str:
        return self.text


class ChangeManager(models.Manager["ReadingChange"]):
    def for_display(self) -> models.QuerySet["ReadingChange"]:
        """With `was_left_out`, which tells a reading that counts again from one that was entered again."""
        earlier = self.model.objects.filter(reading=models.OuterRef("reading"), id__lt=models.OuterRef("id"))
        reason = models.Subquery(earlier.order_by("-id").values("left_out_because")[:1])
        changes = self.select_related("reading", "by")
        return changes.annotate(was_left_out=GreaterThan(Length(reason), 0))


class ReadingChange(models.Model):
    reading = models.ForeignKey(Reading, models.PROTECT, related_name="changes")
    old = DecimalText(blank=True)
    new = DecimalText(blank=True)
    left_out_because = models.CharField(max_length=500, blank=True)
    # Named by the browser, so that an entry sent twice is saved once.
    operation = models.CharField(max_length=64, blank=True, db_index=True)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    objects = ChangeManager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.old} → {self.new}"


class Submission(models.Model):
    """The session as it was submitted. A returned session is submitted anew, and the old copy stays."""

    session = models.ForeignKey(Session, models.PROTECT, related_name="submissions")
    frozen = DocumentField()
    digest = models.CharField(max_length=64)
    standard_certificates = models.ManyToManyField(StandardCertificate, related_name="submissions")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.session} ({self.digest[:8]})"

    @cached_property
    def snapshot(self) -> Snapshot:
        return Snapshot.model_validate(self.frozen)
