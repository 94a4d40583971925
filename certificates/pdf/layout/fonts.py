"""Which embedded font draws each character. ReportLab would print a missing glyph as a silent blank."""

import io
import re
import unicodedata
from collections.abc import Iterable
from functools import cache
from typing import Literal

import pymupdf_fonts
from django.utils.translation import gettext
from fontTools import ttLib
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from certificates.pdf.layout.chinese_font import chinese_characters, chinese_font

Face = Literal["regular", "bold", "italic"]

FIRAGO: dict[Face, str] = {"regular": "figo", "bold": "figbo", "italic": "figit"}
# Chinese type has no italic.
CHINESE_WEIGHT: dict[Face, int] = {"regular": 400, "bold": 700, "italic": 400}
# Chinese shares these marks with Latin, but sets them a full em wide (GB/T 15834).
WIDE_IN_CHINESE = "“”‘’…—"

# FiraGO has Hebrew, Arabic, Devanagari and Thai, but ReportLab neither reorders nor joins their
# letters: a name would come out wrong with no sign of it.
NEEDS_SHAPING = re.compile("[\u0590-\u0e7f\ua8e0-\ua8ff\ufb1d-\ufdff\ufe70-\ufefe]")

EQUIVALENTS = str.maketrans(
    {
        "℃": "°C",
        "℉": "°F",
        **dict.fromkeys("\r\v\f\x85\u2028\u2029", "\n"),
        **dict.fromkeys("\t\u2002\u2003\u2004\u2005\u2006\u2008\u2009\u200a", " "),
        **dict.fromkeys("\u2007\u202f", "\xa0"),
        # Invisible marks that come along with pasted text.
        **dict.fromkeys("\xad\u200b\u200e\u200f\u2060\ufeff", ""),
    }
)


class UndrawableError(ValueError):
    """Some text holds characters that no embedded font can draw."""

    def __init__(self, characters: list[str]) -> None:
        super().__init__(characters)
        self.characters = characters

    def __str__(self) -> str:
        names = ", ".join(
            f"{character} (U+{ord(character):04X})" if character.isprintable() else f"U+{ord(character):04X}"
            for character in self.characters
        )
        return gettext("These characters cannot be printed: %(names)s.") % {"names": names}


def printable(text: str) -> str:
    """The same text, spelt with the characters that the fonts know."""
    return unicodedata.normalize("NFC", text.replace("\r\n", "\n").translate(EQUIVALENTS))


def undrawable_in(texts: Iterable[str]) -> list[str]:
    """The characters that no font can draw, each once, in order of appearance."""
    characters = dict.fromkeys(printable("\n".join(texts)).replace("\n", ""))
    return [character for character in characters if not _is_drawable(character)]


def base_font() -> str:
    """The font to name where ReportLab would fall back on Helvetica, which it does not embed."""
    return font_for(" ", "regular")


@cache
def font_for(character: str, face: Face, among_ideographs: bool = False) -> str:
    """The name under which ReportLab knows a font that draws this character."""
    if not _is_drawable(character):
        raise UndrawableError([character])
    is_wide = among_ideographs and character in WIDE_IN_CHINESE
    for font in () if is_wide else (_firago(face), _firago("regular")):
        if ord(character) in font.face.charToGlyph:
            return str(font.fontName)
    return str(chinese_font(CHINESE_WEIGHT[face]).fontName)


def _is_drawable(character: str) -> bool:
    if unicodedata.category(character) in ("Cc", "Cf", "Co") or NEEDS_SHAPING.match(character):
        return False
    return ord(character) in _firago("regular").face.charToGlyph or ord(character) in chinese_characters()


@cache
def _firago(face: Face) -> TTFont:
    data = pymupdf_fonts.myfont(FIRAGO[face])
    font = TTFont(f"FiraGO-{face}", io.BytesIO(data), asciiReadable=False, shapable=False)
    # ReportLab applies no OpenType features, so the digits are pointed at their tabular forms here.
    tables = ttLib.TTFont(io.BytesIO(data), lazy=True)
    for code in map(ord, "0123456789"):
        tabular = f"{tables.getBestCmap()[code]}.tf"
        font.face.charToGlyph[code] = tables.getGlyphID(tabular)
        font.face.charWidths[code] = font.pdfScale(tables["hmtx"][tabular][0])
    pdfmetrics.registerFont(font)
    return font
