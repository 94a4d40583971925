"""An instrument's stay in the laboratory, from its receipt to its return (ISO/IEC 17025 7.4)."""

from datetime import date

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.models.equipment import Customer, Instrument
from labcal.core.search_text import SearchText


class Visit(models.Model):
    class Stage(models.TextChoices):
        WAITING = "waiting", _("Received, waiting")
        IN_WORK = "in_work", _("Being calibrated")
        READY = "ready", _("Ready to return")
        GONE = "gone", _("Returned to its owner")

    NEWEST_FIRST = ("-received_on", "-id")

    instrument = models.ForeignKey(
        Instrument, models.PROTECT, related_name="visits", verbose_name=_("instrument")
    )
    # Its owner at the receipt. The order number stays theirs if the instrument changes hands.
    customer = models.ForeignKey(
        Customer, models.PROTECT, null=True, blank=True, related_name="visits", verbose_name=_("customer")
    )
    received_on = models.DateField(_("received on"))
    order_number = models.CharField(
        _("customer's order number"), max_length=100, blank=True, help_text=_("The certificate prints it.")
    )
    condition = models.CharField(
        _("condition on receipt"), max_length=500, blank=True, help_text=_("The certificate prints it.")
    )
    accessories = models.CharField(
        _("accessories"), max_length=500, blank=True, help_text=_("What came with it, and must go back.")
    )
    returned_on = models.DateField(_("returned on"), null=True, blank=True)
    return_condition = models.CharField(_("condition on return"), max_length=500, blank=True)
    returned_to = models.CharField(
        _("returned to whom, or how"),
        max_length=300,
        blank=True,
        help_text=_("Who collected it, or the carrier and the tracking number."),
    )
    search_text = SearchText(sources=["order_number"])

    stage: str  # follows from its sessions: `visit_stages.staged` adds it

    class Meta:
        verbose_name = _("visit")
        indexes = [
            models.Index(fields=[name, "id"]) for name in ("received_on", "returned_on", "order_number")
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["instrument"],
                condition=models.Q(returned_on=None),
                name="one_open_visit",
                violation_error_message=_("This instrument is in the laboratory already."),
            )
        ]

    def __str__(self) -> str:
        return gettext("Visit %(number)s") % {"number": self.pk}

    def get_absolute_url(self) -> str:
        return reverse("visit", args=[self.pk])

    def covers(self, day: date) -> bool:
        return self.received_on <= day <= (self.returned_on or date.max)

    @property
    def stage_text(self) -> str:
        return str(self.Stage(self.stage).label)
