"""Writes to an instrument's coefficients."""

import math
import re
from collections.abc import Mapping
from dataclasses import astuple
from typing import cast

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from budgets.engine import Refusal
from budgets.engine.cell_drift import wet_rows
from budgets.engine.decimals import parse_decimal
from budgets.engine.families import CONDUCTIVITY, FAMILIES
from budgets.engine.refusal import excerpt
from budgets.engine.specs import FitDocument
from instruments.models import CoefficientSet, Instrument
from instruments.sessions.calculation import refresh_drafts
from labcal.core import audit
from labcal.core.models import Lab, User
from labcal.core.permissions import require_recorder

NAME = re.compile(r"[^\W\d]\w{0,49}")
PLAIN_NUMBER = re.compile(r"[0-9.eE+-]+")
MOST_COEFFICIENTS = 100


def _fault(message: str) -> ValidationError:
    return ValidationError({"values": message})


def _number(name: str, value: object) -> str:
    """As typed, unless a decimal comma or a typographic minus would make it unreadable to programs."""
    typed = str(value).strip()
    try:
        plain = parse_decimal(typed)
    except Refusal as refusal:
        raise _fault(f"{name}: {refusal}") from None
    return typed if PLAIN_NUMBER.fullmatch(typed) else plain


def _numbers(given: object) -> dict[str, str]:
    if not isinstance(given, Mapping) or len(given) > MOST_COEFFICIENTS:
        raise _fault(_("Give up to %(most)s coefficients, each by name.") % {"most": MOST_COEFFICIENTS})
    numbers = {}
    for key, value in given.items():
        name = str(key).strip().lower()
        if not NAME.fullmatch(name):
            raise _fault(_("%(name)s cannot be a coefficient's name.") % {"name": ascii(excerpt(name))})
        if name in numbers:
            raise _fault(_("%(name)s is given twice.") % {"name": name})
        numbers[name] = _number(name, value)
    return numbers


def _complete(record: CoefficientSet) -> None:
    """A misspelt or missing name would otherwise be replaced by a default without a word."""
    family = FAMILIES.get((record.channel, record.form))
    if family is None:
        return
    # A sensor that has never been calibrated has its form on record, and none of the fitted four.
    needed = family.required if set(family.required[:4]) & set(record.values) else family.required[4:]
    if missing := [name for name in needed if name not in record.values]:
        raise _fault(_("These are missing: %(names)s.") % {"names": ", ".join(missing)})
    record.values |= {name: text for name, text in family.defaults.items() if name not in record.values}
    if record.source_id:
        return  # a procedure's names are not typed, and it may keep constants of its own
    # The maker's files give a WBOTC of zero to cells that have none.
    idle = {"wbotc"} if record.numbers.get("wbotc") == 0 else set()
    if unknown := sorted(set(record.values) - set(family.names) - idle):
        raise _fault(
            _("The equation of the %(family)s has no %(names)s.")
            % {"family": family.label, "names": ", ".join(unknown)}
        )


def _require_rows(record: CoefficientSet) -> None:
    refusal = ValidationError({"rows": _("The bath's rows must be a fit document.")})
    if not isinstance(record.rows, dict):
        raise refusal
    if record.channel == CONDUCTIVITY and (record.channel, record.form) in FAMILIES:
        try:
            figures = [figure for row in wet_rows(cast(FitDocument, record.rows)) for figure in astuple(row)]
        except (KeyError, TypeError, ValueError, OverflowError):
            raise refusal from None
        if not all(map(math.isfinite, figures)):
            raise refusal


@transaction.atomic
def save_coefficients(*, actor: User, instrument: Instrument, values: audit.Values) -> CoefficientSet:
    """A set with the channel and day of an earlier one supersedes it: that is how a typo is corrected."""
    require_recorder(actor)
    instrument = audit.locked(instrument)
    instrument.require_not_void()
    record = audit.assign(
        CoefficientSet(instrument=instrument, by=actor),
        {**values, "values": _numbers(values.get("values", {})), "rows": values.get("rows") or {}},
    )
    if record.day > Lab.objects.get().today():
        raise ValidationError({"day": _("The date cannot lie in the future.")})
    _complete(record)
    _require_rows(record)
    if superseded := instrument.coefficient_sets.filter(channel=record.channel, day=record.day).first():
        # A corrected digit changes neither the bath of that day nor the fact of a repair.
        if "starts_history" not in values:
            record.starts_history = superseded.starts_history
        if "rows" not in values and superseded.form == record.form:
            record.rows = superseded.rows
    record.save()
    audit.log(
        actor,
        gettext_noop("coefficients recorded"),
        instrument,
        before=_logged(superseded) if superseded else None,
        after=_logged(record),
    )
    refresh_drafts(instrument)
    return record


def _logged(record: CoefficientSet) -> dict[str, object]:
    facts = {name: getattr(record, name) for name in ("channel", "form", "day", "starts_history")}
    return {**facts, "values": ", ".join(f"{name} = {text}" for name, text in record.values.items())}


@transaction.atomic
def mark_repair(*, actor: User, coefficients: CoefficientSet, starts_history: bool) -> CoefficientSet:
    """Say that the sensor was, or was not, repaired or replaced before this calibration."""
    require_recorder(actor)
    instrument = audit.locked(coefficients.instrument)
    coefficients = audit.locked(coefficients)
    if coefficients.starts_history != starts_history:
        before, coefficients.starts_history = _logged(coefficients), starts_history
        coefficients.save(update_fields=["starts_history"])
        action = gettext_noop("repair marked") if starts_history else gettext_noop("repair unmarked")
        audit.log(actor, action, instrument, before=before, after=_logged(coefficients))
        refresh_drafts(instrument)
    return coefficients
