"""Rows of text to typed columns: numbers with either decimal mark, dates and times, or text."""

import re
from collections.abc import Collection, Mapping, Sequence
from itertools import zip_longest
from operator import itemgetter

from budgets.engine.messages import _
from instruments.readers import limits, number_columns, numerals, overloads, row_units, signs, time_columns
from instruments.readers.cells import MISSING
from instruments.readers.remarks import Remarks
from instruments.readers.table import Column, Table


def build_table(
    names: list[str],
    units: list[str],
    rows: Sequence[Sequence[str]],
    lines: list[int],
    *,
    answers: Mapping[str, str] | None = None,
    keep_text: bool = False,
    missing: Collection[str] = (),
    day_first: bool | None = None,
    as_text: bool = False,
    separator: str = "",
) -> Table:
    """`missing` holds the file's own flags for a bad value, as they are written.

    A short row is filled with missing values, and a long one adds columns.
    """
    width = max(len(names), max(map(len, rows), default=0))
    limits.check_extent(len(rows), width)
    remarks = Remarks(answers)
    flags = {flag.lower() for flag in missing}
    columns: list[Column] = []
    numbers: dict[int, number_columns.Numbers] = {}
    times: dict[int, time_columns.Times] = {}

    def report(message: str, index: int, bad: list[int]) -> None:
        if bad:
            remarks.about(message, [lines[row] for row in bad], rows[bad[0]][index], columns[index].name)

    for index, name, unit in zip_longest(range(width), names, units[:width], fillvalue=""):
        assert isinstance(index, int)
        column = Column(name or _("Column %(number)s") % {"number": index + 1}, unit)
        columns.append(column)
        written = _cells(rows, index)
        cells = time_columns.from_serials(_blanked(written, flags), index, name, remarks)
        found = None
        if not as_text:
            found, beyond = overloads.survey(cells)
            report(overloads.message(), index, beyond)
        if found:
            numbers[index] = found
        elif moments := time_columns.survey(cells):
            times[index] = moments
        else:
            column.kind = "text"
            column.values = [str(cell) if cell and cell.lower() not in flags else None for cell in written]

    named = [bool(name) for name in names] + [False] * (width - len(names))
    for index, found in numbers.items():
        if index and (named[index - 1] or not separator.startswith(" ")):
            before = columns[index - 1]
            if before.kind == "text" or not any(numbers.get(index - 1, found).cells):
                name = before.name if named[index - 1] else ""
                signs.take_column(_cells(rows, index - 1), name, found, index, columns[index].name, remarks)
    stated = row_units.stated(columns, named, numbers)
    others_by_unit: list[Column] = []
    proven = {mark for found in numbers.values() for mark in found.marks}
    for index, found in numbers.items():
        column = columns[index]
        # A workbook's own numbers say nothing of how its text cells were typed.
        others = set() if separator == "sheet" else proven
        grouping = number_columns.grouping_mark(found, others, separator, index, column.name, remarks)
        report(
            _("Column “%(column)s”, line %(lines)s: “%(text)s” is not a number, and is read as missing."),
            index,
            number_columns.fill(column, found, grouping, keep_text or index in stated),
        )
        message = _(
            "Column “%(column)s”, line %(lines)s: a number in brackets, “%(text)s”, is read as negative."
        )
        report(message, index, found.bracketed)
        if index in stated:
            others_by_unit += row_units.apply(column, stated[index], lines, remarks, keep_text)
            limits.check_extent(len(rows), width + len(others_by_unit))

    if day_first is None:
        heads = " ".join(f"{columns[index].name} {columns[index].unit}" for index in times)
        day_first = time_columns.stated_day_first(heads)
    continental = as_text or separator == ";" or "," in proven or bool(re.search("[а-я]", "".join(names)))
    order = time_columns.choose_order(list(times.values()), day_first, remarks, continental)
    for index, moments in times.items():
        column = columns[index]
        time_columns.fill(column, moments, order)
        if moments.conflict:
            remarks.warnings.append(
                _("Column “%(column)s” mixes dates with the day first and the month first. Check them all.")
                % {"column": column.name}
            )
        if None not in column.values:
            continue
        written = _cells(rows, index)
        unread = [row for row, value in enumerate(column.values) if value is None and written[row]]
        if as_text:
            for row in unread:
                column.values[row] = str(written[row])
        else:
            report(
                _("Column “%(column)s”, line %(lines)s: “%(text)s” is not a date, and is read as missing."),
                index,
                [row for row in unread if written[row].lower() not in MISSING | flags],
            )
    columns += others_by_unit
    return Table(columns, warnings=remarks.warnings, questions=remarks.questions, lines=list(lines))


def _cells(rows: Sequence[Sequence[str]], index: int) -> list[str]:
    try:
        cells = list(map(itemgetter(index), rows))
    except IndexError:
        cells = [row[index] if index < len(row) else "" for row in rows]
    if numerals.Stored not in set(map(type, cells)):
        return list(map(str.strip, cells))
    return [cell if type(cell) is numerals.Stored else cell.strip() for cell in cells]


def _blanked(cells: list[str], flags: set[str]) -> list[str]:
    words = (MISSING | flags) - {""}
    joined = "".join(cells)
    if words.isdisjoint(cells if joined == joined.lower() else map(str.lower, cells)):
        return cells
    return ["" if cell.lower() in words else cell for cell in cells]
