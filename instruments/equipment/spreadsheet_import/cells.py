"""Cells as people fill them, turned into what the write functions take. Faults go to the report."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime
from functools import cache
from typing import TypeVar

from django.conf import settings
from django.db.models import TextChoices
from django.utils.translation import gettext as _

from budgets.engine import Refusal
from budgets.engine.decimals import parse_decimal
from budgets.engine.units import convertible
from instruments.equipment.spreadsheet_import.headers import folded, split_head
from instruments.equipment.spreadsheet_import.report import Report
from instruments.equipment.spreadsheet_import.sheet import Row
from instruments.models import CertificateLine, Instrument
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
_YEARS = re.compile(r"y|yrs?|years?|г|года?|лет|年")
_MONTHS = re.compile(r"|m|mo|months?|мес|месяц(а|ев)?|月|个月")


@cache
def _labels(option: TextChoices) -> list[str]:
    return [folded(label) for label in in_every_language(option.label)]


def choice(report: Report, row: Row, key: str, spellings: Mapping[TextChoice, str]) -> str:
    """An empty cell is the first choice."""
    for option, words in spellings.items():
        if folded(row[key]) in ("", option.value, *_labels(option), *words.split("|")):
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
    with suppress(Refusal):
        return parse_decimal(text.removeprefix("±"))
    return text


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
