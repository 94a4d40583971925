"""Noto Sans SC for ReportLab, loaded only when some text needs it.

The file is a variable font, of which ReportLab would embed the default weight, Thin. Fixing the weight
of all 30,000 glyphs is slow, so it is fixed only for those that a document embeds.
"""

import io
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from fontTools import ttLib
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont, TTFontFile

FILE = "fonts/ofl/notosanssc/NotoSansSC[wght].ttf"
EM = 1000


@cache
def chinese_characters() -> dict[int, str]:
    """The glyph's name for each code point that the font draws."""
    return dict(_variable_font().getBestCmap())


@cache
def chinese_font(weight: int) -> TTFont:
    font = TTFont(_name(weight), io.BytesIO(_file()), asciiReadable=False, shapable=False)
    font.face.name = _name(weight).encode()
    glyphs = _glyphs(weight)
    for code, glyph in chinese_characters().items():
        # An ideograph is one em wide at every weight; other glyphs grow with it.
        if font.face.charWidths[code] != EM:
            font.face.charWidths[code] = round(glyphs[glyph].width)
    font.face.makeSubset = lambda codes: _subset(weight, tuple(codes))
    pdfmetrics.registerFont(font)
    return font


@lru_cache(maxsize=32)
def _subset(weight: int, codes: tuple[int, ...]) -> bytes:
    """A static font of these characters, in the form that ReportLab embeds."""
    names = {code: chinese_characters()[code] for code in codes if code in chinese_characters()}
    outlines = {name: _outline(weight, name) for name in [".notdef", *names.values()]}
    builder = FontBuilder(EM)
    builder.setupGlyphOrder(list(outlines))
    builder.setupCharacterMap(names)
    builder.setupGlyf(outlines)
    builder.setupHorizontalMetrics(
        {name: (round(_glyphs(weight)[name].width), outline.xMin) for name, outline in outlines.items()}
    )
    header = _variable_font()["hhea"]
    builder.setupHorizontalHeader(ascent=header.ascent, descent=header.descent)
    notice = _variable_font()["name"].getDebugName(0)
    builder.setupNameTable({"copyright": notice, "familyName": "Noto Sans SC", "psName": _name(weight)})
    builder.setupPost()
    static = io.BytesIO()
    builder.save(static)
    static.seek(0)
    return bytes(TTFontFile(static).makeSubset(list(codes)))


@lru_cache(maxsize=4096)
def _outline(weight: int, name: str) -> Any:
    strokes = DecomposingRecordingPen(_glyphs(weight))
    _glyphs(weight)[name].draw(strokes)
    pen = TTGlyphPen(None)
    strokes.replay(pen)
    return pen.glyph()


def _name(weight: int) -> str:
    return f"NotoSansSC-{weight}"


@cache
def _glyphs(weight: int) -> Any:
    return _variable_font().getGlyphSet(location={"wght": weight})


@cache
def _variable_font() -> ttLib.TTFont:
    return ttLib.TTFont(io.BytesIO(_file()), lazy=True)


@cache
def _file() -> bytes:
    return files("justmytype_intl_cjk").joinpath(FILE).read_bytes()
