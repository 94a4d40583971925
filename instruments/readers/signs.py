"""A sign that stands apart from its number, as balances print it. A lone dash may also be a missing value."""

import re
from collections import Counter
from functools import lru_cache

from budgets.engine.messages import _
from budgets.engine.refusal import excerpt
from instruments.readers import numerals
from instruments.readers.cells import is_unit
from instruments.readers.number_columns import Numbers
from instruments.readers.remarks import Remarks

APART = re.compile(r"(?<!\S)([-+−–])( +)(?=[.,]?[0-9])")
_SIGN_HEAD = re.compile(r"sign|polarity|vorzeichen|знак|полярность|符号|极性|±|\+/-", re.IGNORECASE)
_ZEROS = str.maketrans("123456789", "0" * 9)
_NUMERIC = re.compile(r"[-+−–(]?[.,]?[0-9]|[-+−–]$")


def _shape(line: str) -> tuple[bool, ...]:
    """Which of a line's words are numbers or dashes."""
    return _shape_of_zeros(line.translate(_ZEROS))


@lru_cache(maxsize=256)
def _shape_of_zeros(line: str) -> tuple[bool, ...]:
    return tuple(bool(_NUMERIC.match(word)) for word in line.split())


def _closed(line: str) -> str:
    """The spaces go before the sign, so that the columns stay aligned."""
    return APART.sub(lambda match: match[2] + match[1], line)


def _is_sign(key: str, example: str, likely: bool, remarks: Remarks) -> bool:
    choices = [("sign", _("a minus sign")), ("dash", _("a dash, and the number is positive"))]
    text = _("In “%(text)s”, is the dash a minus sign?") % {"text": excerpt(" ".join(example.split()))}
    return remarks.ask(key, text, choices[:: 1 if likely else -1], optional=not likely) == "sign"


def close_up(lines: list[str], remarks: Remarks) -> None:
    """In lines that spaces divide, move each sign to its number. The lines without one show which are."""
    apart = {at: line for at, line in enumerate(lines) if APART.search(line)}
    if not apart:
        return
    start = max(min(apart) - 100, 0)
    others = [line for at, line in enumerate(lines[start : start + 2000], start) if at not in apart]
    shapes = Counter(shape for shape in map(_shape, others) if any(shape))
    unsettled = {}
    for at, line in apart.items():
        as_sign, as_gap = shapes[_shape(_closed(line))], shapes[_shape(line)]
        if as_sign > as_gap:
            lines[at] = _closed(line)
        elif not as_gap:
            unsettled[at] = line
    alike = Counter(_shape(_closed(line)) for line in unsettled.values())
    if not alike or max(alike.values()) < max(shapes.values(), default=0):
        return
    shape = alike.most_common(1)[0][0]
    unsettled = {at: line for at, line in unsettled.items() if _shape(_closed(line)) == shape}
    widths = {len(line.split()) for line in unsettled.values()}
    first = min(unsettled)
    example = unsettled[first]
    if len(widths) == 1:
        head = next((line for line in reversed(lines[:first]) if line.strip()), "")
        if len(re.sub(r"[(\[].*?[)\]]", "", head).split()) in widths and not any(_shape(head)):
            return  # the signs have a column of their own
        plus = any("+" in line.split() for line in unsettled.values())
        spaced = " - " in example and "  " not in example.strip()
        likely = not spaced and any(map(is_unit, example.split()))
        if not plus and not _is_sign("signs", example, likely, remarks):
            return
    for at, line in unsettled.items():
        lines[at] = _closed(line)


def take_column(cells: list[str], head: str, found: Numbers, index: int, name: str, remarks: Remarks) -> None:
    """Give the numbers of column `index` the signs in the column before it, if that is what it holds."""
    marks = {numerals.narrow(cell) for cell in set(cells)}
    if "-" not in marks or not marks <= {"+", "-", ""} or any(cell[:1] in ("+", "-") for cell in found.cells):
        return
    certain = bool(_SIGN_HEAD.fullmatch(head)) or (not head and "+" in marks)
    if not certain:
        if head and "+" not in marks:
            return
        pairs = (f"- {number}" for cell, number in zip(cells, found.cells, strict=True) if cell not in "+")
        likely = not head and ("" in marks or bool(found.unit))
        if not _is_sign(f"sign_{index + 1}", f"{name}: {next(pairs)}", likely, remarks):
            return
    found.cells = [
        type(number)("-" + number) if number and cell not in "+" else number
        for cell, number in zip(cells, found.cells, strict=True)
    ]
