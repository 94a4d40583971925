"""Figures and dates as a list spells them, and the questions that it leaves open about them."""

import re
from collections.abc import Iterable, Mapping
from datetime import date, timedelta

from django.utils.translation import gettext as _

from budgets.fields import refusal_beside
from instruments.equipment.spreadsheet_import.headers import IDENTITY, LAST, NEXT, RANGE, keys
from instruments.equipment.spreadsheet_import.layout import Sheet, offer
from instruments.readers import dates, numerals
from instruments.readers.remarks import Remarks
from instruments.readers.shown_sheet import Shown
from labcal.core.exports import inert

FIGURES = [*keys(RANGE), "line_low", "line_high", "correction", "error", "absolute", "percent"]
FIGURES += ["k", "probability", "dof"]
SIGNED = ["low", "high", "line_low", "line_high", "correction", "error"]
DATES = ["valid_from", "valid_until", LAST.key, NEXT.key]
# What people write for a value that they do not have.
NOTHING = re.compile(r"[\W_]*|n[./]?\s?a\.?|none|nil|null|unknown|н/д|нет|нет данных|无", re.IGNORECASE)
_WITH_UNIT = re.compile(
    r"(?:±|\+/?-)?\s*(.*?)\s*((?<=[0-9\s])(?![eE][+-]?[0-9])(?:[^\W\d_]|[°%‰℃]).*)?", re.DOTALL
)
_NEGATIVE = re.compile(r"\(([0-9][0-9., ]*)\)|([0-9][0-9., ]*)[-−]")
_DAY_NUMBER, _DAY_ZERO = re.compile(r"[2-6][0-9]{4}"), date(1899, 12, 30)


def number_and_unit(text: str) -> tuple[str, str]:
    found = _WITH_UNIT.fullmatch(text) if len(text) < 200 else None
    return (found[1], found[2] or "") if found else (text, "")


def _text(cell: object) -> str:
    text = cell if isinstance(cell, str) else "" if cell is None else str(cell)
    # LabCal's own exports put an apostrophe before what a spreadsheet would run.
    return text[1:] if text[:1] == "'" and inert(text[1:]) == text else text


def _value(cell: str) -> str:
    """Of a figure or a date: not rounded by its format, but with the unit that the format shows."""
    if isinstance(cell, Shown):
        return numerals.Stored(f"{cell.value} {cell.unit}") if cell.unit else cell.value
    return "" if NOTHING.fullmatch(cell) and not cell.startswith("#") else cell


def _signed(cell: str) -> str:
    """Accounts write a negative number in brackets, or with its minus behind it."""
    found = None if isinstance(cell, numerals.Stored) else _NEGATIVE.fullmatch(cell)
    return "-" + (found[1] or found[2]) if found else cell


def _typed(cells: Iterable[str]) -> list[str]:
    typed = dict.fromkeys(cell for cell in cells if not isinstance(cell, numerals.Stored))
    return [numerals.narrow(number_and_unit(cell)[0]) for cell in typed]


def _figure(cell: str, grouping: str) -> str:
    if isinstance(cell, numerals.Stored) or not cell:
        return str(cell)
    number, unit = number_and_unit(cell)
    number = numerals.narrow(number)
    if numerals.TWO_WAYS.fullmatch(number):
        plain: str | None = number.replace(grouping, "").replace(",", ".")
    else:
        plain = numerals.plain(number, ".") or numerals.plain(number, ",")
    return f"{plain} {unit}".strip() if plain else cell


class Spellings:
    """Only the columns that fill a figure or a date are asked about. Any other cell is the text it shows."""

    def __init__(self, sheet: Sheet, mapping: Mapping[str, int]) -> None:
        self.sheet, self.mapping, self.remarks = sheet, mapping, Remarks(sheet.answers)
        self.cells = {key: [_text(cell) for cell in sheet.columns[at].values] for key, at in mapping.items()}
        for key in self._mapped([*FIGURES, *DATES, "interval_months"]):
            self.cells[key] = [_value(cell) for cell in self.cells[key]]
        with refusal_beside():
            self._read_figures()
            self._read_dates()
            self._read_owners()

    def _mapped(self, wanted: list[str]) -> list[str]:
        return [key for key in self.mapping if key in wanted]

    def _read_figures(self) -> None:
        for key in self._mapped(SIGNED):
            self.cells[key] = [_signed(cell) for cell in self.cells[key]]
        typed = {key: _typed(self.cells[key]) for key in self._mapped(FIGURES)}
        decimal_marks = {
            "." if numerals.plain(number, ".") else ","
            for numbers in typed.values()
            for number in numbers
            if bool(numerals.plain(number, ".")) != bool(numerals.plain(number, ","))
        }
        for key, numbers in typed.items():
            grouping = self._grouping(key, numbers, decimal_marks)
            read = {cell: _figure(cell, grouping) for cell in self.cells[key] if type(cell) is str}
            self.cells[key] = [read[cell] if type(cell) is str else str(cell) for cell in self.cells[key]]

    def _grouping(self, key: str, numbers: list[str], decimal_marks: set[str]) -> str:
        """The mark that sets off thousands in this column's 10,000 or 10.000, if one does."""
        doubtful = {number[-4]: number for number in reversed(numbers) if numerals.TWO_WAYS.fullmatch(number)}
        marks = [mark for mark in ",." if mark in doubtful and decimal_marks != {mark}]
        if not marks or (marks == ["."] and not decimal_marks and self.sheet.separator != ";"):
            return ""
        mark, at = marks[0], self.mapping[key]
        text = _("In column “%(column)s”, is “%(text)s” a decimal or a number with thousands?")
        text %= {"column": self.sheet.columns[at].name, "text": doubtful[mark]}
        choices = [
            ("decimal", _("a decimal, %(number)s") % {"number": doubtful[mark].replace(",", ".")}),
            ("thousands", _("a whole number, %(number)s") % {"number": doubtful[mark].replace(mark, "")}),
        ]
        ask = offer if mark == "." and not decimal_marks else Remarks.ask
        return mark if ask(self.remarks, f"number_{at + 1}", text, choices) == "thousands" else ""

    def _read_dates(self) -> None:
        """The day or the month comes first in all of a file's dates alike."""
        columns = self._mapped(DATES)
        readings = {cell: dates.readings(cell) for key in columns for cell in dict.fromkeys(self.cells[key])}
        fits = {order: sum(order in each for each in readings.values()) for order in dates.ORDERS}
        orders = [order for order in dates.ORDERS if fits[order] == max(fits.values())]
        order = orders[0]
        if doubtful := [cell for cell, each in readings.items() if len(set(map(each.get, orders))) > 1]:
            words = {"day": _("day first"), "month": _("month first"), "year": _("year first")}
            choices = [
                (each, f"{words[each]}, {readings[doubtful[0]].get(each, '')[:10]}") for each in orders
            ]
            text = _("The date “%(text)s” is ambiguous: does the day or the month come first?")
            ask = offer if order == "day" and all(map(dates.is_dotted, doubtful)) else Remarks.ask
            order = ask(self.remarks, "date_order", text % {"text": doubtful[0]}, choices)
        days = {cell: each.get(order, cell) for cell, each in readings.items()}
        # A date whose cell has lost its format is the number of its day.
        days |= {cell: str(_DAY_ZERO + timedelta(int(cell))) for cell in days if _DAY_NUMBER.fullmatch(cell)}
        for key in columns:
            self.cells[key] = [days[cell] for cell in self.cells[key]]

    def _read_owners(self) -> None:
        """Merged cells that are saved as CSV leave the owner in their first row alone."""
        owners, above = self.cells.get("customer", []), ""
        carried = [above := owner or above for owner in owners]
        names = [self.cells[key] for key in self._mapped(keys(IDENTITY))]
        empty = [
            at for at, owner in enumerate(owners) if carried[at] != owner and any(each[at] for each in names)
        ]
        if empty:
            text = _("Line %(line)d names no owner. Whose are the instruments in such rows?")
            choices = [("laboratory", _("The laboratory's own")), ("above", _("Those of the owner above"))]
            line = self.sheet.lines[empty[0]]
            if offer(self.remarks, "no_owner", text % {"line": line}, choices) == "above":
                for at in empty:
                    owners[at] = carried[at]
