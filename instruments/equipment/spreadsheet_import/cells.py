"""Cells as people fill them, turned into what the write functions take. Faults go to the report."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime
from functools import cache
from typing import TypeVar

from django.conf import settings
from django.core.validators import ProhibitNullCharactersValidator
from django.db.models import TextChoices
from django.utils.translation import gettext as _

from budgets.engine import Refusal
from budgets.engine.decimals import parse_decimal
from budgets.engine.units import convertible
from instruments.equipment.spreadsheet_import.headers import folded, split_head
from instruments.equipment.spreadsheet_import.report import Report
from instruments.equipment.spreadsheet_import.sheet import Row
from instruments.equipment.spreadsheet_import.spellings import NOTHING, number_and_unit
from instruments.models import CertificateLine, Instrument
from instruments.readers import numerals
from instruments.readers.shown_sheet import Shown
from labcal.core.languages import in_every_language

TextChoice = TypeVar("TextChoice", bound=TextChoices)
STATUSES = {
    Instrument.Status.IN_SERVICE: "in service|active|in use|в эксплуатации|в работе|在用",
    Instrument.Status.SUSPENDED: "suspended|out of service|приостановлен|в ремонте|停用",
    Instrument.Status.RETIRED: "retired|scrapped|списан|报废",
}
STATEMENTS = {
    CertificateLine.Kind.EXPANDED: "u|uncertainty|неопределенность|不确定度",
    CertificateLine.Kind.LIMIT: "limit|предел|允差",
    CertificateLine.Kind.RESOLUTION: "resolution|разрешение|分辨力",
}
LANGUAGES = {
    "en": "english|английский|英语|英文",
    "zh-hans": "chinese|simplified chinese|zh|zh-cn|китайский|中文|汉语",
    "ru": "russian|俄语|俄文",
}
YES, NO = ["yes", "y", "true", "1", "x", "да", "是"], ["", "no", "n", "false", "0", "нет", "否"]
_NO_SERIAL = re.compile(
    r"(?:no|without) (?:serial|s/?n)(?: number| no\.?)?|not? (?:available|applicable|known|marked|number)|"
    r"nsn|n/s|tb[acd]|unk|missing|illegible|б[/.\\ ]?н\.?|без номера|без №|отсутствует|无编号|无号|不详"
)
_POWER_OF_TEN = re.compile(r"[0-9](?:[.,][0-9]+)?[EeЕ]\+[0-9]{2,3}")
# As Excel writes what it took for a date, such as 3-12.
_MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec|янв|фев|мар|апр|май|июн|июл|авг|сен|окт|ноя|дек)"
_DAY_AND_MONTH = re.compile(rf"[0-9]{{1,2}}[-.]{_MONTH}|{_MONTH}[-.][0-9]{{2}}|[0-9]{{1,2}}月[0-9]{{1,2}}日")
_ERROR = re.compile(r"#{3,}|#(?:N/A|Н/Д|DIV/0!|ДЕЛ/0!|[A-ZА-Я]{3,7}[!?])|Err:5[0-9]{2}")
_YEARS = re.compile(r"y|yrs?|years?|г|года?|лет|年")
_MONTHS = re.compile(r"|m|mo|months?|мес|месяц(а|ев)?|月|个月")


@cache
def _labels(option: TextChoices) -> list[str]:
    return [folded(label) for label in in_every_language(option.label)]


def choice(report: Report, row: Row, key: str, spellings: Mapping[TextChoice, str]) -> str:
    """An empty cell is the first choice."""
    typed = folded(row[key])
    for option, words in spellings.items():
        if typed in ("", option.value, *_labels(option), *words.split("|")):
            return str(option.value)
    _none_of(report, row, key, [str(option.label) for option in spellings])
    return str(next(iter(spellings)).value)


def _none_of(report: Report, row: Row, key: str, known: Sequence[str]) -> None:
    reason = _("“%(text)s” is none of: %(known)s.")
    report.fault(row, key, reason % {"text": row[key], "known": ", ".join(known)})


def language(report: Report, row: Row, key: str) -> str:
    """An empty cell leaves the choice to the laboratory."""
    for code, name in settings.LANGUAGES:
        if folded(row[key]) in (code, folded(name), *LANGUAGES[code].split("|")):
            return code
    if row[key]:
        _none_of(report, row, key, [name for _code, name in settings.LANGUAGES])
    return ""


def is_yes(report: Report, row: Row, key: str) -> bool:
    if folded(row[key]) not in (*YES, *NO):
        _none_of(report, row, key, [_("yes"), _("no")])
    return folded(row[key]) in YES


def months(report: Report, row: Row, key: str) -> int | None:
    if not row[key]:
        return None
    if found := re.fullmatch(r"(\d{1,4}(?:[.,]\d{1,4})?) ?(\D*)", folded(row[key])):
        unit = folded(found[2] or split_head(report.heads[key])[1]).rstrip(".")
        count = float(found[1].replace(",", ".")) * (12 if _YEARS.fullmatch(unit) else 1)
        if count.is_integer() and (_YEARS.fullmatch(unit) or _MONTHS.fullmatch(unit)):
            return int(count)
    report.fault(row, key, _("“%(text)s” is not a whole number of months.") % {"text": row[key]})
    return None


def day(report: Report, row: Row, key: str) -> date | None:
    if not row[key]:
        return None
    try:
        return datetime.fromisoformat(row[key]).date()
    except ValueError:
        report.fault(row, key, _("“%(text)s” is not a date.") % {"text": row[key]})
        return None


def figure(text: str) -> str:
    """What is no number is passed on, for the write function to refuse in its own words."""
    if text:
        with suppress(Refusal):
            return parse_decimal(text.removeprefix("±"))
    return text


def figure_in(report: Report, row: Row, key: str, unit: str) -> str:
    """A cell may repeat the unit that its column is in."""
    number, own = number_and_unit(row[key])
    if not own or not numerals.is_number(number):
        return figure(row[key])
    if own == "%" and unit != "%":
        reason = _("“%(text)s” is in per cent, but this column takes a figure in the row's unit.")
        report.fault(row, key, reason % {"text": row[key]})
    return figure(number if own == unit else row[key])


def why_no_serial(text: str) -> str:
    """Empty if it can name an instrument."""
    if text and (NOTHING.fullmatch(text) or _NO_SERIAL.fullmatch(folded(text))):
        reason = _("“%(text)s” is no serial number. Give the instrument one, such as its asset number.")
        return reason % {"text": text}
    return why_destroyed(text)


def why_destroyed(text: str) -> str:
    if _POWER_OF_TEN.fullmatch(text):
        reason = _("The spreadsheet has made the number “%(text)s” of this, and digits are lost.")
    elif _DAY_AND_MONTH.fullmatch(text) or (isinstance(text, Shown) and text.is_guessed):
        reason = _("The spreadsheet has made a date or a fraction of this: “%(text)s”.")
    else:
        return ""
    return reason % {"text": text} + " " + _("Format the column as text, and enter it again.")


def check_cells(report: Report, row: Row) -> None:
    """Faults that a cell has whatever record it belongs to."""
    for key, text in row.cells.items():
        if "\0" in text:
            report.fault(row, key, str(ProhibitNullCharactersValidator.message))
        elif key != "notes" and _ERROR.fullmatch(text):
            report.fault(row, key, _("The cell shows “%(text)s” in place of its value.") % {"text": text})
    for key, reason in (("serial", why_no_serial(row["serial"])), ("number", why_destroyed(row["number"]))):
        if reason:
            report.fault(row, key, reason)


def unit_of(report: Report, row: Row, figures: Sequence[str], unit: str) -> str:
    """A unit in a column's head stands in for a missing one, and must not contradict a given one."""
    for key in figures:
        stated = split_head(report.heads[key])[1]
        if not row[key] or not stated or not (convertible(stated, stated) or "%" in stated):
            continue
        unit = unit or stated
        if stated != unit:
            reason = _("This column is in %(stated)s, but the row's unit is %(unit)s.")
            report.fault(row, key, reason % {"stated": stated, "unit": unit})
    return unit
