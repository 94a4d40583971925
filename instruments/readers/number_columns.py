"""A column of numbers, and what its points and commas mean."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from budgets.engine.messages import _
from instruments.readers import numerals
from instruments.readers.cells import split_suffix, split_value
from instruments.readers.remarks import Remarks
from instruments.readers.table import Column


@dataclass
class Numbers:
    cells: Sequence[str]  # "" where missing
    marks: set[str]  # the decimal marks that some cell proves
    doubtful: str  # a cell such as 1,234
    simple: bool = False
    unit: str = ""  # the first that a cell carries
    units: list[str] = field(default_factory=list)  # each cell's own, if any has one
    bracketed: list[int] = field(default_factory=list)  # the rows whose brackets stand for a minus


def survey(cells: Sequence[str]) -> Numbers | None:
    """None if the column is not one of numbers."""
    mark = numerals.simple_mark(cells) if cells else ""
    if mark == "":
        return None if _identifiers(cells) else Numbers(cells, set(), "", simple=True)
    if mark:
        if any(mark in cell and not _doubtful(cell) for cell in cells):
            return Numbers(cells, {mark}, "", simple=True)
        return Numbers(cells, set(), next(cell for cell in cells if mark in cell))
    filled = [cell for cell in cells if cell]
    sample = filled[:: len(filled) // 200 + 1]
    sample = [numerals.narrow(cell) for cell in sample]
    # A word that follows every decimal is their unit, though it is not a known one.
    suffixes = {word if "." in number or "," in number else "" for number, word in map(split_suffix, sample)}
    split = split_suffix if len(suffixes) == 1 and "" not in suffixes else split_value
    if 4 * sum(numerals.is_number(split(cell)[0]) for cell in sample) < len(sample):
        return None
    parts = [split(numerals.narrow(cell)) for cell in cells]
    found = Numbers([numerals.signed(number) for number, _unit in parts], set(), "")
    found.bracketed = [
        row for row, (number, _unit) in enumerate(parts) if number[:1] == "(" and numerals.is_number(number)
    ]
    found.unit = next((unit for _number, unit in parts if unit), "")
    found.units = [unit for _number, unit in parts] if found.unit else []
    good = 0
    for cell in filter(None, found.cells):
        point, comma = numerals.plain(cell, "."), numerals.plain(cell, ",")
        good += bool(point or comma)
        if _doubtful(cell):
            found.doubtful = found.doubtful or cell
        elif point != comma and not isinstance(cell, numerals.Stored):
            found.marks.add("." if point else ",")
    # Whole numbers among words are more often labels than readings with a few faults.
    stored = any(isinstance(cell, numerals.Stored) for cell in cells)
    needed = 0.5 if found.marks or found.doubtful or stored else 0.8
    if good < needed * len(filled) or (not found.marks and len(found.unit) < 2 and _identifiers(found.cells)):
        return None
    return found


def fill(column: Column, found: Numbers, grouping: str, keep_text: bool) -> list[int]:
    """Give the column its values, and return the rows that hold no number.

    `grouping` is the mark that sets off thousands in a cell such as 1,234, if any does.
    """
    bad = []
    if found.simple:
        plain = [cell.replace(",", ".") for cell in found.cells] if "," in found.marks else found.cells
    else:
        plain = [_plain(cell, grouping) for cell in found.cells]
        bad = [row for row, cell in enumerate(found.cells) if cell and not plain[row]]
    whole = all(len(cell) < 17 and cell.lstrip("+-").isdigit() for cell in plain if cell)
    convert = int if whole else float
    column.values = [convert(cell) if cell else None for cell in plain]
    if keep_text:
        column.texts = [numerals.written(cell) if cell else None for cell in plain]
    return bad


def grouping_mark(
    found: Numbers, others: set[str], separator: str, index: int, name: str, remarks: Remarks
) -> str:
    """Settle 1,234 by its own column, then by the rest of the file, and else ask."""
    if not found.doubtful:
        return ""
    doubtful = {cell[-4] for cell in found.cells if _doubtful(cell)}
    proven = found.marks or others
    if proven == doubtful and len(proven) == 1:
        return ""
    if len(proven) == 1:
        (mark,) = doubtful - proven
        # 1,234.5 in the same column shows what the mark is for. A bare 1.5 may be another typist's.
        if any(mark in cell and not _doubtful(cell) and numerals.is_number(cell) for cell in found.cells):
            return mark
        likely = any(cell.lstrip("+-").isdigit() for cell in found.cells) or separator == mark
        thousands = likely or not found.marks
    else:
        mark = max(doubtful) if len(doubtful) == 1 else ","
        beside_whole = any(cell.lstrip("+-").isdigit() for cell in found.cells)
        usual = "," if separator == ";" else "."
        if not proven and doubtful == {usual} and (not beside_whole or separator in ("", ",")):
            return ""
        # Whoever writes 35 without decimals would write 1.2, not 1.200.
        thousands = beside_whole and any(_doubtful(cell) and cell.endswith("0") for cell in found.cells)
    example = next(cell for cell in found.cells if _doubtful(cell) and mark in cell)
    choices = [
        ("decimal", _("a decimal, %(number)s") % {"number": example.replace(",", ".")}),
        ("thousands", _("a whole number, %(number)s") % {"number": example.replace(mark, "")}),
    ]
    text = _("In column “%(column)s”, is “%(text)s” a decimal or a number with thousands?")
    answer = remarks.ask(
        f"number_{index + 1}", text % {"column": name, "text": example}, choices[:: -1 if thousands else 1]
    )
    return mark if answer == "thousands" else ""


def _doubtful(cell: str) -> bool:
    return bool(numerals.TWO_WAYS.fullmatch(cell)) and not isinstance(cell, numerals.Stored)


def _identifiers(cells: Sequence[str]) -> bool:
    return any(map(numerals.IDENTIFIER.fullmatch, cells))


def _plain(cell: str, grouping: str) -> str:
    if _doubtful(cell):
        return cell.replace(grouping, "").replace(",", ".")
    return numerals.plain(cell, ".") or numerals.plain(cell, ",") or ""
