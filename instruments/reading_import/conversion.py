"""A file's numbers in a procedure's unit. The arithmetic is exact, and is rounded once."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from django.utils.translation import gettext as _

from budgets.engine import Refusal
from budgets.engine.dimensions import TEMPERATURE
from budgets.engine.units import convertible, own_symbols, parse_unit
from instruments.reading_import.unit_words import in_symbols

T68_PER_T90 = Fraction("1.00024")
GUARD_DIGITS = 2
# t in °C = (value − zero) × step
SCALES = {
    "°C": (Fraction(0), Fraction(1)),
    "K": (Fraction("273.15"), Fraction(1)),
    "°F": (Fraction(32), Fraction(5, 9)),
}
# Loggers' spellings. Each counts only where the procedure's unit is of its kind: elsewhere F is the farad.
SPELLINGS = {
    "c": "°C", "celsius": "°C", "f": "°F", "fahrenheit": "°F", "kelvin": "K", "%": "%RH", "rh": "%RH",
    "db": "dbar", "decibars": "dbar", "ohm": "Ω", "ohms": "Ω", "vdc": "V", "volts": "V", "hz": "Hz",
    "counts": "1", "pss-78": "1",
}  # fmt: skip


def places_of(text: str) -> int:
    return len(text.partition(".")[2])


def _written(value: Fraction, places: int) -> str:
    return format(Decimal(f"{round(value * Fraction(10) ** places)}e{-places}"), "f")


def mean_of(texts: Sequence[str]) -> str:
    """With the written digits where they hold it exactly, and otherwise with two more."""
    mean, places = sum(map(Fraction, texts), Fraction(0)) / len(texts), max(map(places_of, texts))
    return _written(mean, places if (mean * 10**places).denominator == 1 else places + GUARD_DIGITS)


@dataclass(frozen=True)
class Conversion:
    factor: Fraction = Fraction(1)
    offset: Fraction = Fraction(0)
    words: str = ""  # empty where nothing changes

    def __call__(self, text: str) -> str:
        if self.factor == 1 and not self.offset:
            return text
        shift = round(math.log10(self.factor))
        places = places_of(text) - shift
        if self.factor != Fraction(10) ** shift:
            places += GUARD_DIGITS
        elif self.offset:
            places = max(places, 2)  # those of 273.15
        return _written(Fraction(text) * self.factor + self.offset, places)


def _spelt(unit: str, target: str) -> str:
    usual = SPELLINGS.get(re.sub(r"^(deg(rees?|\.)?|[°*º])[\s_]*", "", unit.strip().lower()))
    spellings = filter(None, (usual, unit, in_symbols(unit[:100])))
    return next((each for each in spellings if convertible(each, target)), unit)


def is_readable(unit: str) -> bool:
    """Whether LabCal knows what the unit measures. A head's bracket may hold anything: "probe 2"."""
    for spelling in (unit, in_symbols(unit[:100])):
        with suppress(Refusal):
            if spelling and set(own_symbols(spelling)) <= {"%RH", "pH", "NTU", "dB"}:
                return True
    return False


def _scale_of(unit: str) -> str | None:
    """None for mK or m°C, of which nobody can tell whether they are levels or differences."""
    given = parse_unit(unit)
    known = ((name, parse_unit(name)) for name in SCALES)
    mark = (given.factor, given.temperature_scales)
    return next((name for name, each in known if (each.factor, each.temperature_scales) == mark), None)


def _between_scales(source: str, target: str, from_ipts68: bool) -> Conversion:
    (zero, step), (new_zero, new_step) = SCALES[source], SCALES[target]
    words = []
    if source != target:
        words.append(_("converted from %(source)s to %(target)s") % {"source": source, "target": target})
    if from_ipts68:
        step /= T68_PER_T90
        words.append(_("converted from IPTS-68 to ITS-90 by t90 = t68 / 1.00024"))
    return Conversion(step / new_step, new_zero - zero * step / new_step, "; ".join(words))


def conversion(unit: str, target: str, scale: str = "") -> Conversion:
    """From the stated `unit` to `target`. With none stated, the numbers are taken to be in `target`."""
    source = _spelt(unit, target) if unit else target
    misfit = Refusal(
        _("The file's unit, %(unit)s, does not fit the procedure's, %(target)s.")
        % {"unit": unit, "target": target or _("a pure number")}
    )
    if not convertible(source, target):
        raise misfit
    given, wanted = parse_unit(source), parse_unit(target)
    if wanted.dimension == TEMPERATURE:
        old, new = _scale_of(source), _scale_of(target)
        if old and new:
            return _between_scales(old, new, scale == "IPTS-68")
        if source != target or scale == "IPTS-68":
            raise misfit
    factor = given.factor / wanted.factor
    if factor == 1:
        return Conversion()
    if not target:
        raise misfit  # a salinity of 35 ‰ is not 0.035
    words = _("converted from %(source)s to %(target)s") % {"source": unit, "target": target}
    return Conversion(factor, words=f"{words} (× {float(factor):.12g})")
