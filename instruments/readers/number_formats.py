"""What a spreadsheet shows of a value under a number format, such as 000000 or dd.mm.yy."""

import operator
import re
from datetime import date, datetime
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

DIGITS = 15  # all that a spreadsheet keeps of a number
_TOKEN = re.compile(
    r'"[^"]*"|[\\_*].|\[[^\]]*\]|general|e[+-]|am/pm|y+|m+|d+|h+|s+|.', re.IGNORECASE | re.DOTALL
)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?[0-9]+(?:\.[0-9]+)?)\]")
_COMPARE = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq}
_PLACES = {"0": "0", "#": "", "?": " "}  # what each shows where the number has no digit for it
_EXACT = Context(prec=800, rounding=ROUND_HALF_UP)
Tokens = tuple[str, ...]


def as_decimal(value: float) -> Decimal:
    """Without the noise of binary fractions: 0.1 + 0.2 is 0.3."""
    return Decimal(f"{value:.{DIGITS}g}")


@lru_cache(maxsize=256)
def _sections(code: str) -> list[Tokens]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:255] or "General"):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return [tuple(section) for section in sections]


def _literal(token: str) -> str:
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    return {'"': token[1:-1], "\\": token[1:], "_": " ", "*": "", "[": ""}.get(token[0], token)


def _section_for(number: Decimal, code: str) -> tuple[Tokens, bool]:
    """The section that applies, and whether a minus is to be put before it."""
    sections = [each for each in _sections(code)[:3] if "@" not in each] or [("General",)]
    conditions = [next(filter(None, map(_CONDITION.fullmatch, each)), None) for each in sections]
    if any(conditions):
        for section, found in zip(sections, conditions, strict=True):
            if not found or _COMPARE.get(found[1], operator.ne)(number, Decimal(found[2])):
                return section, number < 0
        return ("General",), number < 0
    at = 1 if number < 0 else 2 if number == 0 else 0
    return (sections[at], False) if at < len(sections) else (sections[0], number < 0)


def is_percentage(code: str) -> bool:
    """Whether the format multiplies by 100. A per cent sign in quotes does not."""
    return "%" in _sections(code)[0]


def _whole_part(tokens: Tokens, digits: str) -> str:
    places = [at for at, token in enumerate(tokens) if token in _PLACES]
    if places and "," in tokens[places[0] : places[-1]]:
        grouped = re.sub(r"(?<=[0-9])(?=(?:[0-9]{3})+$)", ",", digits.zfill(tokens.count("0")))
        return "".join(
            [*map(_literal, tokens[: places[0]]), grouped, *map(_literal, tokens[places[-1] + 1 :])]
        )
    shown = [_literal(token) for token in tokens]
    for at in reversed(places):
        taken = len(digits) if at == places[0] else 1
        shown[at], digits = digits[-taken:] or _PLACES[tokens[at]], digits[:-taken]
    return "".join(shown) + digits


def _fraction_part(tokens: Tokens, digits: str) -> str:
    left = iter(digits.rstrip("0"))
    return "".join(next(left, _PLACES[token]) if token in _PLACES else _literal(token) for token in tokens)


def shown_number(value: float, code: str) -> str | None:
    """None under a format that shows a fraction or a date. Any power of ten is shown as in 1.20000E+04."""
    number = as_decimal(value)
    tokens, minus = _section_for(number, code)
    kinds, sign = {token.lower() for token in tokens}, "-" * minus
    number = _EXACT.scaleb(abs(number), 2 * tokens.count("%"))
    if kinds & {"e+", "e-"}:
        return f"{value:.5E}"
    if "general" in kinds:
        return sign + "".join(
            f"{number:f}" if each.lower() == "general" else _literal(each) for each in tokens
        )
    places = [at for at, token in enumerate(tokens) if token in _PLACES]
    if any(kind[0] in "ymdhs" for kind in kinds) or ("/" in kinds and "?" in kinds):
        return None
    if not places:
        return "".join(map(_literal, tokens))
    end = places[-1] + 1
    while tokens[end : end + 1] == (",",):  # each shows the number in thousands
        tokens, number = tokens[:end] + tokens[end + 1 :], _EXACT.scaleb(number, -3)
    point = tokens.index(".") if "." in tokens else len(tokens)
    decimals = sum(at > point for at in places)
    whole, _point, fraction = f"{_EXACT.quantize(number, Decimal(1).scaleb(-decimals)):f}".partition(".")
    shown = sign + _whole_part(tokens[:point], whole.lstrip("0"))
    return shown + "." + _fraction_part(tokens[point + 1 :], fraction) if "." in tokens else shown


def shown_text(text: str, code: str) -> str:
    tokens = next((each for each in _sections(code) if "@" in each), ("@",))
    return "".join(text if token == "@" else _literal(token) for token in tokens)


def shown_date(value: date, code: str) -> str | None:
    """None where it shows words or a time, or depends on the computer's language."""
    if (
        not code
        or "[$-F" in code.upper()
        or (isinstance(value, datetime) and value.time() != value.min.time())
    ):
        return None
    parts = {"yyyy": f"{value.year:04d}", "yy": f"{value.year % 100:02d}"}
    parts |= {
        "mm": f"{value.month:02d}",
        "m": str(value.month),
        "dd": f"{value.day:02d}",
        "d": str(value.day),
    }
    tokens = _sections(code)[0]
    if any(token[0].lower() in "ymdhsg" and token.lower() not in parts for token in tokens):
        return None
    return "".join(parts.get(token.lower()) or _literal(token) for token in tokens)
