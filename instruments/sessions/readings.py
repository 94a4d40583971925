"""Writes to readings. Each one recomputes the session's budgets in the same transaction."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from budgets.assembly.procedure import MOST_READINGS
from budgets.engine import Refusal
from budgets.engine.decimals import parse_decimal
from instruments.models import Point, Reading, ReadingChange, ReadingImport, Session
from instruments.sessions.calculation import Results, refresh
from instruments.sessions.services import held_open, written_reason
from labcal.core import audit
from labcal.core.languages import in_english
from labcal.core.models import User

Cell = tuple[int, str, int]


@dataclass(frozen=True)
class Entry:
    """What was typed into one cell. `was` is the text that the writer saw there, if they say."""

    point: int
    column: str
    row: int
    text: str
    was: str | None = None
    source_row: int | None = None
    operation: str = ""  # the sender's name for it, so that it is saved once however often it is sent
    was_left_out: bool | None = None  # whether the writer saw that the reading was left out, if they say

    @property
    def cell(self) -> Cell:
        return self.point, self.column, self.row


@dataclass(frozen=True)
class Outcome:
    """What became of one entry."""

    state: Literal["saved", "refused", "conflict"]
    text: str = ""  # what a saved entry wrote
    stored: str = ""  # what the cell holds now
    fault: str = ""
    by: str = ""  # who entered the reading that it conflicts with


@dataclass(frozen=True)
class Written:
    outcomes: list[Outcome]  # one for each entry, in order
    results: Results | None  # None if nothing changed


def takes_column(point: Point, column: str) -> bool:
    """A column that holds for the whole item is entered at its first point alone."""
    definition = point.definition.columns.get(column)
    if definition is None:
        return False
    return (
        not definition.once
        or not point.session.points.filter(item=point.item, as_left=point.as_left, pk__lt=point.pk).exists()
    )


@in_english()
def _cell_name(point: Point, column: str, row: int) -> str:
    return f"{point}, {column} [{row}]"


def _judge(entry: Entry, present: Reading | None) -> Outcome:
    stored = present.text if present else ""
    try:
        if not 1 <= entry.row <= MOST_READINGS:
            raise Refusal(_("Rows are numbered from 1 to %(most)d.") % {"most": MOST_READINGS})
        text = parse_decimal(entry.text) if entry.text.strip() else ""
    except Refusal as refusal:
        return Outcome("refused", stored=stored, fault=str(refusal))
    if present and entry.was is not None and stored not in (entry.was, text):
        fault = _("%(person)s has meanwhile entered '%(text)s' here. Save again to replace it with yours.")
        if not stored:
            fault = _("%(person)s has meanwhile cleared this cell. Save again to enter your reading.")
        person = str(present.entered_by)
        return Outcome("conflict", stored=stored, fault=fault % {"person": person, "text": stored}, by=person)
    if present and present.left_out_because and entry.was_left_out is False and text != stored:
        # A new value counts again, which would undo the exclusion.
        fault = _("%(person)s has meanwhile left '%(text)s' out: “%(reason)s”. Your entry would undo that.")
        person = str(present.changes.latest("id").by)
        fault %= {"person": person, "text": stored, "reason": present.left_out_because}
        return Outcome("conflict", stored=stored, fault=fault, by=person)
    return Outcome("saved", text, text)


def _touched(entries: Sequence[Entry], columns: set[tuple[int, str]]) -> dict[Cell, Reading]:
    """By a span of rows, since a file's thousands of cells would make too long a query."""
    rows = [entry.row for entry in entries if 1 <= entry.row <= MOST_READINGS]
    found = Reading.objects.filter(
        point__in={pk for pk, _column in columns},
        column__in={column for _pk, column in columns},
        row__range=(min(rows, default=0), max(rows, default=0)),
    )
    return {(reading.point_id, reading.column, reading.row): reading for reading in found}


def already_saved(actor: User, entries: Sequence[Entry]) -> dict[tuple[str, Cell], Outcome]:
    """The entries whose answer never reached their sender, by operation and cell."""
    operations = {entry.operation for entry in entries if entry.operation}
    changes = ReadingChange.objects.filter(operation__in=operations).order_by()
    fields = ("operation", "by", "new", "reading__text", "reading__point", "reading__column", "reading__row")
    return {
        (operation, (point, column, row)): Outcome("saved", new, stored)
        for operation, by, new, stored, point, column, row in changes.values_list(*fields)
        if by == actor.pk
    }


def _store(readings: Sequence[Reading]) -> None:
    """In bulk, since a file brings thousands at once."""
    readings = list({id(reading): reading for reading in readings}.values())
    fields = ["text", "left_out_because", "entered_by", "entered_at", "source", "source_row"]
    Reading.objects.bulk_update([reading for reading in readings if reading.pk], fields, batch_size=200)
    Reading.objects.bulk_create([reading for reading in readings if not reading.pk])


def save_readings(
    *, actor: User, session: Session, entries: Sequence[Entry], source: ReadingImport | None = None
) -> dict[Cell, str]:
    """Saves every entry that can be saved, and answers with the reason for each of the others."""
    written = write_readings(actor=actor, session=session, entries=entries, source=source)
    judged = zip(entries, written.outcomes, strict=True)
    return {entry.cell: outcome.fault for entry, outcome in judged if outcome.fault}


@transaction.atomic
def write_readings(
    *, actor: User, session: Session, entries: Sequence[Entry], source: ReadingImport | None = None
) -> Written:
    """As `save_readings`, but answers for each entry, and hands on the results that it had to work out."""
    session = held_open(actor, session)
    points = {point.pk: point for point in session.points.all()}
    columns = {(entry.point, entry.column) for entry in entries if entry.point in points}
    columns = {(pk, column) for pk, column in columns if takes_column(points[pk], column)}
    # Both are read with the session held, so two copies of one request cannot both find the entry new.
    present, done = _touched(entries, columns), already_saved(actor, entries)
    outcomes, changes, before, after = [], [], {}, {}
    for entry in entries:
        if earlier := done.get((entry.operation, entry.cell)):
            outcomes.append(earlier)
            continue
        reading = present.get(entry.cell)
        if (entry.point, entry.column) in columns:
            outcome = _judge(entry, reading)
        else:
            fault = _("The session has no such point, or the point has no such column.")
            outcome = Outcome("refused", fault=fault)
        outcomes.append(outcome)
        if outcome.fault:
            continue
        if entry.operation:
            done[entry.operation, entry.cell] = outcome
        text = outcome.text
        old = reading.text if reading else ""
        if text == old and not (source and text):
            continue
        reading = present[entry.cell] = reading or Reading(
            point_id=entry.point, column=entry.column, row=entry.row
        )
        # The reason for leaving out the old value says nothing about the new one.
        reading.text, reading.left_out_because = text, ""
        reading.entered_by, reading.entered_at = actor, timezone.now()
        reading.source, reading.source_row = source, entry.source_row
        changes.append(ReadingChange(reading=reading, old=old, new=text, by=actor, operation=entry.operation))
        name = _cell_name(points[entry.point], entry.column, entry.row)
        before[name], after[name] = old, text
    if not changes:
        return Written(outcomes, None)
    _store([change.reading for change in changes])
    ReadingChange.objects.bulk_create(changes)
    audit.log(actor, gettext_noop("readings saved"), session, before=before, after=after)
    return Written(outcomes, refresh(session))


@transaction.atomic
def leave_out(*, actor: User, reading: Reading, reason: str, was: str | None = None) -> None:
    """The reading stays visible, but no longer counts. `was` is the text that the person saw, if they say."""
    _set_left_out(actor, reading, written_reason(reason), gettext_noop("reading left out"), was)


@transaction.atomic
def count_again(*, actor: User, reading: Reading) -> None:
    _set_left_out(actor, reading, "", gettext_noop("reading counted again"))


def _set_left_out(actor: User, reading: Reading, reason: str, action: str, was: str | None = None) -> None:
    session = held_open(actor, reading.point.session)
    reading = audit.locked(reading)
    if not reading.text:
        raise ValidationError(_("This cell is empty."))
    if not (reason or reading.left_out_because):
        return  # it counts already
    audit.assign(reading, {"left_out_because": reason})
    if was not in (None, reading.text):
        fault = _("Nothing was left out: %(person)s has meanwhile changed %(old)s to %(new)s.")
        raise ValidationError(fault % {"person": reading.entered_by, "old": was, "new": reading.text})
    reading.save()
    reading.changes.create(old=reading.text, new=reading.text, left_out_because=reason, by=actor)
    name = _cell_name(reading.point, reading.column, reading.row)
    audit.log(actor, action, session, after={name: reading.text}, reason=reason)
    refresh(session)
