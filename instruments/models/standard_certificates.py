"""The certificates of the lab's standards, line by line as their issuers print them."""

from dataclasses import fields
from typing import TYPE_CHECKING

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from budgets.assembly.certified import Line
from budgets.assembly.entered_rows import EnteredLine, as_line, as_lines, line_faults, line_statement
from budgets.fields import DecimalText, UnitText
from instruments.equipment.identity import folded
from instruments.models.equipment import Instrument
from instruments.models.voiding import Voidable
from labcal.core.models import Lab, StoredFile
from labcal.core.search_text import SearchText

if TYPE_CHECKING:
    from instruments.models.sessions import Submission


class StandardCertificate(Voidable):
    class Sign(models.TextChoices):
        CORRECTION = "correction", _("Corrections: true value − reading")
        ERROR = "error", _("Errors: reading − true value")

    standard = models.ForeignKey(Instrument, models.PROTECT, related_name="certificates", editable=False)
    issuer = models.CharField(_("issuer"), max_length=300)
    number = models.CharField(_("certificate number"), max_length=100)
    valid_from = models.DateField(_("calibrated on"))
    valid_until = models.DateField(_("valid until"))
    sign = models.CharField(_("its deviations are"), max_length=12, choices=Sign.choices, blank=True)
    file = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")
    # Set where it was adopted. For a typed copy of such a certificate, see `issued_here`.
    source = models.OneToOneField(
        "Submission", models.PROTECT, null=True, blank=True, related_name="adopted_as", editable=False
    )
    void = models.BooleanField(default=False, editable=False)  # its source was withdrawn or replaced
    revision = models.PositiveIntegerField(default=1, editable=False)
    revises = models.OneToOneField(
        "self", models.PROTECT, null=True, related_name="revised_by", editable=False
    )
    revision_reason = models.TextField(blank=True, editable=False)
    search_text = SearchText(sources=["number"])

    class Meta:
        ordering = ["-valid_from", "-id"]
        indexes = [models.Index(fields=["number"])]
        verbose_name = _("certificate of a standard")

    def __str__(self) -> str:
        if self.revision == 1:
            return self.number
        return gettext("%(number)s, revision %(revision)d") % {
            "number": self.number,
            "revision": self.revision,
        }

    def get_absolute_url(self) -> str:
        return reverse("standard-certificate", args=[self.pk])

    def clean(self) -> None:
        if self.valid_from and self.valid_from > (today := Lab.objects.get().today()):
            fault = gettext("The date of calibration cannot be in the future. Today is %(day)s.")
            raise ValidationError({"valid_from": fault % {"day": today.isoformat()}})
        if self.valid_from and self.valid_until and self.valid_until < self.valid_from:
            raise ValidationError({"valid_until": _("The validity ends before it begins.")})

    @property
    def is_revised(self) -> bool:
        return hasattr(self, "revised_by")

    def revisions(self) -> list["StandardCertificate"]:
        """This one and those before it."""
        return [self, *(self.revises.revisions() if self.revises else [])]

    def is_same_as(self, other: "StandardCertificate") -> bool:
        """Two records of one paper. The issuer's name has too many spellings to tell."""
        return (folded(self.number), self.valid_from) == (folded(other.number), other.valid_from)

    def issued_here(self) -> "Submission | None":
        """The calibration in this laboratory that it was adopted or typed from."""
        from instruments.standards.own_certificates import source_of

        return source_of(self)

    def printed_lines(self) -> list[Line]:
        return as_lines((line.entered for line in self.lines.all()), self.sign)


class CertificateLine(models.Model):
    class Kind(models.TextChoices):
        EXPANDED = "expanded", _("U")
        LIMIT = "limit", _("Limit ±")
        RESOLUTION = "resolution", _("Resolution")

    class Sum(models.TextChoices):
        ADDED = "added", _("Added")
        QUADRATURE = "quadrature", _("In quadrature")

    certificate = models.ForeignKey(StandardCertificate, models.CASCADE, related_name="lines", editable=False)
    quantity = models.CharField(_("quantity"), max_length=100)
    part = models.CharField(_("part"), max_length=100, blank=True)
    low = DecimalText(_("at, or from"), blank=True)
    high = DecimalText(_("to"), blank=True)
    unit = UnitText(_("unit"))
    deviation = DecimalText(_("deviation"), blank=True)
    kind = models.CharField(_("states"), max_length=12, choices=Kind.choices, default=Kind.EXPANDED)
    absolute = DecimalText(_("absolute"), blank=True)
    figure_unit = UnitText(_("unit, if another"))
    percent = DecimalText(_("% of reading"), blank=True)
    sum = models.CharField(_("the two are"), max_length=12, choices=Sum.choices, default=Sum.ADDED)
    k = DecimalText("k", blank=True)
    probability = DecimalText(_("or probability, %"), blank=True)
    dof = DecimalText(_("degrees of freedom"), blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return " ".join(filter(None, [self.quantity, self.part, self.where])) + f": {self.statement}"

    @property
    def where(self) -> str:
        if self.low and self.high:
            return (
                gettext("%(low)s to %(high)s") % {"low": self.low, "high": self.high} + f" {self.unit}"
            ).strip()
        return f"{self.low} {self.unit}".strip() if self.low else ""

    @property
    def entered(self) -> EnteredLine:
        return EnteredLine(**{field.name: getattr(self, field.name) for field in fields(EnteredLine)})

    @property
    def statement(self) -> str:
        return line_statement(self.entered)

    def as_printed(self, position: int, sign: str) -> Line:
        return as_line(self.entered, position, sign)

    def check_figures(self) -> None:
        if faults := line_faults(self.entered):
            raise ValidationError(faults)
