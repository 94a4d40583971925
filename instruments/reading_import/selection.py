"""Which rows of a file go to which point. Rows are named by their line in the file."""

from collections.abc import Sequence
from decimal import Decimal
from typing import cast

from budgets.assembly.procedure import Item
from budgets.engine import Refusal
from instruments.models import Point
from instruments.readers.table import Column, Table
from instruments.reading_import.conversion import conversion, places_of
from instruments.reading_import.mapping import can_be_vouched, fits, number_columns
from instruments.reading_import.plateaus import Plateau, find_plateaus, match_levels

LONG_LOG = 100  # rows
MOST_PROPOSED = 500  # rows of one plateau: its last, which have settled longest
Span = tuple[int, int]


def texts_of(column: Column) -> list[str | None]:
    assert column.texts is not None, "the file must be read with keep_text"
    return column.texts


def levels_of(column: Column, unit: str) -> list[float | None]:
    """In `unit` where the column fits it. For finding and drawing only: no reading comes from these."""
    values = cast(list[float | None], column.values)
    if not fits(column, unit):
        return values
    change = conversion(column.unit, unit, column.scale)
    factor, offset = float(change.factor), float(change.offset)
    return [None if value is None else value * factor + offset for value in values]


def rows_within(table: Table, span: Span) -> list[int]:
    return [at for at, line in enumerate(table.lines) if span[0] <= line <= span[1]]


def rows_by_nominal(column: Column, unit: str) -> dict[Decimal, list[int]]:
    # Only values that equal a nominal value count, so a unit that cannot be read does no harm here.
    change = conversion("" if can_be_vouched(column, unit) else column.unit, unit, column.scale)
    rows: dict[Decimal, list[int]] = {}
    for at, text in enumerate(texts_of(column)):
        if text is not None:
            rows.setdefault(Decimal(change(text)), []).append(at)
    return rows


def grouping_column(table: Table, item: Item, points: Sequence[Point]) -> int | None:
    """The first column that holds nominal values and nothing else."""
    nominals = {Decimal(point.nominal) for point in points}
    for at, column in number_columns(table).items():
        if len(set(column.values)) <= len(nominals) + 1:
            try:
                found = set(rows_by_nominal(column, item.points.unit))
            except Refusal:
                continue
            if found and found <= nominals:
                return at
    return None


def guiding_column(table: Table, item: Item, mapped: Sequence[int]) -> int | None:
    """A measured column in the points' unit, before a setting: the bath arrives later than its setting."""
    columns = number_columns(table)

    def rank(at: int) -> tuple[bool, bool]:
        return bool(columns[at].unit) and fits(columns[at], item.points.unit), at in mapped

    return max(columns, key=rank, default=None)


def proposed_spans(table: Table, column: Column, unit: str, points: Sequence[Point]) -> dict[int, Span]:
    """By level only. The order of a log says nothing sure about which point a plateau is."""
    if not fits(column, unit):
        return {}
    nominals = [float(point.nominal) for point in points]
    matched = match_levels(plateaus_of(column, unit), nominals)
    return {point.pk: span_of(table, found) for point, found in zip(points, matched, strict=True) if found}


def plateaus_of(column: Column, unit: str) -> list[Plateau]:
    step = 10.0 ** -max((places_of(text) for text in texts_of(column) if text), default=0)
    if fits(column, unit):
        step *= float(conversion(column.unit, unit, column.scale).factor)
    return find_plateaus(levels_of(column, unit), step)


def span_of(table: Table, plateau: Plateau) -> Span:
    return table.lines[max(plateau.first, plateau.last - MOST_PROPOSED + 1)], table.lines[plateau.last]
