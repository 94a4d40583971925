"""Numbers as people type them."""

import re
from decimal import Decimal

from budgets.engine import limits
from budgets.engine.messages import _
from budgets.engine.refusal import Refusal, excerpt

# Spelt out, because Unicode normalisation would also turn 10² into 102.
_ASCII = str.maketrans("０１２３４５６７８９．，＋－−ｅＥ,", "0123456789..+--eE.")
_FLOAT_DIGITS = 15
_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE](?P<exponent>[+-]?[0-9]+))?")


def parse_decimal(text: str) -> str:
    """The typed number as plain decimal text, with its digits kept: "49,770" gives "49.770".

    A comma is always the decimal sign, never a separator of thousands.
    """
    typed = text.strip()
    if not typed:
        raise Refusal(_("Enter a number."))
    shown = {"text": excerpt(typed, 30)}
    if len(typed) > limits.NUMBER_CHARACTERS:
        raise Refusal(_("“%(text)s” is too long for a number.") % shown)
    plain = typed.translate(_ASCII)
    match = _NUMBER.fullmatch(plain)
    if match is None:
        raise Refusal(_fault(plain) % shown)
    # The written exponent is tested first, since Decimal itself overflows on an absurd one.
    if (
        abs(int(match["exponent"] or 0)) > limits.NUMBER_EXPONENT
        or abs(Decimal(plain).adjusted()) > limits.NUMBER_EXPONENT
    ):
        raise Refusal(_("“%(text)s” is too large or too small to be a measured value.") % shown)
    number = Decimal(plain)
    digits = format(number if number else number.copy_abs(), "f")
    if len(digits) > limits.NUMBER_CHARACTERS:
        raise Refusal(_("“%(text)s” is too long for a number.") % shown)
    return digits


def is_beyond_float(written: str) -> bool:
    """Whether the number has digits that a float drops. Programs write floats shortest, or to 17 digits."""
    if len(written) <= _FLOAT_DIGITS:
        return False
    number = float(written)
    return Decimal(written) not in (Decimal(repr(number)), Decimal(f"{number:.17g}"))


def _fault(plain: str) -> str:
    if plain.lstrip("+-.").lower() in {"nan", "inf", "infinity", "∞"}:
        return _("“%(text)s” is not a finite number.")
    if re.fullmatch(r"[+-]?[0-9.\s_']*[0-9][0-9.\s_']*", plain):
        return _("“%(text)s” is not a number: use one decimal point or comma, and do not group the digits.")
    if any(character in "⁰¹²³⁴⁵⁶⁷⁸⁹^" for character in plain):
        return _("“%(text)s” is not a number: write a power of ten as in 1.5e-3.")
    return _("“%(text)s” is not a number.")
