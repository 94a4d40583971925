"""The certificates of the lab's standards, line by line as their issuers print them."""

from typing import TYPE_CHECKING

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from budgets.assembly.certified import Line
from budgets.engine.messages import figure
from budgets.engine.units import convertible
from budgets.fields import DecimalText, UnitText, number
from instruments.models.equipment import Instrument
from labcal.core.models import Lab, StoredFile
from labcal.core.search_text import SearchText

if TYPE_CHECKING:
    from instruments.models.sessions import Submission


class StandardCertificate(models.Model):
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

    def issued_here(self) -> "Submission | None":
        """The calibration in this laboratory that it was adopted or typed from."""
        from instruments.standards.own_certificates import source_of

        return source_of(self)

    def printed_lines(self) -> list[Line]:
        return [line.as_printed(position, self.sign) for position, line in enumerate(self.lines.all(), 1)]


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
    def statement(self) -> str:
        """The uncertainty, limit or resolution in one phrase."""
        terms = (
            [gettext("%(percent)s %% of reading") % {"percent": figure(self.percent)}] if self.percent else []
        )
        terms += [f"{figure(self.absolute)} {self.figure_unit or self.unit}".strip()] if self.absolute else []
        if not terms:
            return ""
        size = " + ".join(terms)
        if len(terms) == 2 and self.sum == self.Sum.QUADRATURE:
            size = f"√(({terms[0]})² + ({terms[1]})²)"
        if self.kind == self.Kind.RESOLUTION:
            return gettext("resolution %(step)s") % {"step": size}
        coverage = [f"k = {figure(self.k)}"] * bool(self.k) + [f"p = {figure(self.probability)} %"] * bool(
            self.probability
        )
        coverage += [f"ν = {figure(self.dof)}"] * bool(self.dof)
        if self.kind == self.Kind.LIMIT:
            return ", ".join([f"±({size})" if len(terms) == 2 else f"±{size}", *coverage])
        return ", ".join([f"U = {size}", *coverage])

    def as_printed(self, position: int, sign: str) -> Line:
        deviation = number(self.deviation)
        return Line(
            id=position,
            quantity=self.quantity,
            part=self.part,
            unit=self.unit,
            low=number(self.low),
            high=number(self.high),
            correction=-deviation if deviation and sign == StandardCertificate.Sign.ERROR else deviation,
            kind=self.kind,
            absolute=number(self.absolute),
            percent=number(self.percent),
            figure_unit=self.figure_unit or self.unit,
            in_quadrature=self.sum == self.Sum.QUADRATURE,
            k=number(self.k),
            probability=float(self.probability) / 100 if self.probability else None,
            dof=number(self.dof),
            statement=self.statement,
        )

    def check_figures(self) -> None:
        faults: dict[str, StrOrPromise] = {}
        if self.high and not self.low:
            faults["low"] = _("A range needs its start.")
        elif self.high and float(self.high) < float(self.low):
            faults["high"] = _("The range must end above its start.")
        if self.figure_unit and not convertible(self.figure_unit, self.unit):
            faults["figure_unit"] = _(
                "'%(other)s' has another dimension than the line's unit, '%(unit)s'."
            ) % {
                "other": self.figure_unit,
                "unit": self.unit,
            }
        for name in ("absolute", "percent", "k", "dof"):
            if getattr(self, name) and float(getattr(self, name)) < 0:
                faults[name] = _("This cannot be negative.")
        for name in ("k", "dof"):
            if getattr(self, name) and float(getattr(self, name)) == 0:
                faults[name] = _("This must be greater than zero.")
        if self.probability and not 50 <= float(self.probability) < 100:
            faults["probability"] = _(
                "Give the probability in per cent, from 50 to under 100: 95, for instance."
            )
        if not (self.absolute or self.percent):
            if not self.deviation:
                faults["absolute"] = _("Give an uncertainty, a limit, a resolution or a deviation.")
        elif self.kind == self.Kind.EXPANDED and not (self.k or self.probability):
            faults["k"] = _("An expanded uncertainty needs its k, or its probability.")
        elif self.kind != self.Kind.EXPANDED and (self.k or self.probability):
            faults["kind"] = _("A limit or a resolution has no k and no probability.")
        if faults:
            raise ValidationError(faults)
