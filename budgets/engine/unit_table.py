"""The closed table of unit symbols, with exact factors to coherent SI units (SI Brochure, NIST SP 811).

Only the units listed as such take prefixes, so no other symbol is misread as a prefixed one.
"""

import math
from fractions import Fraction
from typing import NamedTuple

from budgets.engine.dimensions import TEMPERATURE, Dimension, dimension
from budgets.engine.rotation import ANGLE, Factor, Rotation

CELSIUS, KELVIN, FAHRENHEIT = "°C", "K", "°F"


class Symbol(NamedTuple):
    factor: Fraction
    dimension: Dimension = ()
    temperature_scale: str | None = None
    is_angle: bool = False
    rotation: Rotation = Rotation()


def _of(factor: Fraction | str | int, kind: Dimension = ()) -> Symbol:
    return Symbol(Fraction(factor), kind)


def _angle(radians: Fraction) -> Symbol:
    return Symbol(radians, is_angle=True, rotation=ANGLE)


_LENGTH = dimension(m=1)
_VOLUME = dimension(m=3)
_MASS = dimension(kg=1)
_TIME = dimension(s=1)
_RATE = dimension(s=-1)
_FORCE = dimension(kg=1, m=1, s=-2)
_PRESSURE = dimension(kg=1, m=-1, s=-2)
_ENERGY = dimension(kg=1, m=2, s=-2)
_CHARGE = dimension(A=1, s=1)

_GRAVITY = Fraction("9.80665")
_INCH = Fraction("0.0254")
_POUND = Fraction("0.45359237")
_MERCURY = Fraction("13595.1")  # kg/m³, by convention
_DEGREE = Fraction(math.pi) / 180

_PREFIXES = {
    "T": 12, "G": 9, "M": 6, "k": 3, "h": 2, "da": 1, "": 0,
    "d": -1, "c": -2, "m": -3, "μ": -6, "u": -6, "n": -9, "p": -12, "f": -15,
}  # fmt: skip

# Each key lists the spellings of one unit.
_WITH_PREFIXES = {
    "m": _of(1, _LENGTH),
    "g": _of("0.001", _MASS),
    "s": _of(1, _TIME),
    "A": _of(1, dimension(A=1)),
    "K": Symbol(Fraction(1), TEMPERATURE, KELVIN),
    "mol": _of(1, dimension(mol=1)),
    "cd": _of(1, dimension(cd=1)),
    "L l": _of("0.001", _VOLUME),
    # Whether its cycles are turns, only the model's author knows.
    "Hz": Symbol(Fraction(1), _RATE, rotation=Rotation(turns=1, factor=Factor.UNKNOWN)),
    "N": _of(1, _FORCE),
    "Pa": _of(1, _PRESSURE),
    "bar": _of(100_000, _PRESSURE),
    "Torr": _of(Fraction(101_325, 760), _PRESSURE),
    "J": _of(1, _ENERGY),
    "Wh": _of(3600, _ENERGY),
    "W VA": _of(1, dimension(kg=1, m=2, s=-3)),
    "C": _of(1, _CHARGE),
    "Ah": _of(3600, _CHARGE),
    "V": _of(1, dimension(kg=1, m=2, s=-3, A=-1)),
    "Ω ohm Ohm": _of(1, dimension(kg=1, m=2, s=-3, A=-2)),
    "S": _of(1, dimension(kg=-1, m=-2, s=3, A=2)),
    "F": _of(1, dimension(kg=-1, m=-2, s=4, A=2)),
    "H": _of(1, dimension(kg=1, m=2, s=-2, A=-2)),
    "Wb": _of(1, dimension(kg=1, m=2, s=-2, A=-1)),
    "T": _of(1, dimension(kg=1, s=-2, A=-1)),
    "rad": _angle(Fraction(1)),
}

_WITHOUT_PREFIXES = {
    "°C degC": Symbol(Fraction(1), TEMPERATURE, CELSIUS),
    # Only differences are given in millidegrees, so this is the millikelvin.
    "m°C": Symbol(Fraction(1, 1000), TEMPERATURE, KELVIN),
    "°F degF": Symbol(Fraction(5, 9), TEMPERATURE, FAHRENHEIT),
    "psu PSU": _of(1),
    "%": _of("1e-2"),
    "‰": _of("1e-3"),
    "ppm": _of("1e-6"),
    "ppb": _of("1e-9"),
    "° deg": _angle(_DEGREE),
    "′ arcmin": _angle(_DEGREE / 60),
    "′′ arcsec": _angle(_DEGREE / 3600),  # Unicode normalisation writes ″ as two primes
    "min": _of(60, _TIME),
    "h": _of(3600, _TIME),
    "d day": _of(86_400, _TIME),
    "rpm": Symbol(Fraction(1, 60), _RATE, rotation=Rotation(turns=1)),
    "in": _of(_INCH, _LENGTH),
    "ft": _of(12 * _INCH, _LENGTH),
    "t": _of(1000, _MASS),
    "lb": _of(_POUND, _MASS),
    "oz": _of(_POUND / 16, _MASS),
    "gf": _of(_GRAVITY / 1000, _FORCE),
    "kgf": _of(_GRAVITY, _FORCE),
    "lbf": _of(_POUND * _GRAVITY, _FORCE),
    "atm": _of(101_325, _PRESSURE),
    "psi": _of(_POUND * _GRAVITY / _INCH**2, _PRESSURE),
    "mmHg": _of(_MERCURY * _GRAVITY / 1000, _PRESSURE),
    "inHg": _of(_MERCURY * _GRAVITY * _INCH, _PRESSURE),
    "mmH2O": _of(_GRAVITY, _PRESSURE),
    "cmH2O": _of(_GRAVITY * 10, _PRESSURE),
}

SYMBOLS: dict[str, Symbol] = {
    prefix + spelling: symbol._replace(factor=symbol.factor * Fraction(10) ** exponent)
    for spellings, symbol in _WITH_PREFIXES.items()
    for spelling in spellings.split()
    for prefix, exponent in _PREFIXES.items()
} | {spelling: symbol for spellings, symbol in _WITHOUT_PREFIXES.items() for spelling in spellings.split()}

# In a laboratory this is acidity, not the picohenry; like any unlisted symbol it converts only to itself.
del SYMBOLS["pH"]
