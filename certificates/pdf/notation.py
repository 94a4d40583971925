"""Figures, symbols and equations as ISO 80000 sets them. Only signs and marks change, never a digit."""

import re
from collections.abc import Iterable

from budgets.engine.messages import decimal_mark
from budgets.presentation.mathml import GREEK
from certificates.pdf.layout.text import IDEOGRAPHS, Span
from certificates.wording.punctuation import NUMBER, marked

FIGURE = re.compile(rf"[-+−±]?{NUMBER}")
# Powers group from the right, so an exponent that is itself raised stays on the line.
WHOLE_POWER = r"\s*(?:\^|\*\*)\s*(?P<exponent>-?[0-9]+)(?![\w.]|\s*(?:\^|\*\*))"
TOKEN = re.compile(rf"{NUMBER}|(?P<name>[^\W\d]\w*)(?P<call>\s*\()?|{WHOLE_POWER}|\*\*|.", re.DOTALL)
LEADING_HYPHEN = re.compile(r"(?<![\w.)-])-(?=[.,]?\d)")
DECIMAL_POINT = re.compile(r"(?<![\w.])(\d*)\.(?=\d+(?!\d|\.\d))")
SYMBOL = re.compile(r"([^\W\d_])(?:_(\w+)|(\d+))?")
OPERATORS = {"-": "−", "*": "·", "**": "^"}
# A reader may take "log" for the common logarithm.
FUNCTIONS = {"log": "ln", "log10": "lg", "sqrt": "√"}
RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def with_minus_signs(figure: str) -> str:
    """True minus signs in a figure, or in text that holds figures. The hyphen of "0-70" stays."""
    return figure.replace("-", "−") if FIGURE.fullmatch(figure) else LEADING_HYPHEN.sub("−", figure)


def typeset(figure: str) -> str:
    """A bare figure as it is printed."""
    return marked(with_minus_signs(figure))


def symbol(name: str) -> list[Span]:
    """A one-letter quantity in italics, with `C_ref` or `V20` subscripted. A longer name stays as it is."""
    base, mark, index = name.partition("_")
    parts = SYMBOL.fullmatch(GREEK.get(base, base) + mark + index)
    if not parts:
        return [Span(name)]
    return [Span(parts[1], "italic"), Span(parts[2] or parts[3] or "", subscript=True)]


def equation(formula: str) -> list[Span]:
    spans = []
    for token in TOKEN.finditer(formula):
        if token["call"]:
            spans.append(Span(FUNCTIONS.get(token["name"], token["name"]) + "("))
        elif token["name"]:
            spans += symbol(token["name"])
        elif token["exponent"]:
            spans.append(Span(token["exponent"].translate(RAISED)))
        elif token[0] == "," and decimal_mark() == ",":
            spans.append(Span(";"))
        else:
            spans.append(Span(OPERATORS.get(token[0]) or typeset(token[0])))
    return spans


def written_equation(line: str) -> str:
    """An equation that a procedure writes out, perhaps with words. One written with commas keeps them."""
    if decimal_mark() == "." or not DECIMAL_POINT.search(line):
        return line
    depth, parted = 0, ""
    for character in line:
        depth += (character == "(") - (character == ")")
        parted += ";" if character == "," and depth > 0 else character
    return DECIMAL_POINT.sub(r"\1,", parted)


def quantities_in(formulas: Iterable[str]) -> set[str]:
    tokens = (token for formula in formulas for token in TOKEN.finditer(formula))
    return {token["name"] for token in tokens if token["name"] and not token["call"]}


def with_symbols(text: str, names: Iterable[str]) -> list[Span]:
    """Prose in which these names, where they stand as words, are set as symbols."""
    wanted = set(names)
    # Chinese puts no space between a symbol and the words around it.
    words = re.split(rf"([^\W{IDEOGRAPHS}]+)", text)
    return [span for word in words for span in (symbol(word) if word in wanted else [Span(word)])]
