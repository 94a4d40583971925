"""Pages: their size, margins, footer and marks, and the making of the file."""

import io
import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from django.utils.translation import get_language, to_locale
from django.utils.translation import gettext_lazy as _
from reportlab.lib.pagesizes import A4, LETTER
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from certificates.pdf.layout.bilingual import Sayable, is_beside_english, say
from certificates.pdf.layout.fonts import base_font
from certificates.pdf.layout.pages import paginate
from certificates.pdf.layout.styles import ACCENT, RULE, SMALL, WHITE, Style
from certificates.pdf.layout.text import Span, Text
from labcal.core.charts import ALARM

PAPER = {"A4": A4, "letter": LETTER}
SIDE_MARGIN = 20 * mm
TOP_MARGIN = 20 * mm
FOOT_MARGIN = 12 * mm
PAGE_NUMBER_WIDTH = 100
BAND = Style(size=8.5, face="bold", colour=WHITE, align="centre")
BAND_PADDING = 2
BELOW_BANDS, ABOVE_BANDS = 3 * mm, 5 * mm

# ReportLab's fonts are shared by the whole process, and keep a read position while they are embedded.
one_at_a_time = threading.Lock()


@dataclass(frozen=True)
class Document:
    title: Sayable  # with `number`, it identifies the document in the footer of every page
    author: str
    paper: Literal["A4", "letter"] = "A4"
    specimen: bool = False
    warning: Sayable = ""  # in a red band above every page
    number: str = ""

    @property
    def width(self) -> float:
        """The width between the margins."""
        return float(PAPER[self.paper][0] - 2 * SIDE_MARGIN)

    def build(self, story: Sequence[Flowable]) -> bytes:
        title, number = say(self.title), f" {self.number}" if self.number else ""
        footer = Text([*title.inline(), Span(f"{number}  ·  {self.author}")], SMALL)
        footer_height = footer.wrap(self.width - PAGE_NUMBER_WIDTH, 0)[1]
        footer_top = FOOT_MARGIN + max(footer_height, SMALL.leading * (1 + is_beside_english()))
        bands = self._bands()
        banded = sum(notice.height + 2 * BAND_PADDING for notice, _colour in bands)
        top = PAPER[self.paper][1] - max(TOP_MARGIN, BELOW_BANDS + banded + ABOVE_BANDS)
        pages = paginate(story, self.width, top - footer_top - 6 * mm)
        output = io.BytesIO()
        with one_at_a_time:
            language = to_locale(get_language()).replace("_", "-")
            canvas = Canvas(output, PAPER[self.paper], lang=language, initialFontName=base_font())
            canvas.setTitle(f"{title}{number}".replace("\xa0", " "))
            canvas.setAuthor(self.author)
            canvas.setSubject("")
            canvas.setCreator("LabCal")
            for count, page in enumerate(pages, 1):
                self._draw_bands(canvas, bands, top + BELOW_BANDS)
                footer.drawOn(canvas, SIDE_MARGIN, footer_top - footer_height)
                for part, foot in page.placed:
                    part.drawOn(canvas, SIDE_MARGIN, top - foot)
                self._number(canvas, count, len(pages), footer_top)
                canvas.showPage()
            canvas.save()
        return output.getvalue()

    def _number(self, canvas: Canvas, page: int, pages: int, top: float) -> None:
        right = SIDE_MARGIN + self.width
        canvas.setStrokeColor(RULE)
        canvas.setLineWidth(0.5)
        canvas.line(SIDE_MARGIN, top + 4, right, top + 4)
        words = say(_("Page %(page)d of %(pages)d"), page=page, pages=pages)
        number = Text(words.stacked(), replace(SMALL, align="right"))
        number.drawOn(canvas, right - PAGE_NUMBER_WIDTH, top - number.wrap(PAGE_NUMBER_WIDTH, 0)[1])

    def _bands(self) -> list[tuple[Text, str]]:
        specimen = _("SPECIMEN  ·  Made from demonstration data. Not a record of a real calibration.")
        marks = [(say(self.warning), ALARM), (say(specimen if self.specimen else ""), ACCENT)]
        bands = [(Text(words.stacked(), BAND), colour) for words, colour in marks if words]
        for notice, _colour in bands:
            notice.wrap(self.width, 0)
        return bands

    def _draw_bands(self, canvas: Canvas, bands: list[tuple[Text, str]], bottom: float) -> None:
        for notice, colour in bands:
            height = notice.height + 2 * BAND_PADDING
            canvas.setFillColor(colour)
            canvas.rect(SIDE_MARGIN, bottom, self.width, height, stroke=0, fill=1)
            notice.drawOn(canvas, SIDE_MARGIN, bottom + BAND_PADDING)
            bottom += height + 1
