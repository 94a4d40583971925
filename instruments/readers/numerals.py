"""The spellings of a number in a file."""

import re
from collections.abc import Sequence
from decimal import Decimal

# Spelt out, because Unicode normalisation would also turn 10² into 102.
_ASCII = str.maketrans(
    "０１２３４５６７８９．，＋－−–‐‑ｅＥ：／’\u00a0\u202f\u2009\u2007\u3000", "0123456789.,+-----eE:/'     "
)
_POWER = r"(?:[eE][+-]?0?[0-9]{1,2})?"
_FORTRAN = re.compile(r"([+-]?[0-9]*[.,][0-9]+)[dD]([+-][0-9]{2})")
_SIGN_ELSEWHERE = re.compile(r"([+-]) +([0-9.,].*)|([0-9.,].*?) ?([+-])|\( ?([0-9.,].*?) ?\)")


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"[0-9]{{1,40}}|[1-9][0-9]{{0,2}}(?P<g>[{group} '])[0-9]{{3}}(?:(?P=g)[0-9]{{3}}){{0,5}}"
    part = r"(?:[0-9]{1,60}|(?:[0-9]{3} ){1,9}[0-9]{1,4})"
    return re.compile(rf"[+-]?(?:(?:{whole})(?:[{mark}]{part}?)?|[{mark}]{part}){_POWER}")


_BY_MARK = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_SIMPLE = {
    mark: re.compile(rf"(?:(?:[+-]?[0-9]{{1,15}}+(?:[{mark}][0-9]{{1,60}}+)?+{_POWER})?+\n)*+")
    for mark in ".,"
}
# A decimal with three places, or a whole number with its thousands set off.
TWO_WAYS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
# Leading zeros, or more digits than a float holds, make a serial number. 99 and 36 zeros is an overload.
IDENTIFIER = re.compile(r"0[0-9]+|(?![0-9]{1,17}0{21})[0-9]{16,}")


class Stored(str):
    """A number that a workbook holds as a number, so that its point is certainly decimal."""

    __slots__ = ()


def narrow(text: str) -> str:
    """Full-width digits, true minus signs and fixed spaces as their ASCII counterparts."""
    return text if text.isascii() else text.translate(_ASCII)


def signed(text: str) -> str:
    """With the sign in its usual place: "- 1.5", "1.5-" and "(1.5)" are all "-1.5"."""
    if len(text) > 100 or not (match := _SIGN_ELSEWHERE.fullmatch(text)):
        return text
    return (match[1] or match[4] or "-") + (match[2] or match[3] or match[5])


def plain(text: str, mark: str) -> str | None:
    """The number as Python spells it, if `text` is one with this decimal mark."""
    if fortran := _FORTRAN.fullmatch(text):
        text = f"{fortran[1]}e{fortran[2]}"
    if not _BY_MARK[mark].fullmatch(text):
        return None
    group = "," if mark == "." else "."
    return text.replace(group, "").replace(" ", "").replace("'", "").replace(",", ".")


def is_number(text: str) -> bool:
    text = signed(text)
    return bool(plain(text, ".") or plain(text, ","))


def simple_mark(cells: Sequence[str]) -> str | None:
    """The mark of a column of ungrouped numbers, "" if it has none, and None for any other column.

    One match over the whole column is what makes a long log quick.
    """
    joined = "\n".join(cells) + "\n"
    mark = "," if "," in joined else "."
    if joined.count("\n") != len(cells) or not _SIMPLE[mark].fullmatch(joined):
        return None
    return mark if mark in joined else ""


def written(number: str) -> str:
    """Plain decimal text that keeps the written digits."""
    value = Decimal(number)
    return format(value if value else value.copy_abs(), "f")
