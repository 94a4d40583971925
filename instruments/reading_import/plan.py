"""What an import would write. The preview shows this plan, and the import carries out the same one."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NoReturn

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from budgets.assembly.procedure import MOST_READINGS, Item
from budgets.fields import refusal_beside
from instruments.models import Point, Reading, Session
from instruments.readers.table import Column, Table
from instruments.reading_import.conversion import Conversion, conversion, mean_of
from instruments.reading_import.mapping import (
    can_be_restated,
    can_be_vouched,
    digest,
    heading,
    number_columns,
)
from instruments.reading_import.selection import Span, rows_by_nominal, rows_within, texts_of
from instruments.sessions.readings import Entry, takes_column

MOST_NAMED = 12


@dataclass(frozen=True)
class Choices:
    """Columns are counted from 0. Rows go by `group_by` if it is given, and otherwise by `spans`."""

    item: str
    columns: dict[str, int]
    spans: dict[int, Span] = field(default_factory=dict)  # first and last line, by point
    group_by: int | None = None
    as_left: bool = False
    vouched: list[str] = field(default_factory=list)  # the user says that they are in the procedure's unit
    answers: dict[str, str] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)  # or in another, where the file's is of no use


@dataclass(frozen=True)
class Part:
    """One column at one point."""

    point: Point
    label: str
    unit: str
    entries: list[Entry]
    lines: Span
    mean: str
    averaged: int  # how many values the one reading is the mean of; 0 if it is none
    replaces: int


@dataclass
class Plan:
    parts: list[Part] = field(default_factory=list)
    conversions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    replaced: list[Reading] = field(default_factory=list)
    file_warnings: list[str] = field(default_factory=list)

    @property
    def count(self) -> int:
        return sum(len(part.entries) for part in self.parts)

    @property
    def entries(self) -> list[Entry]:
        """Old readings below the new ones are cleared, or two runs would share one mean."""
        entries = [entry for part in self.parts for entry in part.entries]
        filled = {entry.cell for entry in entries}
        cleared = (Entry(old.point_id, old.column, old.row, "") for old in self.replaced)
        return entries + [entry for entry in cleared if entry.cell not in filled]

    @property
    def digest(self) -> str:
        return digest(self.entries, [(old.pk, old.text) for old in self.replaced])


def some(names: Sequence[object]) -> str:
    return ", ".join(map(str, names[:MOST_NAMED])) + (", …" if len(names) > MOST_NAMED else "")


def open_points(session: Session, item: str, as_left: bool) -> list[Point]:
    return list(session.points.filter(item=item, as_left=as_left, skipped_because=""))


def _refuse(message: str, key: str | None = None) -> NoReturn:
    raise ValidationError({key: message} if key else message)


def _column(table: Table, at: int) -> Column:
    return number_columns(table).get(at) or _refuse(_("The file has no such column of numbers."))


def _unit_of(column: Column, name: str, wanted: str, choices: Choices) -> str:
    """The file's own, or where that is lacking or of no use, the one that the user vouches for."""
    names = {"written": column.unit, "unit": wanted or _("a pure number")}
    if (stated := choices.units.get(name, "").strip()) and stated != column.unit:
        if column.unit and not can_be_restated(column, wanted):
            _refuse(_("The file states the unit %(written)s, which holds.") % names, f"unit-{name}")
        if name in choices.vouched and stated != wanted:
            _refuse(_("Either confirm %(unit)s or give another unit, not both.") % names, f"unit-{name}")
        return stated
    if not can_be_vouched(column, wanted):
        return column.unit
    if name not in choices.vouched:
        message = _("The file states no unit. Say whether it is %(unit)s.")
        if column.unit:
            message = _("LabCal cannot read “%(written)s” as a unit. Say whether it is %(unit)s.")
        _refuse(message % names, f"vouched-{name}")
    return wanted


def _conversions(table: Table, item: Item, choices: Choices, plan: Plan) -> dict[str, Conversion]:
    if not choices.columns or set(choices.columns) - set(item.columns):
        _refuse(_("Choose the file's column for at least one of the procedure's."))
    found = {}
    for name, at in choices.columns.items():
        column, wanted = _column(table, at), item.columns[name]
        names = {"label": wanted.label, "column": heading(column), "unit": wanted.unit}
        if list(choices.columns.values()).count(at) > 1:
            _refuse(_("%(column)s is chosen twice.") % names, f"column-{name}")
        unit = _unit_of(column, name, wanted.unit, choices)
        with refusal_beside(f"unit-{name}" if choices.units.get(name) else f"column-{name}"):
            found[name] = conversion(unit, wanted.unit, column.scale)
        if column.unit and unit != column.unit:
            plan.conversions.append(
                f"{wanted.label} ← {column.name}: "
                + _("the file's “%(written)s” is taken as %(unit)s, as the user states.")
                % {"written": column.unit, "unit": unit or _("a pure number")}
            )
        if words := found[name].words:
            plan.conversions.append(f"{wanted.label} ← {column.name}: {words}.")
    return found


def _grouped(column: Column, item: Item, points: Sequence[Point]) -> dict[Point, list[int]]:
    with refusal_beside("guide"):
        groups = rows_by_nominal(column, item.points.unit)
    nominals = [Decimal(point.nominal) for point in points]
    if any(nominals.count(nominal) > 1 for nominal in groups):
        _refuse(_("Two points have the same nominal value, so give each its first and last row."), "mode")
    return {point: groups[at] for point, at in zip(points, nominals, strict=True) if at in groups}


def _spanned(table: Table, spans: dict[int, Span], points: Sequence[Point]) -> dict[Point, list[int]]:
    if set(spans) - {point.pk for point in points}:
        _refuse(_("The session has no such point, or it is skipped."))
    rows = {point: rows_within(table, spans[point.pk]) for point in points if point.pk in spans}
    taken: set[int] = set()
    for point, own in rows.items():
        if not own:
            _refuse(_("The file has no data from this row to the last."), f"first-{point.pk}")
        if taken.intersection(own):
            _refuse(_("Some of these rows go to another point too."), f"first-{point.pk}")
        taken.update(own)
    return rows


def _add_part(
    plan: Plan, table: Table, point: Point, name: str, column: Column, change: Conversion, rows: list[int]
) -> None:
    item, texts = point.definition, texts_of(column)
    wanted = item.columns[name]
    names = {"point": point, "label": wanted.label, "most": MOST_READINGS}
    given = [(row, table.lines[at], text) for row, at in enumerate(rows, 1) if (text := texts[at])]
    if not takes_column(point, name):
        if given:
            plan.warnings.append(_("%(point)s: %(label)s is taken at the first point only.") % names)
        return
    if missing := [table.lines[at] for at in rows if not texts[at]]:
        plan.warnings.append(
            _("%(point)s, %(label)s: missing values are skipped (%(count)d), in rows %(rows)s.")
            % {**names, "count": len(missing), "rows": some(missing)}
        )
    if not given:
        return
    lines, mean = (given[0][1], given[-1][1]), change(mean_of([text for _row, _line, text in given]))
    averaged = len(given) if wanted.readings == 1 and len(given) > 1 else 0
    if wanted.readings == 1:
        entries = [Entry(point.pk, name, 1, mean, source_row=lines[0])]
    elif len(rows) > MOST_READINGS:
        _refuse(_("%(point)s: a point takes at most %(most)d rows.") % names)
    else:
        # Where each row is one run, a missing value leaves a gap, so that the others keep their partners.
        entries = [
            Entry(point.pk, name, row if item.row_by_row else count, change(text), source_row=line)
            for count, (row, line, text) in enumerate(given, 1)
        ]
    held = list(point.readings.filter(column=name).exclude(text=""))
    plan.replaced += held
    plan.parts.append(Part(point, wanted.label, wanted.unit, entries, lines, mean, averaged, len(held)))


def make_plan(session: Session, table: Table, choices: Choices) -> Plan:
    for question in table.questions:
        if not question.optional and choices.answers.get(question.key) not in dict(question.choices):
            _refuse(_("Answer this first."), f"answer-{question.key}")
    points = open_points(session, choices.item, choices.as_left)
    if not points:
        _refuse(_("The session has no point to take these readings."))
    plan, item = Plan(file_warnings=table.warnings), points[0].definition
    changes = _conversions(table, item, choices, plan)
    if choices.group_by is None:
        rows = _spanned(table, choices.spans, points)
    else:
        rows = _grouped(_column(table, choices.group_by), item, points)
    for point, own in rows.items():
        for name in (name for name in item.columns if name in changes):
            _add_part(plan, table, point, name, table.columns[choices.columns[name]], changes[name], own)
    if not plan.parts:
        _refuse(_("No reading goes to any point yet. Say which rows go to which point."))
    taken = {at for own in rows.values() for at in own}
    if unused := [line for at, line in enumerate(table.lines) if at not in taken]:
        plan.warnings.append(
            _("Rows that go to no point (%(count)d of %(all)d): %(rows)s.")
            % {"count": len(unused), "all": len(table.lines), "rows": some(_stretches(unused))}
        )
    return plan


def _stretches(lines: Sequence[int]) -> list[str]:
    known = set(lines)
    starts, ends = ([line for line in sorted(known) if line + step not in known] for step in (-1, 1))
    return [f"{a}–{b}" if a != b else str(a) for a, b in zip(starts, ends, strict=True)]
