"""The laboratory's profile."""

import secrets
from datetime import date, datetime
from zoneinfo import ZoneInfo, available_timezones

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from labcal.core.http.addresses import is_loopback


def time_zones() -> list[tuple[str, str]]:
    return [(name, name) for name in sorted(available_timezones() - {"localtime", "Factory"})]


def new_label_mark() -> int:
    return 100_000 + secrets.randbelow(900_000)


def validate_number_pattern(pattern: str) -> None:
    rest = pattern.replace("{year}", "").replace("{number}", "", 1)
    if "{number}" not in pattern or "{" in rest or "}" in rest:
        raise ValidationError(_("Use {number} once, and {year} if numbering restarts each year."))


# Django's own validator refuses a host name without a dot, which a lab's own network may well use.
validate_web_address = RegexValidator(
    r"^https?://[^\s/?#@]+(/[^\s#]*)?\Z", _("Give an address that begins with http:// or https://.")
)


class Lab(models.Model):
    """There is one lab, and its row is number 1."""

    id = models.PositiveSmallIntegerField(primary_key=True, default=1, editable=False)
    name = models.CharField(_("name of the laboratory"), max_length=200)
    address = models.TextField(_("address"), blank=True, max_length=500)
    accreditation = models.CharField(_("accreditation line"), max_length=300, blank=True)
    time_zone = models.CharField(_("time zone"), max_length=64, default="UTC", choices=time_zones)
    language = models.CharField(
        _("language"),
        max_length=10,
        default="en",
        choices=settings.LANGUAGES,
        help_text=_(
            "For mail, and for certificates unless the customer has another. People choose their own."
        ),
    )
    number_pattern = models.CharField(
        _("certificate numbers"),
        max_length=40,
        default="LC-{year}-{number}",
        validators=[validate_number_pattern],
        help_text=_("{number} counts without gaps. With {year} it starts again each year."),
    )
    paper = models.CharField(
        _("paper size"), max_length=10, default="A4", choices=[("A4", "A4"), ("letter", _("US Letter"))]
    )
    one_person = models.BooleanField(
        _("one-person lab"),
        default=False,
        help_text=_("Lets a reviewer approve their own work. The certificate then says so."),
    )
    logo = models.ForeignKey("StoredFile", models.PROTECT, null=True, blank=True, related_name="+")
    public_url = models.CharField(
        _("address of this server"),
        max_length=200,
        blank=True,
        validators=[validate_web_address],
        help_text=_("As customers reach it. A certificate's QR code leads to its verification page there."),
    )
    timestamp_url = models.CharField(
        _("time-stamp service (RFC 3161)"), max_length=200, blank=True, validators=[validate_web_address]
    )
    # In each label's address, so that another lab's label never opens this lab's instrument of that id.
    label_mark = models.PositiveIntegerField(default=new_label_mark, editable=False)
    is_demo = models.BooleanField(default=False, editable=False)

    class Meta:
        verbose_name = _("laboratory")
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_lab")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("lab")

    @property
    def verifies_only_locally(self) -> bool:
        """Whether certificates name a verification address that no customer can open."""
        return is_loopback(self.public_url)

    def now(self) -> datetime:
        return timezone.now().astimezone(ZoneInfo(self.time_zone))

    def today(self) -> date:
        return self.now().date()
