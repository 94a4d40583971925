"""What rests on a customer, an instrument or a standard's certificate.

It is found from the models' foreign keys, so a new kind of record prevents a removal and follows a merge.
"""

from dataclasses import dataclass
from typing import Any

from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from budgets.models import Procedure
from instruments.models import Customer, Instrument, Session, SessionStandard, StandardCertificate, Submission
from instruments.standards.validity import same_model
from labcal.core import audit
from labcal.core.models import ApiToken, User

Record = Customer | Instrument | StandardCertificate
ISSUED = "certificates.certificate"
HEADINGS = {
    ISSUED: _("Certificates"),
    "core.apitoken": _("API tokens"),
    "core.user": _("Logins"),
    "instruments.coefficientset": _("Sets of coefficients"),
    "instruments.instrument": _("Instruments"),
    "instruments.intermediatecheck": _("Intermediate checks"),
    "instruments.session": _("Sessions"),
    "instruments.sessionstandard": _("Uses as a standard"),
    "instruments.standardcertificate": _("Certificates of the standard"),
    "instruments.submission": _("Submitted sessions"),
    "instruments.visit": _("Visits"),
    "webhooks.webhook": _("Webhooks"),
}
# A record's own parts, which go with it.
PARTS = {"instruments.measuringrange", "instruments.statuschange"}


@dataclass(frozen=True)
class Dependents:
    records: models.QuerySet[Any]
    field: str = ""  # by which they name the record

    @property
    def kind(self) -> str:
        return str(self.records.model._meta.label_lower)

    @property
    def heading(self) -> str:
        if self.field == "merged_into":
            return str(_("Records that were merged into it"))
        return str(HEADINGS.get(self.kind) or capfirst(self.records.model._meta.verbose_name))

    @property
    def count(self) -> int:
        return self.records.count()


def naming(record: Customer | Instrument) -> list[Dependents]:
    """The records that hold its id, kind by kind."""
    model: Any = record._meta.concrete_model
    found, ids = [], record.ids
    for link in model._meta.get_fields(include_hidden=True):
        if isinstance(link, models.ManyToOneRel):
            field, other = link.field.name, link.field.model
            found.append(Dependents(other._base_manager.filter(**{f"{field}__in": ids}), field))
    if isinstance(record, Customer):
        # These have no foreign key, since their app knows no customers.
        for holders in (User.objects.all(), ApiToken.objects.filter(revoked_at=None)):
            found.append(Dependents(holders.filter(customer_id__in=ids), "customer_id"))
    return [each for each in found if each.kind not in PARTS and each.records.exists()]


def _waiting_for(customer: Customer) -> models.QuerySet[Submission]:
    """A frozen copy names its customer even after the instrument has changed hands."""
    waiting = Submission.objects.filter(session__state=Session.State.SUBMITTED)
    named = [each.pk for each in waiting.iterator(20) if each.frozen["customer"]["id"] == customer.pk]
    return Submission.objects.filter(pk__in=named)


def _submitted_on(certificate: StandardCertificate) -> models.QuerySet[Submission]:
    """By any of its revisions, or as part of a history from which a budget took a standard's stability."""
    standard, revisions = certificate.standard, certificate.revisions()
    links = Submission.standard_certificates.through.objects.filter(standardcertificate__in=revisions)
    remembering = models.Q(pk__in=[])
    for procedure in Procedure.objects.filter(status=Procedure.Status.APPROVED):
        roles = {derived.role for derived in procedure.file.derived() if derived.source == "history"}
        remembering |= models.Q(session__procedure=procedure, role__in=roles)
    uses = SessionStandard.objects.filter(
        remembering,
        standard__in=[standard.pk, *same_model(standard).values_list("pk", flat=True)],
        session__performed_on__gte=certificate.valid_from,
    )
    by_history = models.Q(session__in=uses.values("session"))
    if entered := audit.history(revisions[-1]).last():
        by_history &= models.Q(at__gte=entered.at)
    return Submission.objects.filter(models.Q(pk__in=links.values("submission")) | by_history)


def resting_on(record: Record) -> list[Dependents]:
    """Empty if the record can be removed."""
    if isinstance(record, StandardCertificate):
        submissions = _submitted_on(record)
    elif (found := naming(record)) or isinstance(record, Instrument):
        return found
    else:
        submissions = _waiting_for(record)
    return [Dependents(submissions)] if submissions.exists() else []
