"""Importing readings, all or nothing, and undoing it."""

from dataclasses import asdict
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.dateparse import parse_datetime
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from instruments.models import ColumnMapping, Reading, ReadingImport, Session
from instruments.reading_import.mapping import heading, signature
from instruments.reading_import.plan import Choices, Plan, make_plan, some
from instruments.reading_import.uploads import described, table_of
from instruments.sessions.readings import Cell, Entry, leave_out, save_readings
from instruments.sessions.services import held_open
from labcal.core import audit
from labcal.core.languages import in_english
from labcal.core.models import StoredFile, User


def _save_all(actor: User, session: Session, entries: list[Entry], source: ReadingImport | None) -> None:
    """The refusal rolls back the caller's transaction, and with it the cells that were saved."""
    if refused := save_readings(actor=actor, session=session, entries=entries, source=source):
        faults = [
            f"{entry.column} [{entry.source_row or entry.row}]: {refused[entry.cell]}"
            for entry in entries
            if entry.cell in refused
        ]
        raise ValidationError(_("Nothing was saved. %(faults)s") % {"faults": some(faults)})


def _as_it_was(reading: Reading) -> dict[str, object]:
    kept = ("text", "left_out_because", "source_id", "source_row", "entered_by_id")
    return {
        "cell": [reading.point_id, reading.column, reading.row],
        "entered_at": reading.entered_at.isoformat(),
        **{name: getattr(reading, name) for name in kept},
    }


@in_english()
def _rows_taken(plan: Plan) -> dict[str, str]:
    return {f"{part.point}, {part.label}": "{}–{}".format(*part.lines) for part in plan.parts}


@transaction.atomic
def import_readings(
    *, actor: User, session: Session, file: StoredFile, choices: Choices, seen: str | None = None
) -> ReadingImport:
    """`seen` is the digest of the plan that the user was shown: no other is carried out."""
    session = held_open(actor, session)
    table = table_of(file, choices.answers)
    plan = make_plan(session, table, choices)
    if seen is not None and seen != plan.digest:
        raise ValidationError(_("The preview has changed since you saw it. Check it, then import."))
    with in_english():
        # Whatever is wrong has been said in the person's language. What is kept is English.
        plan = make_plan(session, table, choices)
    entries = plan.entries
    record = ReadingImport.objects.create(
        session=session,
        file=file,
        by=actor,
        choices={
            **asdict(choices),
            "conversions": plan.conversions,
            "count": plan.count,
            "cells": [entry.cell for entry in entries],
            "replaced": [_as_it_was(reading) for reading in plan.replaced],
        },
    )
    _save_all(actor, session, entries, record)
    ColumnMapping.objects.update_or_create(
        procedure_key=session.procedure.key,
        signature=signature(table, plan.parts[0].point.definition),
        defaults={"mapping": choices.columns},
    )
    facts = {
        "columns": {name: heading(table.columns[at]) for name, at in choices.columns.items()},
        "rows": _rows_taken(plan),
        "conversions": plan.conversions,
        "unit stated by the user": [
            *choices.vouched,
            *(f"{name}: {unit}" for name, unit in choices.units.items() if unit and name in choices.columns),
        ],
        "answers": choices.answers,
    }
    after = {**described(file), **{name: fact for name, fact in facts.items() if fact}}
    audit.log(actor, gettext_noop("readings imported"), session, after=after)
    return record


def _cells_of(record: ReadingImport) -> dict[Cell, Reading]:
    written = {tuple(cell) for cell in record.choices["cells"]}
    readings = Reading.objects.filter(point__session=record.session_id).select_related("point")
    return {cell: each for each in readings if (cell := (each.point_id, each.column, each.row)) in written}


def _names(readings: list[Reading]) -> list[str]:
    return [f"{each.point}, {each.column} [{each.row}]" for each in readings]


def why_not_undo(record: ReadingImport) -> str:
    if record.undone_at:
        return _("This import has been undone already.")
    # Else undoing the later import would bring back readings of this one.
    for later in record.session.imports.filter(pk__gt=record.pk, undone_at=None).order_by("-id"):
        if any(old["source_id"] == record.pk for old in later.choices["replaced"]):
            fault = _("The later import of %(file)s replaced some of these readings. Undo that one first.")
            return fault % {"file": later}
    return ""


def _with_exclusion(old: dict[str, Any], now: Reading) -> dict[str, Any]:
    """An import may bring the same value again. If that has since been left out, the old one must be too."""
    if now.left_out_because and Decimal(now.text) == Decimal(old["text"]):
        return {**old, "left_out_because": now.left_out_because}
    return old


def _restore_marks(actor: User, readings: dict[Cell, Reading], was: dict[Any, dict[str, Any]]) -> None:
    """A restored reading is again its first author's, from its first file, and left out if it was."""
    for cell, reading in readings.items():
        reading.source = reading.source_row = None
        if old := was.get(cell):
            reading.source_id, reading.source_row = old["source_id"], old["source_row"]
            reading.entered_by_id = old["entered_by_id"]
            reading.entered_at = parse_datetime(old["entered_at"]) or reading.entered_at
    fields = ["source", "source_row", "entered_by", "entered_at"]
    Reading.objects.bulk_update(readings.values(), fields, batch_size=200)
    for cell, reading in readings.items():
        reason = was.get(cell, {}).get("left_out_because", "")
        if reason and reason != reading.left_out_because:
            leave_out(actor=actor, reading=reading, reason=reason)


@transaction.atomic
def undo_import(*, actor: User, record: ReadingImport) -> list[str]:
    """Puts back what was there. Answers with the cells that were changed since, which it leaves alone."""
    session = held_open(actor, record.session)
    record = audit.locked(record)
    if why := why_not_undo(record):
        raise ValidationError(why)
    cells = _cells_of(record)
    replaced = {tuple(old["cell"]): old for old in record.choices["replaced"]}
    was = {cell: _with_exclusion(replaced[cell], each) for cell, each in cells.items() if cell in replaced}
    own = {cell for cell, each in cells.items() if each.source_id == record.pk and not each.point.removed_at}
    kept = [each for cell, each in cells.items() if cell not in own]
    _save_all(actor, session, [Entry(*cell, was.get(cell, {}).get("text", "")) for cell in sorted(own)], None)
    _restore_marks(actor, {cell: each for cell, each in _cells_of(record).items() if cell in own}, was)
    record.undone_at = timezone.now()
    record.save(update_fields=["undone_at"])
    with in_english():
        after = described(record.file) | ({"left alone": "; ".join(_names(kept))} if kept else {})
    audit.log(actor, gettext_noop("import undone"), session, after=after)
    return _names(kept)
