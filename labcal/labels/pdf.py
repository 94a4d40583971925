"""Labels as a PDF at true size, in black alone, since label printers have no grey."""

import io
from collections.abc import Sequence
from dataclasses import dataclass, replace

from django.core.exceptions import ValidationError
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from certificates.pdf.layout.document import one_at_a_time
from certificates.pdf.layout.fonts import UndrawableError, base_font
from certificates.pdf.layout.qr import QrCode
from certificates.pdf.layout.styles import Style
from certificates.pdf.layout.text import Text
from labcal.core.qr import QUIET_ZONE
from labcal.labels.content import Label
from labcal.labels.stock import Stock

MARGIN = 2 * mm
PLAIN = Style(size=7.5, colour="#000000", line_spacing=1.2)
SERIAL = replace(PLAIN, size=10.5, face="bold")
# Tried in turn until the words fit: the scale of the type, and the lines allowed to a name.
FITS = [(1, 3), (1, 2), (0.9, 2), (0.9, 1), (0.8, 1), (0.7, 1), (0.6, 1), (0.5, 1)]
CODE_SHARE = 0.42  # of the label's width, at most


@dataclass(frozen=True)
class _Set:
    """A label, ready to be drawn."""

    code: QrCode
    side: float
    left: float  # of the words
    words: list[Text]

    def draw(self, canvas: Canvas, x: float, y: float, height: float) -> None:
        canvas.saveState()
        canvas.translate(x + self.left / 2 - self.side / 2, y + (height - self.side) / 2)
        canvas.scale(self.side / self.code.width, self.side / self.code.width)
        self.code.drawOn(canvas, 0, 0)
        canvas.restoreState()
        top = y + (height + sum(each.height for each in self.words)) / 2
        for each in self.words:
            top -= each.height
            each.drawOn(canvas, x + self.left, top)


def _wrapped(text: str, style: Style, width: float) -> Text:
    wrapped = Text(" ".join(text.split()), style)
    wrapped.wrap(width, 0)
    return wrapped


def _shortened(text: str, style: Style, width: float, lines: int) -> Text:
    kept = len(text)
    while True:
        wrapped = _wrapped(text if kept == len(text) else text[:kept].rstrip() + "…", style, width)
        if round(wrapped.height / style.leading) <= lines:
            return wrapped
        kept = min(kept - 2, int(lines * width / style.size * 3))


def _words(label: Label, width: float, height: float) -> list[Text]:
    """Names may be cut short. A serial number, a date or a certificate's number never is."""
    for scale, lines in FITS:
        plain, serial = (replace(style, size=style.size * scale) for style in (PLAIN, SERIAL))
        words = [
            _wrapped(label.serial, serial, width),
            *(_shortened(name, plain, width, lines) for name in (label.name, label.owner)),
            *(_wrapped(line, plain, width) for line in label.calibration),
        ]
        if sum(each.height for each in words) <= height:
            return words
    raise ValidationError(
        _("The label of %(serial)s does not fit. Choose a larger label.") % {"serial": label.serial}
    )


def _set(label: Label, width: float, height: float) -> _Set:
    code = QrCode(label.address)
    left = min(height, CODE_SHARE * width)
    side = left * code.symbol.side / (code.symbol.side + 2 * QUIET_ZONE)
    try:
        return _Set(code, side, left, _words(label, width - left - MARGIN, height - 2 * MARGIN))
    except UndrawableError as fault:
        text = _("The label of %(serial)s cannot be printed. %(why)s")
        raise ValidationError(text % {"serial": label.serial, "why": fault}) from None


def render_labels(labels: Sequence[Label], stock: Stock, *, skipped: int = 0) -> bytes:
    """`skipped` places of the first sheet are left blank."""
    ready = [_set(label, *stock.label) for label in labels]
    output = io.BytesIO()
    with one_at_a_time:
        canvas = Canvas(output, stock.page, lang=get_language(), initialFontName=base_font())
        canvas.setTitle(_("Labels"))
        canvas.setCreator("LabCal")
        canvas.setViewerPreference("PrintScaling", "None")
        for count, label in enumerate(ready):
            place = (skipped + count) % stock.places
            if count and not place:
                canvas.showPage()
            label.draw(canvas, *stock.corner(place), stock.label[1])
        canvas.save()
    return output.getvalue()
