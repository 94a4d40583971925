"""The printed results of issued certificates, point by point, so that a history need not open each one."""

from datetime import date

from django.db import models

from instruments.models.sessions import Submission
from instruments.snapshot.schema import Setpoint


class PastResult(models.Model):
    """Figures are decimal text in `unit`, with the sign of an error: indication − reference."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="past_results")
    item = models.CharField(max_length=50)
    as_left = models.BooleanField()
    nominal = models.TextField()
    nominal_unit = models.TextField(blank=True)
    unit = models.TextField(blank=True)
    error = models.TextField()
    expanded = models.TextField()
    # Those of the certificate's statement of conformity, where it has one.
    lower = models.FloatField(null=True)
    upper = models.FloatField(null=True)
    # Where the result is an error of indication; a limit recorded later is read off at this value.
    quantity = models.TextField(blank=True)
    indication = models.FloatField(null=True)
    indication_unit = models.TextField(blank=True)

    # `loading.histories` adds these from its session and its certificate.
    day: date
    number: str
    procedure: int

    def __str__(self) -> str:
        return f"{Setpoint(self.nominal, self.nominal_unit).label}: {self.error} {self.unit}"
