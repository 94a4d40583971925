"""Which of a file's columns fills which of an item's: proposed, or remembered from the last such file."""

import hashlib
import json
import re

from budgets.assembly.procedure import Column as Wanted
from budgets.assembly.procedure import Item
from budgets.engine import Refusal
from instruments.models import ColumnMapping, Session
from instruments.readers.table import Column, Table
from instruments.reading_import.conversion import conversion, is_readable


def digest(*facts: object) -> str:
    return hashlib.sha256(json.dumps(facts, default=str).encode()).hexdigest()


def signature(table: Table, item: Item) -> str:
    return digest(item.key, [(column.name, column.unit, column.scale) for column in table.columns])


def number_columns(table: Table) -> dict[int, Column]:
    return {at: column for at, column in enumerate(table.columns) if column.kind == "number"}


def heading(column: Column) -> str:
    unit = ", ".join(filter(None, (column.unit, column.scale)))
    return f"{column.name} ({unit})" if unit else column.name


def fits(column: Column, unit: str) -> bool:
    try:
        conversion(column.unit, unit, column.scale)
    except Refusal:
        return False
    return True


def can_be_vouched(column: Column, unit: str) -> bool:
    """Whether it is for the user to say that the column is in `unit`: the file does not tell."""
    if not column.unit:
        return bool(unit)
    return not fits(column, unit) and not is_readable(column.unit)


def can_be_restated(column: Column, unit: str) -> bool:
    """Whether the user may name the column's unit. A file in capitals writes MV for mV."""
    capitals = column.unit.startswith("M") and column.unit.isupper()
    return capitals or can_be_vouched(column, unit) or not fits(column, unit)


def _words(text: str) -> set[str]:
    return {word[:3] for word in re.findall(r"[^\W_]+", text.casefold())} - {"rea", "of", "the"}


def _likeness(name: str, wanted: Wanted, column: Column) -> int:
    if not fits(column, wanted.unit):
        return 0
    if column.name == name or column.name.casefold() == wanted.label.casefold():
        return 100
    if column.name.casefold() == name.casefold():
        return 50
    # A dry cell's frequency has the unit of the wet one's, so only its name may propose it.
    if wanted.once or wanted.optional or (wanted.unit and not column.unit):
        return 0
    return bool(column.unit) + 2 * len(_words(column.name) & _words(wanted.label))


def proposed(table: Table, item: Item) -> dict[str, int]:
    """A tie proposes nothing: to swap the instrument and the reference would turn the error's sign."""
    scores = {
        (name, at): score
        for name, wanted in item.columns.items()
        for at, column in number_columns(table).items()
        if (score := _likeness(name, wanted, column))
    }
    found: dict[str, int] = {}
    for name, at in sorted(scores, key=lambda pair: -scores[pair]):
        rivals = [score for (n, a), score in scores.items() if (n == name) != (a == at)]
        if (name, at) in scores and scores[name, at] > max(rivals, default=0):
            found[name] = at
            scores = {(n, a): score for (n, a), score in scores.items() if n != name and a != at}
    return found


def remembered(session: Session, table: Table, item: Item) -> dict[str, int]:
    known = ColumnMapping.objects.filter(
        procedure_key=session.procedure.key, signature=signature(table, item)
    ).first()
    pairs = known.mapping.items() if known else ()
    return {name: at for name, at in pairs if name in item.columns and at in number_columns(table)}
