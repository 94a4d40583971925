"""Decimal marks, lists and colons, as the language being printed writes them. No digit ever changes."""

import re
from collections.abc import Iterable

from budgets.engine.messages import decimal_mark, figure, language

NUMBER = r"(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+−]?\d+)?"
BARE_FIGURE = re.compile(rf"(?:[<>≤≥]\s?)?[-+−±]?{NUMBER}(?:×10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)?")
IN_A_SENTENCE = re.compile(r"(?P<parting>[,;] )?(?P<sign>[-−]?)(?P<digits>\d+(?:[.,]\d+)*)")
CHINESE = "zh-hans"


def marked(text: str) -> str:
    """A bare figure with the decimal mark in use. Anything else, such as a sentence, stays as it is."""
    return figure(text) if BARE_FIGURE.fullmatch(text) else text


def marked_like(model: str, sentence: str) -> str:
    """A sentence with the decimal marks, and the semicolons between figures, of its translation `model`.

    Only whoever worded the translation could tell a figure from a serial, a clause or a user's own text.
    """
    if decimal_mark() == ".":
        return sentence
    spellings: dict[str, list[re.Match[str]]] = {}
    for found in IN_A_SENTENCE.finditer(model):
        spellings.setdefault(found["digits"].replace(",", "."), []).append(found)

    def respelt(found: re.Match[str]) -> str:
        alike = spellings.get(found["digits"].replace(",", "."))
        if not alike:
            return found[0]
        other = alike.pop(0)
        parting = "; " if found["parting"] and other["parting"] == "; " else found["parting"] or ""
        return parting + found["sign"] + other["digits"]

    return IN_A_SENTENCE.sub(respelt, sentence)


def listed(figures: Iterable[str]) -> str:
    """Figures that are marked already, perhaps with units. Commas cannot part those that hold commas."""
    return (", " if decimal_mark() == "." else "; ").join(figures)


def colon() -> str:
    return "：" if language() == CHINESE else ": "


def semicolon() -> str:
    return "；" if language() == CHINESE else "; "


def run_on(sentences: Iterable[str]) -> str:
    """A Chinese full stop brings its own space."""
    return " ".join(sentences).replace("。 ", "。")
