"""A column of dates or times, and whether the day or the month comes first."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import groupby, pairwise
from operator import itemgetter

from budgets.engine.messages import _
from instruments.readers import dates
from instruments.readers.remarks import Remarks
from instruments.readers.table import Column

_DATE_HEAD = re.compile(r"\bdate(?:time)?\b|\bдата\b|日期", re.IGNORECASE)
_SERIAL = re.compile(r"[2-6][0-9]{4}(?:[.,][0-9]+)?")
_STATED = {
    "day": re.compile(r"(?:dd?|дд|tt)\W(?:mm?|мм)\W(?:yy|гг|jj|aa)", re.IGNORECASE),
    "month": re.compile(r"mm?\Wdd?\Wyy", re.IGNORECASE),
}
_EPOCH = datetime.fromisoformat("1899-12-30")


@dataclass
class Times:
    values: dict[str, list[str | None]]  # under each of the orders that fit the most cells
    doubtful: str = ""  # a cell that those orders read differently
    conflict: bool = False  # some cells fit only one order, and some only another


def survey(cells: Sequence[str]) -> Times | None:
    """None if the column is not one of dates or times."""
    if iso := dates.iso_column(cells):
        return Times({order: list(iso) for order in dates.ORDERS})
    filled = [cell for cell in cells if cell]
    sample = filled[:: len(filled) // 200 + 1]
    if not sample or 2 * sum(bool(dates.readings(cell)) for cell in sample) < len(sample):
        return None
    values: dict[str, list[str | None]] = {order: [] for order in dates.ORDERS}
    fits: Counter[tuple[str, ...]] = Counter()
    for cell in cells:
        readings = dates.readings(cell)
        fits[tuple(readings)] += 1
        for order, column in values.items():
            column.append(readings.get(order))
    gaps = {order: column.count(None) for order, column in values.items()}
    least = min(gaps.values())
    values = {order: column for order, column in values.items() if gaps[order] == least}
    differing = (cell for cell, *each in zip(cells, *values.values(), strict=True) if len(set(each)) > 1)
    return Times(values, next(differing, ""), conflict=least > fits[()])


def from_serials(cells: list[str], index: int, name: str, remarks: Remarks) -> list[str]:
    """Under a head that says "date", 45366 is likely a spreadsheet's date that lost its format."""
    if not _DATE_HEAD.search(name) or not any(cells) or not all(map(_SERIAL.fullmatch, filter(None, cells))):
        return cells
    moments = [
        cell and (_EPOCH + timedelta(seconds=round(float(cell.replace(",", ".")) * 86400))).isoformat()
        for cell in cells
    ]
    moments = [moment.removesuffix("T00:00:00") for moment in moments]
    text = _("In column “%(column)s”, is “%(text)s” a spreadsheet's date or a number?")
    choices = [("date", next(filter(None, moments))), ("number", _("a number"))]
    answer = remarks.ask(
        f"serial_{index + 1}", text % {"column": name, "text": next(filter(None, cells))}, choices
    )
    return moments if answer == "date" else cells


def stated_day_first(heads: str) -> bool | None:
    """What a head such as "Date (MM/DD/YYYY)" says."""
    stated = [order for order, pattern in _STATED.items() if pattern.search(heads)]
    return stated == ["day"] if len(stated) == 1 else None


def _runs_on(moments: list[str | None]) -> bool:
    """Whether a log passes each midnight without a jump."""
    days = (list(day) for _date, day in groupby(filter(None, moments), itemgetter(slice(10))))
    steps = [(day[-1], following[0]) for day, following in pairwise(days)]
    return bool(steps) and all(
        "T" in a
        and "T" in b
        and timedelta()
        < datetime.fromisoformat(b[:19]) - datetime.fromisoformat(a[:19])
        < timedelta(hours=12)
        for a, b in steps
    )


def choose_order(
    columns: list[Times], day_first: bool | None, remarks: Remarks, continental: bool = False
) -> str:
    """One order for the columns that do not settle their own.

    `continental` if the file is written as in the countries where 01.02.2024 has the day first.
    """
    doubtful = [column for column in columns if column.doubtful]
    if not doubtful:
        return "day"
    example = doubtful[0].doubtful
    shared = [order for order in dates.ORDERS if all(order in column.values for column in columns)]
    orders = shared or list(doubtful[0].values)
    stated = {True: "day", False: "month", None: ""}[day_first]
    answered = bool(remarks.answers.get("date_order"))
    if len(orders) == 1:
        return orders[0]
    if stated in orders and not answered:
        return stated
    if example.upper().endswith(("AM", "PM")):
        orders.sort(key=lambda order: order != "month")
    orders.sort(key=lambda order: not _runs_on(doubtful[0].values[order]))
    dotted = all(dates.is_dotted(column.doubtful) for column in doubtful)
    if dotted and continental and orders[0] == "day" and "year" not in orders and not answered:
        return "day"
    words = {"day": _("day first"), "month": _("month first"), "year": _("year first")}
    readings = dates.readings(example)
    return remarks.ask(
        "date_order",
        _("The date “%(text)s” is ambiguous: does the day or the month come first?") % {"text": example},
        [(order, f"{words[order]}, {readings.get(order, '')[:10]}") for order in orders],
        optional=dotted,
    )


def fill(column: Column, found: Times, order: str) -> None:
    values = found.values.get(order) or next(iter(found.values.values()))
    # Spreadsheets leave the time out at midnight.
    timed = any(value and "T" in value for value in values)
    column.kind = "time"
    column.values = [
        value + "T00:00:00" if timed and value and ":" not in value else value for value in values
    ]
