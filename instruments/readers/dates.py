"""The spellings of dates and times."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time
from functools import lru_cache

from instruments.readers.numerals import narrow

ORDERS = ("day", "month", "year")  # which comes first
_MONTHS = {
    word: number
    for number, names in enumerate(
        [
            "january январь января januar janvier enero",
            "february февраль февраля februar février febrero",
            "march март марта märz mrz mars marzo",
            "april апрель апреля avril abril",
            "may май мая mai mayo",
            "june июнь июня juni juin junio",
            "july июль июля juli juillet julio",
            "august август августа août agosto",
            "september сентябрь сентября septembre septiembre",
            "october октябрь октября oktober octobre octubre",
            "november ноябрь ноября novembre noviembre",
            "december декабрь декабря dezember décembre diciembre",
        ],
        1,
    )
    for name in names.split()
    for word in (name, name[:3], name[:4], name[:5])
    if word != "jui"
}
_CLOCK = re.compile(
    r"(?:^|(?<=[\s,t日_]))(?P<before>上午|下午)?\s*(?P<h>[0-9]{1,2})"
    r"(?:[:时時点](?P<m>[0-9]{2}|[0-9](?=[:分]))分?(?::?(?<=[:分])(?P<s>[0-9]{1,2})(?:[.,](?P<f>[0-9]{1,9}))?秒?)?"
    r"|(?=\s?[ap]\.?m))"
    r"\s*(?:(?P<after>[ap])\.?\s?m\.?)?\s*(?P<zone>z|utc|gmt)?\s*"
    r"(?:(?P<sign>[+-])(?P<zh>[0-9]{1,2}):?(?P<zm>[0-9]{2})?)?$"
)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+|\s*(?:星期|周)[一二三四五六日天]$")
_FILLER = re.compile(r"(?:[\s,_]|\bat|\bв|(?<=[0-9])t|года|г\.?)+$")
_YEAR_FIRST = re.compile(r"([12][0-9]{3})\s?[-/.年]\s?([0-9]{1,2})\s?[-/.月]\s?([0-9]{1,2})\s?[日号.]?")
_YEAR_LAST = re.compile(r"([0-9]{1,2})([-/.])\s?([0-9]{1,2})\2\s?([12][0-9]{3}|[0-9]{2})")
_NAMED = re.compile(
    r"(?:([0-9]{1,4})(?:st|nd|rd|th)?[-/. ]*([^\W\d_]+)[-/., ]*"
    r"|([^\W\d_]+)[-/. ]*([0-9]{1,2})(?:st|nd|rd|th)?[-/., ]+)([0-9]{1,4})"
)
_COMPACT = re.compile(r"([12][0-9]{3})([0-9]{2})([0-9]{2})t([0-9]{2})([0-9]{2})([0-9]{2})(z?)")
_ISO_COLUMN = re.compile(r"(?:[12][0-9]{3}-[0-9]{2}-[0-9]{2}[T ][0-9]{2}:[0-9]{2}:[0-9]{2}\n)++")


def iso_column(cells: Sequence[str]) -> list[str] | None:
    """The quick way for a log whose every time is already ISO."""
    if not _ISO_COLUMN.fullmatch("\n".join(cells) + "\n"):
        return None
    try:
        for cell in cells:
            datetime.fromisoformat(cell)
    except ValueError:
        return None
    return [cell.replace(" ", "T") for cell in cells]


def readings(text: str) -> dict[str, str]:
    """The ISO text under each order that makes `text` a date or a time."""
    if not 4 <= len(text) <= 60:
        return {}
    text = narrow(text).lower()
    if compact := _COMPACT.fullmatch(text):
        text = "{}-{}-{} {}:{}:{}{}".format(*compact.groups())
    match = _CLOCK.search(text)
    if match is None:
        return _days(text)
    clock = _clock(match)
    if clock is None:
        return {}
    if match.start() == 0:
        return dict.fromkeys(ORDERS, clock)
    return {order: f"{day}T{clock}" for order, day in _days(text[: match.start()]).items()}


def is_dotted(text: str) -> bool:
    """01.02.2024 nearly always has the day first, though some loggers write the month first."""
    return bool(re.match(r"[0-9]{1,2}\.\s?[0-9]{1,2}\.", narrow(text)))


def _clock(match: re.Match[str]) -> str | None:
    hour = int(match["h"])
    if half := match["before"] or match["after"]:
        afternoon = half in ("p", "下午")
        if hour > 12 and not afternoon:
            return None
        hour = hour if hour > 12 else hour % 12 + 12 * afternoon
    try:
        clock = time(
            hour, int(match["m"] or 0), int(match["s"] or 0), int((match["f"] or "").ljust(6, "0")[:6])
        )
    except ValueError:
        return None
    if not match["sign"]:
        return clock.isoformat() + ("+00:00" if match["zone"] else "")
    if len(match["zh"]) == 1 and not match["zone"] and match.string[match.start("sign") - 1] == " ":
        return None  # "08:30:00 -5" is a time and a reading
    if int(match["zh"]) > 14 or int(match["zm"] or 0) > 59:
        return None
    return f"{clock.isoformat()}{match['sign']}{match['zh']:0>2}:{match['zm'] or '00'}"


@lru_cache(maxsize=4096)
def _days(text: str) -> dict[str, str]:
    text = _WEEKDAY.sub("", _FILLER.sub("", text))
    parts: dict[str, tuple[str, str | int, str]] = {}
    if match := _YEAR_FIRST.fullmatch(text):
        parts = dict.fromkeys(ORDERS, (match[1], match[2], match[3]))
    elif match := _YEAR_LAST.fullmatch(text):
        first, mark, second, last = match.groups()
        if mark != "/" and len(last) == 2 and len(first + second) < 4:
            return {}  # a version, such as 1.2.10
        parts = {"day": (last, second, first), "month": (last, first, second)}
        if len(first) == len(last) == 2:
            parts["year"] = (first, second, last)
    elif (match := _NAMED.fullmatch(text)) and (month := _MONTHS.get(match[2] or match[3])):
        day, year = match[1] or match[4], match[5]
        if len(day) == 4:
            day, year = year, day
        if len(year) in (2, 4):
            parts = dict.fromkeys(ORDERS, (year, month, day))
    return {order: iso for order, part in parts.items() if (iso := _iso(*part))}


def _iso(year: str, month: str | int, day: str) -> str | None:
    century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
    try:
        return date(century + int(year), int(month), int(day)).isoformat()
    except ValueError:
        return None
