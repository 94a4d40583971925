"""The audit trail, and the one way in which a plain record is validated, saved and logged."""

from collections.abc import Mapping
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.core.validators import ProhibitNullCharactersValidator
from django.db import models
from django.utils.translation import gettext, gettext_noop

from labcal.core.audit import chain
from labcal.core.languages import in_english
from labcal.core.models import AuditEntry, User

Record = TypeVar("Record", bound=models.Model)
Values = Mapping[str, Any]
NEVER_LOGGED = {"password", "last_login"}


def _type_of(record: models.Model) -> str:
    return (record._meta.concrete_model or record)._meta.label_lower


def _named(values: Values) -> dict[str, object]:
    return {key: str(value) if isinstance(value, models.Model) else value for key, value in values.items()}


def new_entry(
    actor: User | None, action: str, record: models.Model, before: Values, after: Values, reason: str = ""
) -> AuditEntry:
    """Unsaved. Make it in English."""
    return AuditEntry(
        actor=actor,
        action=action,
        record_type=_type_of(record),
        record_id=record.pk,
        record_name=str(record),
        before=_named(before),
        after=_named(after),
        reason=reason,
    )


@in_english()
def log(
    actor: User | None,
    action: str,
    record: models.Model,
    *,
    before: Values | None = None,
    after: Values | None = None,
    reason: str = "",
) -> None:
    """Add an entry. It is stored in English, a record among its values by name, and translated when shown."""
    chain.append(new_entry(actor, action, record, before or {}, after or {}, reason))


def history(record: models.Model) -> models.QuerySet[AuditEntry]:
    """With the entries of the records that were merged into it."""
    ids = getattr(record, "ids", [record.pk])
    entries = AuditEntry.objects.filter(record_type=_type_of(record), record_id__in=ids)
    return entries.select_related("actor").order_by("-id")


@in_english()
def stored_values(record: models.Model) -> dict[str, object]:
    """The record's editable fields; a related record appears by name and id."""
    values = {}
    for field in record._meta.fields:
        if field.editable and not field.primary_key and field.name not in NEVER_LOGGED:
            value = getattr(record, field.name, None)
            values[field.name] = f"{value} (#{value.pk})" if isinstance(value, models.Model) else value
    return values


def locked(record: Record) -> Record:
    """The record as the database has it now, held until the transaction ends; a new one as it is."""
    if record._state.adding:
        return record
    # Not `type`, since a request's user is a lazy stand-in.
    held = record.__class__._base_manager.select_for_update(no_key=True).filter(pk=record.pk).order_by("pk")
    if (found := held.first()) is None:
        raise ValidationError(gettext("%(name)s has been removed.") % {"name": record})
    return found


def assign(record: Record, values: Values) -> Record:
    for name, value in values.items():
        if isinstance(value, str) and "\0" in value:
            # PostgreSQL cannot store one, and not all text comes through a form's own check.
            raise ValidationError({name: ProhibitNullCharactersValidator.message})
        setattr(record, name, value)
    record.full_clean()
    return record


def filled(values: Values) -> Values:
    """What the entry of a new record holds."""
    return {name: value for name, value in values.items() if value not in ("", None, [], {})}


def log_difference(
    actor: User | None, record: models.Model, before: Values, after: Values, reason: str = ""
) -> None:
    """Log what differs between two states of a record; an empty `before` means that it is new."""
    if not before:
        log(actor, gettext_noop("added"), record, after=filled(after), reason=reason)
    elif changed := [name for name in after if after[name] != before.get(name)]:
        old, new = ({name: values.get(name) for name in changed} for values in (before, after))
        log(actor, gettext_noop("changed"), record, before=old, after=new, reason=reason)


def save_record(actor: User | None, record: Record, values: Values, *, reason: str = "") -> Record:
    """Call inside a transaction, after checking permission."""
    record = locked(record)
    before = {} if record._state.adding else stored_values(record)
    assign(record, values).save()
    log_difference(actor, record, before, stored_values(record), reason)
    return record
