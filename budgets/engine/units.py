"""Reading a unit, and converting between units by scale alone: no offset is ever applied here."""

import re
import unicodedata
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from budgets.engine import dimensions, limits
from budgets.engine.dimensions import TEMPERATURE, Dimension
from budgets.engine.messages import _
from budgets.engine.refusal import Refusal, excerpt
from budgets.engine.rotation import NO_ROTATION, Rotation
from budgets.engine.russian_units import in_international_symbols
from budgets.engine.unit_table import SYMBOLS

_LOOKALIKES = str.maketrans({"º": "°", "˚": "°", "−": "-", "⋅": "·", "∙": "·", "×": "·", "∕": "/"})
_LETTER = r"(?:[^\W\d]|[%‰°′])"
_TOKEN = re.compile(
    rf"\s*(?:(?P<symbol>{_LETTER}(?:[0-9]*{_LETTER})*)(?P<suffix>-?[0-9]+)?"
    r"|(?P<number>1[eE][+-]?[0-9]{1,2}|10*)(?![0-9.])"
    r"|(?:\^|\*\*)\s*(?P<power>[+-]?[0-9]+(?:\.[0-9]+)?|\([+-]?[0-9]+(?:/[1-9][0-9]*)?\))"
    r"|(?P<mark>[*·./()]))"
)
_LARGEST_FACTOR = 10**90
_LARGEST_POWER = 30
_NAMED = ("N", "Pa", "N·m", "W", "V", "Ω", "S", "S/m", "Ω·m", "F", "H", "C", "T", "Wb")


@dataclass(frozen=True, slots=True)
class Unit:
    text: str
    factor: Fraction = Fraction(1)  # coherent SI units in one of this
    dimension: Dimension = ()
    temperature_scales: frozenset[str] = frozenset()  # those that its symbols belong to
    has_angle: bool = False
    rotation: Rotation = NO_ROTATION


PURE = Unit("")


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """The unit that `text` names. Empty text and "1" are a pure number."""
    text = text.strip()
    if text in ("", "1"):
        return PURE
    if len(text) > limits.UNIT_CHARACTERS:
        raise Refusal(_("The unit “%(unit)s” is too long.") % {"unit": excerpt(text, 30)})
    return replace(_Reader(text).whole(), text=text)


@lru_cache(maxsize=1024)
def scale(source: str, target: str) -> float:
    """What a difference, a correction or an uncertainty in `source` is multiplied by to be in `target`."""
    a, b = parse_unit(source), parse_unit(target)
    # The radian is 1, yet a degree is no percentage and 1 rad/s is not 60 rpm.
    mixes_angles = a.has_angle != b.has_angle and PURE not in (a, b)
    if a.dimension != b.dimension or mixes_angles:
        raise Refusal(
            _("Cannot convert %(source)s to %(target)s.") % {"source": describe(a), "target": describe(b)}
        )
    return float(a.factor / b.factor)


def convertible(a: str, b: str) -> bool:
    """Whether `scale` has an answer. Text that is no unit converts to nothing."""
    try:
        scale(a, b)
    except Refusal:
        return False
    return True


def same_zero(a: str, b: str) -> bool:
    """False between the Celsius, kelvin and Fahrenheit scales, where scale alone cannot convert a level."""
    first, second = parse_unit(a), parse_unit(b)
    if first.dimension == second.dimension == TEMPERATURE:
        return first.temperature_scales == second.temperature_scales
    return True


def coherent_unit(dimension: Dimension) -> Unit:
    """The SI unit of a dimension, by its own name where it has a common one."""
    for name in _NAMED:
        if parse_unit(name).dimension == dimension:
            return parse_unit(name)
    return Unit(dimensions.in_base_units(dimension), dimension=dimension)


def own_symbols(text: str) -> list[str]:
    """The symbols in a unit that are not in the table, and so convert only to themselves."""
    return [name for name, _power in parse_unit(text).dimension if name not in SYMBOLS]


def describe(unit: Unit) -> str:
    return unit.text or _("a pure number")


def _normalise(text: str) -> str:
    # Superscripts are marked first, because normalisation turns 10⁻⁴ into 10−4.
    marked = re.sub("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", r"^\g<0>", text.translate(_LOOKALIKES))
    plain = unicodedata.normalize("NFKC", marked).translate(_LOOKALIKES)
    plain = re.sub(r"%\s*(?i:rh)\b", "%RH", in_international_symbols(plain))
    return re.sub(r"(?:°|\bdeg)\s*([CF])\b", r"°\1", plain).strip()


class _Reader:
    """unit = factor {[·] factor} {/ factor};  factor = (symbol | power of ten | "(" unit ")") [^ power]"""

    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens: list[re.Match[str]] = []
        plain, position = _normalise(text), 0
        while position < len(plain):
            token = _TOKEN.match(plain, position)
            if token is None:
                raise self.unreadable()
            self.tokens.append(token)
            position = token.end()

    def whole(self) -> Unit:
        unit = self.product()
        if self.tokens:
            raise self.unreadable()
        return unit

    def product(self) -> Unit:
        unit, divided = self.factor(), False
        while self.tokens and self.tokens[0]["mark"] != ")":
            mark = self.tokens[0]["mark"]
            if mark in ("*", "·", ".", "/"):
                self.tokens.pop(0)
            other = self.factor()
            if mark == "/":
                other, divided = self.raised(other, Fraction(-1)), True
            elif divided:
                raise Refusal(
                    _("The unit “%(unit)s” can be read in two ways: use brackets, as in W/(m·K).")
                    % {"unit": self.text}
                )
            unit = Unit(
                "",
                self.bounded(unit.factor * other.factor),
                dimensions.multiply(unit.dimension, other.dimension),
                unit.temperature_scales | other.temperature_scales,
                unit.has_angle or other.has_angle,
                unit.rotation.times(other.rotation),
            )
        return unit

    def factor(self) -> Unit:
        token = self.take()
        if token["symbol"]:
            unit = self.symbol(token["symbol"], token["suffix"] or "")
        elif token["number"]:
            unit = Unit("", self.bounded(Fraction(token["number"])))
        elif token["mark"] == "(":
            unit = self.product()
            self.take()
        else:
            raise self.unreadable()
        if self.tokens and self.tokens[0]["power"]:
            return self.raised(unit, Fraction(self.take()["power"].strip("()")))
        return unit

    def symbol(self, name: str, suffix: str) -> Unit:
        if name in SYMBOLS:
            known = SYMBOLS[name]
            scales = frozenset([known.temperature_scale] if known.temperature_scale else [])
            unit = Unit("", known.factor, known.dimension, scales, known.is_angle, known.rotation)
        elif suffix.startswith("-"):
            unit = Unit("", dimension=((name, Fraction(1)),))
        else:
            # The digits in a lab's own unit, as in CO2, are part of its name.
            return Unit("", dimension=((name + suffix, Fraction(1)),))
        return self.raised(unit, Fraction(suffix)) if suffix else unit

    def raised(self, unit: Unit, exponent: Fraction) -> Unit:
        if abs(exponent) > _LARGEST_POWER:
            raise self.unreadable()
        try:
            factor = self.bounded(Fraction(unit.factor**exponent))
        except OverflowError:
            raise self.unreadable() from None
        dimension = dimensions.power(unit.dimension, exponent)
        rotation = Rotation().times(unit.rotation, float(exponent))
        return replace(unit, factor=factor, dimension=dimension, rotation=rotation)

    def bounded(self, factor: Fraction) -> Fraction:
        if factor > _LARGEST_FACTOR or factor * _LARGEST_FACTOR < 1:
            raise self.unreadable()
        # Nested powers of a factor near 1 would grow an exact fraction without end.
        return factor if factor.denominator < _LARGEST_FACTOR**2 else Fraction(float(factor))

    def take(self) -> re.Match[str]:
        if not self.tokens:
            raise self.unreadable()
        return self.tokens.pop(0)

    def unreadable(self) -> Refusal:
        return Refusal(
            _("“%(unit)s” cannot be read as a unit. Write it like mS/cm, kg/m³ or W/(m·K).")
            % {"unit": self.text}
        )
