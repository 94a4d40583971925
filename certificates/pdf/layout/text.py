"""Text that wraps and breaks over pages, with a font chosen for each character.

ReportLab's Paragraph reads markup, and breaks either at spaces or between ideographs, never both.
This takes no markup, so whatever a user typed is printed as typed.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import Flowable

from certificates.pdf.layout.fonts import Face, font_for, printable
from certificates.pdf.layout.styles import BODY, QUIET, WHITE, Style

IDEOGRAPHS = "\u2e80-\u9fff\uf900-\ufaff\uff00-\uffef\U00020000-\U0003ffff"
IDEOGRAPH = re.compile(f"[{IDEOGRAPHS}]")
OPENING = re.escape("([（［｛〔〈《「『【〖“‘±−\xa0")
CLOSING = re.escape(",.;:!?)]%‰/…—·，．。、；：？！％～）］｝〕〉》」』】〗”’\xa0")
# A line may end after a space, unless a dash follows or № goes before, and beside an ideograph, unless that
# would strand a punctuation mark.
WORD_END = re.compile(
    "(?<= )(?<!№ )(?!— )|(?<=\n)|(?=\n)|"
    f"(?:(?<=[{IDEOGRAPHS}])|(?=[{IDEOGRAPHS}]))(?<![{OPENING}])(?![ {CLOSING}])"
)
# The English beside another language is this much smaller, within these sizes.
QUIET_SIZE, LEAST_QUIET_SIZE, MOST_QUIET_SIZE = 0.88, 6.5, 12
SUBSCRIPT_SIZE = 0.72
SUBSCRIPT_DROP = 0.16
CAPITAL_HEIGHT = 0.7
# Text must still fit a column that was made as wide as its own measure.
ROUNDING_SLACK = 0.01


@dataclass(frozen=True)
class Span:
    """A piece of text set apart from its paragraph's style."""

    text: str
    face: Face | None = None
    subscript: bool = False
    quiet: bool = False

    def quietly(self) -> "Span":
        return replace(self, quiet=True, face="italic" if self.face == "italic" else "regular")


class Setting(NamedTuple):
    font: str
    size: float
    rise: float
    colour: str


class Glyph(NamedTuple):
    character: str
    setting: Setting
    width: float


Line = list[Glyph]


class Text(Flowable):
    def __init__(self, content: str | Sequence[Span], style: Style = BODY) -> None:
        super().__init__()
        self.style = style
        self.spaceBefore, self.spaceAfter = style.space_before, style.space_after
        spans = [Span(content)] if isinstance(content, str) else content
        self.has_ideographs = any(IDEOGRAPH.search(span.text) for span in spans)
        glyphs = [glyph for span in spans for glyph in _glyphs(span, style, self.has_ideographs)]
        self._words = _words(glyphs)
        self._lines: list[Line] = []

    @property
    def narrowest(self) -> float:
        """The least width at which no word is cut."""
        return max(map(_visible_width, self._words), default=0)

    @property
    def widest(self) -> float:
        """The width at which no line wraps."""
        return max(map(_visible_width, _lines(self._words, float("inf"))), default=0)

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        self._lines = _lines(self._words, width + ROUNDING_SLACK)
        self.width, self.height = width, len(self._lines) * self.style.leading
        return self.width, self.height

    def split(self, width: float, height: float) -> list["Text"]:
        if self.wrap(width, height)[1] <= height:
            return [self]
        # No line stands alone at the foot or the head of a page.
        count = min(int(height / self.style.leading), len(self._lines) - 2)
        return [self._part(self._lines[:count]), self._part(self._lines[count:])] if count >= 2 else []

    def draw(self) -> None:
        style = self.style
        indent = {"left": 0, "centre": 0.5, "right": 1}[style.align]
        baseline = self.height - (style.leading + CAPITAL_HEIGHT * style.size) / 2
        pen = self.canv.beginText()
        colour = ""
        for line in self._lines:
            x = indent * (self.width - _visible_width(line))
            for setting, run in groupby(line, key=lambda glyph: glyph.setting):
                glyphs = list(run)
                if setting.colour != colour:
                    pen.setFillColor(colour := setting.colour)
                pen.setTextOrigin(x, baseline + setting.rise)
                pen.setFont(setting.font, setting.size)
                pen.textOut("".join(glyph.character for glyph in glyphs).rstrip("\n"))
                x += sum(glyph.width for glyph in glyphs)
            baseline -= style.leading
        self.canv.drawText(pen)

    def _part(self, lines: list[Line]) -> "Text":
        part = Text("", self.style)
        part._words = _words([glyph for line in lines for glyph in line])
        return part


def _glyphs(span: Span, style: Style, among_ideographs: bool) -> Iterator[Glyph]:
    face, size, colour = span.face or style.face, style.size, style.colour
    if span.quiet:
        size = min(max(QUIET_SIZE * size, LEAST_QUIET_SIZE), MOST_QUIET_SIZE, size)
        colour = colour if colour == WHITE else QUIET
    size, rise = (SUBSCRIPT_SIZE * size, -SUBSCRIPT_DROP * size) if span.subscript else (size, 0)
    for character in printable(span.text):
        drawn = " " if character == "\n" else character
        font = font_for(drawn, face, among_ideographs and not span.quiet)
        yield Glyph(character, Setting(font, size, rise, colour), stringWidth(drawn, font, size))


def _words(glyphs: list[Glyph]) -> list[Line]:
    words, start = [], 0
    for word in filter(None, WORD_END.split("".join(glyph.character for glyph in glyphs))):
        words.append(glyphs[start : start + len(word)])
        start += len(word)
    return words


def _lines(words: list[Line], width: float) -> list[Line]:
    lines: list[Line] = [[]]
    used = 0.0
    for word in words:
        # A word longer than the line is cut where the line ends.
        for piece in [word] if _visible_width(word) <= width else [[glyph] for glyph in word]:
            needed = _visible_width(piece)
            if lines[-1] and (lines[-1][-1].character == "\n" or (needed and used + needed > width)):
                lines.append([])
                used = 0
            lines[-1] += piece
            used += sum(glyph.width for glyph in piece)
    return lines if words else []


def _visible_width(glyphs: Line) -> float:
    end = len(glyphs)
    while end and glyphs[end - 1].character in " \n":
        end -= 1
    return sum(glyph.width for glyph in glyphs[:end])
