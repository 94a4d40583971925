"""What merging two records of one customer or one instrument would do. Nothing is written here."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from instruments.equipment.customer_names import customer_name
from instruments.equipment.dependents import Dependents, naming
from instruments.equipment.identity import folded
from instruments.equipment.removal import whole_state
from instruments.models import (
    Customer,
    Instrument,
    MeasuringRange,
    Session,
    StandardCertificate,
    StatusChange,
)
from instruments.sessions.calculation import drafts_of
from instruments.standards.validity import certificates_in_force
from labcal.core.languages import in_english
from labcal.core.models import Lab

Merged = Customer | Instrument
PRIOR_DATES = ("prior_calibrated_on", "prior_due_on")
# Empty means the laboratory's own, or its language, so these are never filled from the other record.
MEANT_EMPTY = ("customer", "language")
READERS = ("core.user", "core.apitoken", "webhooks.webhook")


class Detail(NamedTuple):
    label: str
    merged: str
    kept: str
    result: str


@dataclass(frozen=True)
class MergePlan:
    record: Merged  # the one that goes
    into: Merged
    values: dict[str, object]  # what `into` takes from `record`
    details: list[Detail]
    following: list[Dependents]
    cautions: list[str]

    @property
    def seal(self) -> str:
        """The same for as long as the merge would do the same."""
        with in_english():
            facts = [
                (each.pk, whole_state(each), [(d.kind, _ids(d.records)) for d in naming(each)])
                for each in (self.record, self.into)
            ]
        return hashlib.sha256(repr(facts).encode()).hexdigest()


def _ids(records: QuerySet[Merged]) -> list[int]:
    return sorted(records.values_list("pk", flat=True))


def second_records(customer: Customer, into: Customer) -> QuerySet[Instrument]:
    """The customer's instruments that the other customer has registered too."""
    theirs = Instrument.objects.filter(customer=into).values("identity")
    return Instrument.objects.filter(customer=customer, identity__in=theirs)


def second_certificates(standard: Instrument, into: Instrument) -> list[StandardCertificate]:
    theirs = certificates_in_force(into)
    return [each for each in certificates_in_force(standard) if any(map(each.is_same_as, theirs))]


def following_changes(instrument: Instrument) -> QuerySet[StatusChange]:
    """Retiring a second record was the only way to put it aside, and says nothing of the instrument."""
    return instrument.status_changes.exclude(status=Instrument.Status.RETIRED)


def _status_after(record: Instrument, into: Instrument) -> str:
    latest = StatusChange.objects.filter(Q(instrument=into) | Q(pk__in=following_changes(record))).first()
    return latest.status if latest else into.status


def _instrument_faults(record: Instrument, into: Instrument) -> Iterator[str]:
    both = [record, into]
    if record.is_standard and not into.is_standard:
        yield _("A standard can be merged only into a standard. Merge them the other way round.")
    if all(each.visits.filter(returned_on=None).exists() for each in both):
        yield _("Both records have an open visit. Record the return of one of them first.")
    crossed = Q(instrument=record, roles__standard=into) | Q(instrument=into, roles__standard=record)
    if session := Session.objects.filter(crossed).exclude(state=Session.State.CANCELLED).first():
        yield _("In %(session)s one is the standard for the other, so they are two instruments.") % {
            "session": session
        }
    suspended = any(each.status == Instrument.Status.SUSPENDED for each in both)
    if suspended and _status_after(record, into) == Instrument.Status.IN_SERVICE:
        yield _("One record is suspended, and the other's history would lift that. Settle its status first.")


def _instrument_cautions(record: Instrument, into: Instrument) -> Iterator[str]:
    if folded(record.serial) != folded(into.serial):
        yield _("The serial numbers differ. Make sure that this is one instrument.")
    if record.customer_id != into.customer_id:
        yield _("The owners differ. Each issued certificate stays with the customer that it names.")
    for twice in second_certificates(record, into):
        text = _(
            "Both have certificate %(number)s. That of the record that stays counts; the other is voided."
        )
        yield text % {"number": twice.number}
    days = {each.valid_from: each for each in certificates_in_force(into)}
    for each in certificates_in_force(record):
        if (other := days.get(each.valid_from)) and not each.is_same_as(other):
            text = _("Certificates %(one)s and %(other)s are of the same day. The one entered later counts.")
            yield text % {"one": each, "other": other}
    if drafts := sorted({*drafts_of(record), *drafts_of(into)}, key=lambda session: session.pk):
        yield _("These open sessions are recalculated: %(sessions)s.") % {
            "sessions": ", ".join(map(str, drafts))
        }


def _customer_cautions(record: Customer, into: Customer) -> Iterator[str]:
    if folded(record.name) != folded(into.name):
        yield _("The names differ. Make sure that this is one customer.")
    for readers in (each for one in (record, into) for each in naming(one) if each.kind in READERS):
        yield _("%(kind)s that will reach the certificates of both: %(names)s.") % {
            "kind": readers.heading,
            "names": ", ".join(map(str, readers.records)),
        }
    if twice := second_records(record, into):
        yield _("Both have registered these instruments, so merge those next: %(names)s.") % {
            "names": "; ".join(map(str, twice))
        }


def _taken_over(record: Merged, into: Merged) -> dict[str, object]:
    """The record that stays keeps its details, and fills its empty ones from the other."""
    names = [field.name for field in into._meta.fields if field.editable and field.blank]
    empty = [name for name in names if getattr(into, name) in ("", None)]
    values = {name: getattr(record, name) for name in empty if name not in (*MEANT_EMPTY, *PRIOR_DATES)}
    if isinstance(record, Instrument) and isinstance(into, Instrument):
        # The two dates belong together, and the later calibration decides.
        later = max(into, record, key=lambda each: [str(getattr(each, name) or "") for name in PRIOR_DATES])
        values |= {name: getattr(later, name) for name in PRIOR_DATES}
        values["status"] = _status_after(record, into)
    return values


def _shown(field_choices: dict[object, object], value: object) -> str:
    if isinstance(value, Customer):
        return customer_name(value)
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    return "" if value in ("", None) else str(field_choices.get(value, value))


def _details(record: Merged, into: Merged, values: dict[str, object]) -> Iterator[Detail]:
    for field in (field for field in into._meta.fields if field.editable and not field.primary_key):
        merged, kept = getattr(record, field.name), getattr(into, field.name)
        if merged or kept:
            empty = Lab.objects.get().name if field.name == "customer" else "—"
            texts = (
                _shown(dict(field.flatchoices), each) or empty
                for each in (merged, kept, values.get(field.name, kept))
            )
            yield Detail(str(capfirst(field.verbose_name)), *texts)
    if isinstance(record, Instrument) and isinstance(into, Instrument):
        merged, kept = ("\n".join(map(_range, each.ranges.all())) for each in (record, into))
        if merged or kept:
            yield Detail(_("Ranges"), merged or "—", kept or "—", kept or merged)


def _range(span: MeasuringRange) -> str:
    """With its error limit, which decides verdicts."""
    parts = [
        span.error_limit and f"{span.error_limit} {span.unit}",
        span.error_limit_percent and f"{span.error_limit_percent} %",
    ]
    limit = " + ".join(filter(None, parts))
    return f"{span}, ±{limit}" if limit else str(span)


def plan_merge(record: Merged, into: Merged) -> MergePlan:
    """Refuses a merge that cannot be made."""
    if record.pk == into.pk:
        raise ValidationError({"into": _("A record cannot be merged into itself.")})
    if record.merged_into_id:
        record.require_not_void()
    into.require_not_void("into")
    if isinstance(record, Instrument) and isinstance(into, Instrument):
        if faults := list(_instrument_faults(record, into)):
            raise ValidationError(faults)
        cautions = list(_instrument_cautions(record, into))
    else:
        assert isinstance(record, Customer)
        assert isinstance(into, Customer)
        cautions = list(_customer_cautions(record, into))
    values = _taken_over(record, into)
    cautions = [*filter(None, [record.why_void()]), *cautions]
    return MergePlan(record, into, values, list(_details(record, into, values)), naming(record), cautions)
