"""Customers and their instruments. A standard is an instrument that the lab measures with."""

from collections.abc import Collection
from dataclasses import fields

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from budgets.assembly.entered_rows import EnteredRange, range_faults
from budgets.fields import DecimalText, UnitText
from instruments.equipment.identity import Identity, identity_of
from instruments.models.voiding import InUse, Mergeable
from instruments.snapshot.schema import instrument_name
from labcal.core.search_text import SearchText


class Customer(Mergeable):
    name = models.CharField(_("name"), max_length=300)
    address = models.TextField(_("address"), blank=True, max_length=1000)
    contact = models.CharField(_("contact"), max_length=200, blank=True)
    email = models.EmailField(_("email"), blank=True)
    language = models.CharField(  # blank: the laboratory's
        _("language of certificates"), max_length=10, choices=settings.LANGUAGES, blank=True
    )
    beside_english = models.BooleanField(
        _("beside English"),
        default=False,
        help_text=_("A certificate in another language then says everything in English too."),
    )
    mail_certificates = models.BooleanField(
        _("send certificates by email"),
        default=False,
        help_text=_("Each certificate goes to the address above when it is issued, if a mail server is set."),
    )
    search_text = SearchText(sources=["name", "address", "contact", "email"])

    class Meta:
        indexes = [models.Index(fields=["name", "id"])]
        verbose_name = _("customer")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("customer", args=[self.pk])


class Instrument(Mergeable):
    class Status(models.TextChoices):
        IN_SERVICE = "in_service", _("In service")
        SUSPENDED = "suspended", _("Suspended")
        RETIRED = "retired", _("Retired")

    customer = models.ForeignKey(
        Customer,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="instruments",
        verbose_name=_("customer"),
    )
    kind = models.CharField(_("kind"), max_length=100)
    maker = models.CharField(_("maker"), max_length=200, blank=True)
    model = models.CharField(_("model"), max_length=200, blank=True)
    serial = models.CharField(_("serial number"), max_length=100)
    interval_months = models.PositiveSmallIntegerField(
        _("calibration interval, months"), null=True, blank=True
    )
    status = models.CharField(_("status"), max_length=12, choices=Status.choices, default=Status.IN_SERVICE)
    is_standard = models.BooleanField(default=False, editable=False)
    due_on = models.DateField(_("due on"), null=True, editable=False)  # kept by `due_dates.refresh_due`
    prior_calibrated_on = models.DateField(_("last calibration"), null=True, blank=True)
    prior_due_on = models.DateField(
        _("next due"),
        null=True,
        blank=True,
        help_text=_(
            "Both dates are from your earlier records. They count until LabCal has a later calibration."
        ),
    )
    notes = models.TextField(_("notes"), blank=True, max_length=5000)
    search_text = SearchText(sources=["kind", "maker", "model", "serial"])
    identity = Identity()
    # Its own id if it is void, or is a second record that an earlier release or a merge of customers left.
    # It then passes the constraint.
    twin = models.PositiveBigIntegerField(default=0, editable=False)

    class Meta:
        verbose_name = _("instrument")
        indexes = [
            models.Index(fields=[name, "id"])
            for name in ("serial", "kind", "maker", "model", "status", "customer", "is_standard", "due_on")
        ]
        constraints = [
            # No two NULLs are equal, so the laboratory's own instruments count as those of customer 0.
            models.UniqueConstraint(
                "identity",
                Coalesce("customer", 0, output_field=models.BigIntegerField()),
                "twin",
                name="instrument_registered_once",
            )
        ]

    def __str__(self) -> str:
        short = instrument_name(self.kind, "", self.model)
        return gettext("%(name)s, no. %(serial)s") % {"name": short, "serial": self.serial}

    def get_absolute_url(self) -> str:
        return reverse("standard" if self.is_standard else "instrument", args=[self.pk])

    @property
    def name(self) -> str:
        return instrument_name(self.kind, self.maker, self.model)

    def records(self) -> models.QuerySet["Instrument"]:
        """The records in use of this instrument, by its owner and its names as they are now."""
        identity = identity_of(self.kind, self.maker, self.model, self.serial)
        return Instrument.objects.filter(identity=identity, customer=self.customer_id)

    def clean(self) -> None:
        records = set(self.records().values_list("pk", flat=True))
        if self.pk in records:
            return  # it is the instrument that it was, so twins from before can still be edited
        if records:
            raise ValidationError({"serial": _("This instrument is already registered.")})
        self.twin = 0

    def validate_constraints(self, exclude: Collection[str] | None = None) -> None:
        """`clean` has judged the identity, and has put its refusal beside the serial number."""
        super().validate_constraints({*(exclude or ()), "identity"})


class StandardManager(models.Manager["Standard"]):
    def get_queryset(self) -> models.QuerySet["Standard"]:
        return super().get_queryset().filter(is_standard=True)


class StandardsInUse(InUse, StandardManager):
    pass


class Standard(Instrument):
    every = StandardManager()  # type: ignore[misc]
    objects = StandardsInUse()  # type: ignore[misc]

    class Meta:
        proxy = True
        verbose_name = _("standard")


class MeasuringRange(models.Model):
    instrument = models.ForeignKey(Instrument, models.CASCADE, related_name="ranges", editable=False)
    quantity = models.CharField(_("quantity"), max_length=100)
    unit = UnitText(_("unit"))
    low = DecimalText(_("from"), blank=True)
    high = DecimalText(_("to"), blank=True)
    resolution = DecimalText(_("resolution"), blank=True)
    error_limit = DecimalText(_("error limit, ±"), blank=True)
    error_limit_percent = DecimalText(_("plus % of reading"), blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        parts = []
        if self.low and self.high:
            parts.append(
                gettext("%(low)s to %(high)s") % {"low": self.low, "high": f"{self.high} {self.unit}"}
            )
        elif self.high:
            parts.append(gettext("up to %(high)s") % {"high": f"{self.high} {self.unit}"})
        if self.resolution:
            parts.append(gettext("resolution %(step)s") % {"step": f"{self.resolution} {self.unit}"})
        named = dict(zip(("first", "second"), map(str.strip, parts), strict=False), quantity=self.quantity)
        patterns = [
            "%(quantity)s",
            gettext("%(quantity)s: %(first)s"),
            gettext("%(quantity)s: %(first)s, %(second)s"),
        ]
        return patterns[len(parts)] % named

    @property
    def entered(self) -> EnteredRange:
        return EnteredRange(**{field.name: getattr(self, field.name) for field in fields(EnteredRange)})

    def check_figures(self) -> None:
        if faults := range_faults(self.entered):
            raise ValidationError(faults)
