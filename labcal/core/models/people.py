"""People, their roles and their tokens."""

from typing import NamedTuple

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


class Role(models.TextChoices):
    TECHNICIAN = "technician", _("Technician")
    REVIEWER = "reviewer", _("Reviewer")
    MANAGER = "manager", _("Manager")
    READ_ONLY = "read_only", _("Read-only")
    CUSTOMER = "customer", _("Customer")


STAFF_ROLES = [(role.value, role.label) for role in Role if role != Role.CUSTOMER]


class Names(NamedTuple):
    name: str
    username: str


class User(AbstractBaseUser):
    username = models.CharField(
        _("user name"), max_length=150, unique=True, validators=[UnicodeUsernameValidator()]
    )
    name = models.CharField(_("full name"), max_length=150, help_text=_("As it is printed on certificates."))
    email = models.EmailField(_("email"), blank=True)
    role = models.CharField(_("role"), max_length=20, choices=Role.choices, default=Role.TECHNICIAN)
    # Blank follows the browser.
    language = models.CharField(_("language"), max_length=10, blank=True, choices=settings.LANGUAGES)
    # No foreign key, since this app knows no customers. One that has a login is never removed.
    customer_id = models.BigIntegerField(null=True, blank=True)
    is_active = models.BooleanField(
        _("active"),
        default=True,
        help_text=_("People are deactivated, never deleted: their records name them."),
    )
    # Oldest first, each with the id of the last audit entry that was made under it.
    former_names = models.JSONField(default=list, editable=False, blank=True)
    links_ended = models.PositiveIntegerField(default=0, editable=False)  # password links are signed over it

    objects = BaseUserManager["User"]()
    USERNAME_FIELD = "username"
    REQUIRED_FIELDS = ["name"]

    class Meta:
        verbose_name = _("person")
        constraints = [
            models.CheckConstraint(
                condition=models.Q(role=Role.CUSTOMER, customer_id__isnull=False)
                | (~models.Q(role=Role.CUSTOMER) & models.Q(customer_id__isnull=True)),
                name="a_customer_for_each_customers_login",
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("person-edit", args=[self.pk])

    def clean(self) -> None:
        super().clean()
        if self.is_customer and self.customer_id is None:
            raise ValidationError({"role": _("A customer's login is made on the customer's page.")})
        if not self.is_customer and self.customer_id is not None:
            raise ValidationError({"role": _("A customer's login cannot be given a role in the laboratory.")})

    def names_at(self, entry_id: int) -> Names:
        """As they were when that audit entry was made."""
        then = (Names(*names) for until, *names in self.former_names if entry_id <= until)
        return next(then, Names(self.name, self.username))

    @property
    def is_customer(self) -> bool:
        return self.role == Role.CUSTOMER

    @property
    def may_record(self) -> bool:
        return self.is_active and self.role in (Role.TECHNICIAN, Role.REVIEWER, Role.MANAGER)

    @property
    def may_review(self) -> bool:
        return self.is_active and self.role in (Role.REVIEWER, Role.MANAGER)

    @property
    def may_manage(self) -> bool:
        return self.is_active and self.role == Role.MANAGER


class ApiToken(models.Model):
    user = models.ForeignKey(User, models.PROTECT, related_name="tokens")
    name = models.CharField(_("name"), max_length=100, help_text=_("Which program will use it."))
    sha256 = models.CharField(max_length=64, unique=True, editable=False)
    expires_on = models.DateField(_("last day"), null=True, blank=True)
    read_only = models.BooleanField(_("read-only"), default=False)
    customer_id = models.BigIntegerField(null=True, blank=True)
    created_at = models.DateTimeField(default=timezone.now, editable=False)
    revoked_at = models.DateTimeField(null=True, blank=True, editable=False)

    class Meta:
        verbose_name = _("API token")

    def __str__(self) -> str:
        return self.name
