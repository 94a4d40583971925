"""The colours and type sizes of every PDF. Lengths are in points."""

from dataclasses import dataclass
from typing import Literal

from certificates.pdf.layout.fonts import Face

ACCENT = "#14587a"
TINT = "#edf3f6"
INK = "#1c2429"
MUTED = "#56636b"
QUIET = "#66727a"  # the English beside another language
WHITE = "#ffffff"
RULE = "#cfd8dd"


@dataclass(frozen=True)
class Style:
    size: float = 9.5
    face: Face = "regular"
    colour: str = INK
    align: Literal["left", "centre", "right"] = "left"
    line_spacing: float = 1.38
    space_before: float = 0
    space_after: float = 0

    @property
    def leading(self) -> float:
        return self.size * self.line_spacing


BODY = Style()
STRONG = Style(face="bold")
PROSE = Style(size=9, space_after=5)
LABEL = Style(size=8.5, colour=MUTED, line_spacing=1.54)  # the same leading as BODY, to share its baseline
SMALL = Style(size=8, colour=MUTED)
TITLE = Style(size=24, colour=ACCENT, line_spacing=1.2)
SECTION = Style(size=11, face="bold", colour=ACCENT, space_before=14)
