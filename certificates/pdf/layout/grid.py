"""Rows and columns that break over pages, between rows or within a tall one.

ReportLab's Table can fail, or add pages without end, when it cuts a row about as tall as a page.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Literal, TypeAlias

from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

# A shorter row moves to the next page whole.
TALL_ROW = 100
LEAST_PART_OF_A_ROW = 40
# A table leaves no fewer rows than this on a page, unless with its foot they are taller than this.
FEWEST_ROWS = 3
MOST_KEPT = 330
# A table no taller than this, with its foot, is read at a glance and stays on one page.
SHORT_TABLE = 230

Cell: TypeAlias = Flowable | list[Flowable]


@dataclass(frozen=True)
class RowStyle:
    """Padding in points, and colours."""

    above: float = 0
    below: float = 0
    left: float = 0
    right: float = 0
    background: str = ""
    rule_below: str = ""
    align: Literal["top", "bottom"] = "top"


class GridRow:
    """Cells set in columns of these widths. The last cell takes all the columns that are left."""

    def __init__(self, cells: Sequence[Cell], widths: Sequence[float], style: RowStyle) -> None:
        self.cells = [cell if isinstance(cell, list) else [cell] for cell in cells]
        self.widths = [*widths[: len(cells) - 1], sum(widths[len(cells) - 1 :])]
        self.style = style
        for cell, width in zip(self.cells, self.widths, strict=True):
            for part in cell:
                part.wrap(width - style.left - style.right, 0)
        self.height = style.above + max(map(_height, self.cells)) + style.below

    def cut(self, height: float) -> tuple["GridRow", "GridRow"]:
        """The part that fits in this height, and the rest."""
        room = height - self.style.above - self.style.below
        tops, rests = zip(*(_cut(cell, room) for cell in self.cells), strict=True)
        top_style = replace(self.style, rule_below="")
        return GridRow(tops, self.widths, top_style), GridRow(rests, self.widths, self.style)

    def draw(self, canvas: Canvas, top: float) -> None:
        style, bottom = self.style, top - self.height
        if style.background:
            canvas.setFillColor(style.background)
            canvas.rect(0, bottom, sum(self.widths), self.height, stroke=0, fill=1)
        for cell, left in zip(self.cells, accumulate(self.widths[:-1], initial=style.left), strict=True):
            y = top - style.above if style.align == "top" else bottom + style.below + _height(cell)
            for part in cell:
                part.drawOn(canvas, left, y - part.height)
                y -= _height([part])
        if style.rule_below:
            canvas.setStrokeColor(style.rule_below)
            canvas.setLineWidth(0.5)
            canvas.line(0, bottom, sum(self.widths), bottom)


class Grid(Flowable):
    """Rows under a head that is repeated on every page, and over a foot that stays with the last rows."""

    def __init__(
        self, rows: Sequence[GridRow], head: Sequence[GridRow] = (), foot: Sequence[GridRow] = ()
    ) -> None:
        super().__init__()
        self.rows, self.head, self.foot = list(rows), list(head), list(foot)

    @property
    def least_height(self) -> float:
        """The room that its first part needs."""
        count = next((count for count in range(1, len(self.rows)) if self._may_break_after(count)), None)
        first = self.rows[:count] if count else self.rows + self.foot
        return _total(self.head) + min(_total(first), MOST_KEPT)

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        self.width, self.height = width, _total(self.head + self.rows + self.foot)
        return self.width, self.height

    def split(self, width: float, height: float) -> list["Grid"]:
        room = height - _total(self.head)
        count = sum(foot <= room for foot in accumulate(row.height for row in self.rows))
        here, later = self.rows[:count], self.rows[count:]
        room -= _total(here)
        if later and later[0].height > TALL_ROW and room >= LEAST_PART_OF_A_ROW:
            top, rest = later[0].cut(room)
            if rest.height < later[0].height:
                return [Grid([*here, top], self.head), Grid([rest, *later[1:]], self.head, self.foot)]
        while count and not self._may_break_after(count):
            count -= 1
        if not count:
            return []
        return [Grid(self.rows[:count], self.head), Grid(self.rows[count:], self.head, self.foot)]

    def _may_break_after(self, count: int) -> bool:
        first, last = self.rows[:count], self.rows[count:]
        if not self.head:
            return True
        if _total(self.rows + self.foot) <= SHORT_TABLE:
            return False
        if len(first) >= FEWEST_ROWS <= len(last):
            return True
        # Rows too tall to keep together must be allowed to part, or no page could hold them.
        return bool(last) and (
            (len(first) >= FEWEST_ROWS or _total(self.rows[: 2 * FEWEST_ROWS] + self.foot) > MOST_KEPT)
            and (len(last) >= FEWEST_ROWS or _total(self.rows[-2 * FEWEST_ROWS :] + self.foot) > MOST_KEPT)
        )

    def draw(self) -> None:
        top = self.height
        for row in self.head + self.rows + self.foot:
            row.draw(self.canv, top)
            top -= row.height


def _total(rows: Sequence[GridRow]) -> float:
    return sum(row.height for row in rows)


def _height(cell: list[Flowable]) -> float:
    return float(sum(part.height + part.getSpaceAfter() for part in cell))


def _cut(cell: list[Flowable], room: float) -> tuple[list[Flowable], list[Flowable]]:
    for index, part in enumerate(cell):
        if _height([part]) > room:
            pieces = part.split(part.width, room - part.getSpaceAfter())
            return [*cell[:index], *pieces[:1]], [*(pieces[1:] if pieces else [part]), *cell[index + 1 :]]
        room -= _height([part])
    return cell, []
