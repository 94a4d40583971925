"""What a single cell looks like: a value, a word for a missing one, a unit, or a head."""

import re

from instruments.readers import dates, numerals

MISSING = frozenset(
    ["", "-", "--", "---", "----", "–", "—", "−", "?", ".", "…", "na", "n/a", "n.a.", "n.d.", "nan", "-nan"]
) | {"null", "none", "nil", "missing", "no data", "#n/a", "#н/д", "н/д", "нет данных", "无", "缺失", "无数据"}
_SYMBOL = (
    r"(?:[°º˚]\s?[CFKС]?|[dD]eg\.?\s?[CF]?|DEG\s?[CF]|℃|℉|%\s?(?:RH|rh|rF|FS)?|‰|pp[mbt]|psu|PSU|psi[ag]?|PSI"
    r"|(?:mm|cm|in)(?:Hg|H2O)|m?Torr|atm|[NF][TN]U|rpm|RPM|dBm?|pH|lx|lbs?|ozt?|ct|ft|(?:kg|g|lb)f|[ck]?N[·.]?m"
    r"|[dm]?bar|[hkMG]?Pa|[kMGmµμu]?(?:Ω|Ω|[oO]hms?|Hz)|[kKM]?OHMS?|[mµμunp][FH]|[mµμu]T|[kM]?(?:J|Wh|VA)|m?rad"
    r"|[kmµμunc]?(?:V|A|K|S|W|N|m|g|s|l|L|mol)|M[NW]|pA|K[gG]|min|sec|h|counts?|UTC"
    r"|(?:мк|[мкМгдс])?(?:Ом|См|Па|Гц|Вт|бар|В|А|К|Н|м|г|с|л|моль)|кгс|об|мин|ч|ЕПС|епс|摄氏度|秒)[23²³]?"
)
_UNIT = re.compile(rf"{_SYMBOL}(?:[/·]{_SYMBOL})*")
# What a meter adds to its unit: V DC, mVAC, DCV, Vrms.
_MODE = re.compile(
    r"(?:(AC|DC) ?)?([kmµμun]?[VA]|м?[ВА])[ _]?\(?((?i:ac\+dc|dc\+ac|ac|dc|rms|ac rms|pp)|[~=⎓])?\)?"
)
# These are units only after a number: alone they are as often names.
_AFTER_NUMBER = frozenset(["C", "F", "t", "т", "in", "H"])
_WITH_UNIT = re.compile(r"(.*?[0-9](?:\)|[-+](?= ))?)\s*((?![eEdD][-+]?[0-9])(?:[^\W\d_]|[%‰°º˚℃℉]).{0,15})")
_OVERLOAD = re.compile(
    r"[-+ ]*(?:[o0]\.?l\.?|ovl?d|ovl|ovf|over ?(?:load|flow|range)|under ?range|inf(?:inity)?|∞"
    r"|перегрузка|过载|超量程)[- ]*(?: \S{1,5}(?: [ad]c)?)?|[-+](?:over|under)|\+{3,}",
    re.IGNORECASE,
)
_PLAIN = re.compile(r"[-+]?[0-9]{1,40}(?:[.,][0-9]{1,60})?(?: ?(?:[mk]?[gV]|°C))?")  # most cells, quickly
_DIGIT = re.compile(r"\d")
_BRACKETED = re.compile(r"(.*?)\s*(?:\(([^()]*)\)|\[([^\[\]]*)\]|（([^（）]*)）|【([^【】]*)】)", re.DOTALL)
_AFTER_MARK = re.compile(r"(.+?)(?:[,，]\s*|\s+/\s+|/(?=[°℃%])|\s+(?=[°℃]))(\S+)")
_AFTER_SLASH = re.compile(r"([^/]+)/(?:\((.+)\)|(.+))")
# Not a quantity over its unit: labels, rates, and heads that are a unit and no more.
_NO_QUOTIENT = re.compile(r"[SPsp]/[Nn]|N/A|(?:\w+s|[mlLg])/(?:s|sec|min|h)|[SVAN]/c?m|g/(?:m?[lL]|k?g)|V/V")


def is_missing(cell: str) -> bool:
    return cell.lower() in MISSING


def is_overload(cell: str) -> bool:
    """A meter's word for a value beyond its range."""
    return len(cell) < 24 and bool(_OVERLOAD.fullmatch(cell))


def split_mode(unit: str) -> tuple[str, str]:
    """ "mV DC" as its unit and its mode."""
    match = _MODE.fullmatch(unit)
    return (match[2], (match[1] or match[3] or "").upper()) if match else (unit, "")


def is_unit(text: str) -> bool:
    return bool(_UNIT.fullmatch(split_mode(text)[0]))


def split_value(cell: str) -> tuple[str, str]:
    """ "20.5 °C" as its number and its unit. Any other cell comes back whole."""
    number, unit = split_suffix(cell)
    return (number, unit) if unit and (is_unit(unit) or unit in _AFTER_NUMBER) else (cell, "")


def split_suffix(cell: str) -> tuple[str, str]:
    """A number and the word after it, whether or not that is a known unit."""
    if len(cell) >= 60:
        return cell, ""
    enclosed = cell.startswith("(") and cell.count(")") == 1 and cell.endswith(")")
    if match := _WITH_UNIT.fullmatch(cell[1:-1] if enclosed else cell):
        number = f"({match[1]})" if enclosed else match[1]
        if numerals.is_number(number):
            return number, match[2]
    return cell, ""


def is_value(cell: str) -> bool:
    if _PLAIN.fullmatch(cell):
        return True
    if not _DIGIT.search(cell):
        return False
    return numerals.is_number(split_value(numerals.narrow(cell))[0]) or bool(dates.readings(cell))


def bare_unit(cell: str) -> str:
    """A cell of a row of units, without its brackets."""
    match = _BRACKETED.fullmatch(cell[:200])
    return "".join(match.groups("")).strip() if match and not match[1] else cell


def split_head(head: str) -> tuple[str, str]:
    """The name and the unit in "t (°C)", "t [°C]", "t, °C" or "t/°C"."""
    head = " ".join(head.split())
    if len(head) > 200:
        return head, ""
    if quotient := _quotient(head):
        return quotient
    if (match := _BRACKETED.fullmatch(head)) and match[1]:
        unit = "".join(match.groups("")[1:]).strip()
        # u(t) is a name, and t(°C) is not.
        if is_unit(unit) or len(match[1]) > 1 or head[1] != "(":
            return match[1].rstrip(", "), unit
    if (match := _AFTER_MARK.fullmatch(head)) and is_unit(match[2]):
        return match[1], match[2]
    return head, ""


def _quotient(head: str) -> tuple[str, str] | None:
    """The SI's way to head a column: "p/MPa" or "v/(m/s)"."""
    match = _AFTER_SLASH.fullmatch(head.replace("／", "/"))
    if not match or not (name := match[1].strip()):
        return None
    unit, last = (match[2] or match[3]).strip(), re.split(r"[ _,(\[]", name)[-1] or name
    # In "Flow mL/min" the slash is the unit's own.
    own = (len(last) > 1 and is_unit(last)) or _NO_QUOTIENT.fullmatch(f"{last}/{unit}")
    return (name, unit) if is_unit(unit) and not own else None
