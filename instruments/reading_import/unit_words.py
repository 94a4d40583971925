"""Units as files spell them out: "microsiemens per centimetre" is µS/cm."""

import re

from instruments.readers.cells import split_mode

_PREFIXES = {
    "giga": "G", "mega": "M", "kilo": "k", "hecto": "h", "deci": "d", "centi": "c", "milli": "m",
    "micro": "µ", "nano": "n", "pico": "p",
}  # fmt: skip
_NAMES = {
    "siemens": "S", "mho": "S", "meter": "m", "metre": "m", "gram": "g", "gramme": "g", "liter": "L",
    "litre": "L", "volt": "V", "amp": "A", "ampere": "A", "ohm": "Ω", "hertz": "Hz", "pascal": "Pa",
    "bar": "bar", "newton": "N", "watt": "W", "joule": "J", "farad": "F", "henry": "H", "mole": "mol",
    "second": "s", "sec": "s", "minute": "min", "hour": "h", "hr": "h", "percent": "%", "inch": "in",
    "inches": "in", "pound": "lb",
}  # fmt: skip
# A prefix's letter keeps its case, which tells milli from mega.
_WORD = re.compile(
    rf"(?<![^\W\d])(?:(?i:({'|'.join(_PREFIXES)})[- ]?)|([kmMµμu]))?(?i:({'|'.join(_NAMES)})s?)(?![^\W\d])"
)


def _symbol(match: re.Match[str]) -> str:
    # MOHM and MBAR may be either.
    if match[2] == "M" and (match[3].isupper() or match[3].lower() != "ohm"):
        return match[0]
    return (_PREFIXES[match[1].lower()] if match[1] else match[2] or "") + _NAMES[match[3].lower()]


def in_symbols(unit: str) -> str:
    """What is not known stays as it is."""
    text = re.sub(r"(?<=[a-z])(?=Per[A-Z])|(?<=Per)(?=[A-Z])|_", " ", unit.strip())
    text = re.sub(r"\s+per\s+", "/", _WORD.sub(_symbol, text), flags=re.IGNORECASE)
    text = re.sub(r"(?i:square) (\w+)", r"\1²", re.sub(r"(?i:cubic) (\w+)", r"\1³", text))
    return split_mode(text)[0]
