"""What labels are printed on. Lengths are in points."""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from reportlab.lib.units import inch, mm

from certificates.pdf.layout.document import PAPER


@dataclass(frozen=True)
class Stock:
    name: StrOrPromise
    page: tuple[float, float]
    label: tuple[float, float]
    columns: int = 1
    rows: int = 1
    gap: float = 0  # between columns; rows touch

    @property
    def places(self) -> int:
        return self.columns * self.rows

    def corner(self, place: int) -> tuple[float, float]:
        """The lower left corner. Places count from 0, along each row from the top; the grid is centred."""
        (width, height), (row, column) = self.label, divmod(place, self.columns)
        left = (self.page[0] - self.columns * (width + self.gap) + self.gap) / 2
        top = (self.page[1] + self.rows * height) / 2
        return left + column * (width + self.gap), top - (row + 1) * height


def _roll(name: StrOrPromise, width: float, height: float) -> Stock:
    return Stock(name, (width, height), (width, height))


# By the lab's paper size.
SHEETS = {
    "A4": Stock(
        _("A4 sheet of 21, 63.5 × 38.1 mm (Avery L7160)"),
        PAPER["A4"],
        (63.5 * mm, 38.1 * mm),
        3,
        7,
        2.54 * mm,
    ),
    "letter": Stock(
        _("US Letter sheet of 30, 2.625 × 1 in (Avery 5160)"),
        PAPER["letter"],
        (2.625 * inch, inch),
        3,
        10,
        inch / 8,
    ),
}
ROLLS = {
    "62x29": _roll(_("Label printer, 62 × 29 mm"), 62 * mm, 29 * mm),
    "57x32": _roll(_("Label printer, 57 × 32 mm"), 57 * mm, 32 * mm),
    "89x36": _roll(_("Label printer, 89 × 36 mm"), 89 * mm, 36 * mm),
}


def stocks_for(paper: str) -> dict[str, Stock]:
    return {"sheet": SHEETS[paper], **ROLLS}
