"""Tables of figures and of text, fitted to the page, with their heads repeated on every page."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from reportlab.platypus import Flowable, Spacer

from certificates.pdf.layout.bilingual import Sayable, Words, say
from certificates.pdf.layout.grid import Grid, GridRow, RowStyle
from certificates.pdf.layout.styles import ACCENT, MUTED, RULE, STRONG, TINT, Style
from certificates.pdf.layout.text import Span, Text
from certificates.pdf.notation import FIGURE, symbol, with_minus_signs, with_symbols
from certificates.wording.punctuation import colon, marked

# Of the figures, and of their heads. Long heads shrink before the figures reach their smallest.
TYPE_SIZES = ((9, 8.5), (8, 7.5), (8, 6.5), (7, 6.5))
PADDING = 3.5
# A cell or a word longer than these wraps, instead of widening its column.
LONGEST_FIGURE = 26
WIDEST_WORDS = 90
WIDEST_NAMES = 130
LONGEST_WORD = 100
# Chinese may break anywhere, but a head is hard to read with fewer characters than this to a line.
FEWEST_IDEOGRAPHS = 4
# Notes taller than this run on as ordinary text, and are not held to their table.
TALLEST_FOOT = 200

BODY_ROW = RowStyle(above=2.8, below=2.8, left=PADDING, right=PADDING, rule_below=RULE)
HEAD_ROW = replace(BODY_ROW, above=4, below=4, background=TINT, rule_below=ACCENT, align="bottom")


@dataclass(frozen=True)
class Column:
    label: Sequence[Span]
    symbol: Sequence[Span] = ()
    unit: str = ""
    english: Sequence[Span] = ()


@dataclass(frozen=True)
class Row:
    cells: Sequence[str | Words]  # figures come with a decimal point, whatever the language
    remark: str | Words = ""  # stands in place of every cell after the first
    symbol: str = ""  # of the quantity that a named row belongs to


def column(label: Sayable, name: str = "", unit: str = "", symbols: Collection[str] = ()) -> Column:
    """`name` is the column's symbol, and `symbols` are those that may stand within its label."""
    words = say(label)
    english = [span.quietly() for span in with_symbols(words.english, symbols)] if words.english else []
    return Column(with_symbols(words.lead, symbols), symbol(name) if name else (), unit, english)


class AlignedFigure(Flowable):
    """A figure whose decimal point lies `offset` to the right of the cell's middle."""

    def __init__(self, figure: str, style: Style) -> None:
        super().__init__()
        self.text = Text(marked(figure), style)
        self.whole = Text(figure.lower().partition(".")[0].partition("e")[0], style).widest
        self.fraction = self.text.widest - self.whole
        self.offset = 0.0

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        self.width, self.height = width, self.text.wrap(self.whole + self.fraction, height)[1]
        return self.width, self.height

    def draw(self) -> None:
        self.text.drawOn(self.canv, self.width / 2 + self.offset - self.whole, 0)


@dataclass(frozen=True)
class SetColumn:
    """A column in type of one size: its head, its cells, and the width that they need."""

    label: Text
    unit: Text
    cells: list[Flowable]
    width: float
    unbroken: float  # the width at which a Chinese head needs no break


def figure_table(
    title: Sayable,
    columns: Sequence[Column],
    rows: Sequence[Row],
    width: float,
    foot: Sequence[Flowable] = (),
    *,
    named_rows: bool = False,
) -> list[Flowable]:
    """Set the columns in the largest type that fits, with `foot` on the page of the last rows.

    Where the smallest does not fit, they go into several tables, each led by the first column.
    With `named_rows` that column holds words, and is set flush left.
    """
    for sizes in TYPE_SIZES:
        key, *others = (_set_column(each, at, rows, sizes, named_rows) for at, each in enumerate(columns))
        if key.width + sum(column.width for column in others) <= width:
            break
    # Filled from the right, so that the last columns, a result with its U and k, stay together.
    bands: list[list[SetColumn]] = [[]]
    for column in reversed(others):
        if bands[0] and sum(each.width for each in [key, column, *bands[0]]) > width:
            bands.insert(0, [])
        bands[0].insert(0, column)
    # A cell keeps the width that it was set in, so each table gets a first column of its own.
    keys = [key, *(_set_column(columns[0], 0, rows, sizes, named_rows) for _band in bands[1:])]
    tables = [
        _figure_grid(title, [first, *band], rows, width, sizes[0])
        for first, band in zip(keys, bands, strict=True)
    ]
    return [
        *[part for table in tables for part in (Spacer(0, 6), table)][1:],
        *_attach(foot, tables[-1], width),
    ]


def text_table(heads: Sequence[Sayable], rows: Sequence[Sequence[Sayable]], widths: Sequence[float]) -> Grid:
    style = Style(size=8.5, line_spacing=1.3)
    head = [Text(say(label).stacked(), replace(style, colour=ACCENT)) for label in heads]
    return table_of_texts(head, [[Text(say(cell).stacked(), style) for cell in row] for row in rows], widths)


def table_of_texts(head: Sequence[Text], rows: Sequence[Sequence[Text]], widths: Sequence[float]) -> Grid:
    """A column too narrow for its longest word takes what it lacks from those with room to spare."""
    needs = [
        min(max(text.narrowest for text in texts), LONGEST_WORD) + 2 * PADDING
        for texts in zip(head, *rows, strict=True)
    ]
    spare = [max(width - need, 0) for width, need in zip(widths, needs, strict=True)]
    if 0 < (left := sum(widths) - sum(needs)) < sum(spare):
        widths = [need + each * left / sum(spare) for need, each in zip(needs, spare, strict=True)]
    return Grid([GridRow(row, widths, BODY_ROW) for row in rows], head=[GridRow(head, widths, HEAD_ROW)])


def _attach(foot: Sequence[Flowable], table: Grid, width: float) -> list[Flowable]:
    """Give the table its foot, and return what is too tall for that."""
    if not foot:
        return []
    row = GridRow([list(foot)], [width], RowStyle(above=6))
    if row.height > TALLEST_FOOT:
        return [Spacer(0, 6), *foot]
    table.foot = [row]
    return []


def _set_column(
    column: Column, index: int, rows: Sequence[Row], sizes: tuple[float, float], named_rows: bool
) -> SetColumn:
    names, (size, head_size) = named_rows and not index, sizes
    head_style = Style(size=head_size, colour=ACCENT, align="left" if names else "centre", line_spacing=1.22)
    # The symbol runs on from the label: a line of its own would lift the heads that have none.
    gap = [Span(" ")] if column.symbol and any(span.text for span in column.label) else []
    english = [Span("\n"), *column.english] if column.english else []
    label = Text([*column.label, *gap, *column.symbol, *english], head_style)
    unit = Text(with_minus_signs(column.unit), replace(head_style, colour=MUTED))
    style = Style(size=size, line_spacing=1.3)
    cells = [
        _name(row, style) if names else _cell("" if row.remark and index else row.cells[index], style)
        for row in rows
    ]
    figures = [cell for cell in cells if isinstance(cell, AlignedFigure)]
    whole = max((figure.whole for figure in figures), default=0)
    fraction = max((figure.fraction for figure in figures), default=0)
    for figure in figures:
        figure.offset = (whole - fraction) / 2
    prose = [cell.widest for cell in cells if isinstance(cell, Text)]
    chinese = Text([*column.label, *gap, *column.symbol], head_style).widest if label.has_ideographs else 0
    ideographs = min(chinese, FEWEST_IDEOGRAPHS * head_style.size)
    words = min(
        max(label.narrowest, ideographs, unit.widest, *prose), WIDEST_NAMES if names else WIDEST_WORDS
    )
    return SetColumn(
        label,
        unit,
        cells,
        max(whole + fraction, words) + 2 * PADDING,
        min(chinese, WIDEST_WORDS) + 2 * PADDING,
    )


def _name(row: Row, style: Style) -> Text:
    quantity = [*symbol(row.symbol), Span(colon())] if row.symbol else []
    return Text([*quantity, *say(row.cells[0]).stacked()], style)


def _cell(content: str | Words, style: Style) -> Flowable:
    if isinstance(content, Words):
        return Text(content.stacked(), replace(style, align="centre"))
    content = with_minus_signs(content)
    if FIGURE.fullmatch(content) and len(content) <= LONGEST_FIGURE:
        return AlignedFigure(content, style)
    return Text(marked(content), replace(style, align="centre"))


def _spread(columns: Sequence[SetColumn], width: float) -> list[float]:
    """What is spare first keeps short Chinese heads on one line, and the rest is shared evenly."""
    widths = [column.width for column in columns]
    for at in sorted(range(len(columns)), key=lambda at: columns[at].unbroken):
        if 0 < columns[at].unbroken - widths[at] <= width - sum(widths):
            widths[at] = columns[at].unbroken
    return [each + (width - sum(widths)) / len(widths) for each in widths]


def _figure_grid(
    title: Sayable, columns: Sequence[SetColumn], rows: Sequence[Row], width: float, size: float
) -> Grid:
    widths = _spread(columns, width)
    body = []
    for index, row in enumerate(rows):
        cells = [column.cells[index] for column in columns]
        if row.remark:
            style = Style(size=size, face="italic", colour=MUTED, line_spacing=1.3)
            cells[1:] = [Text(say(row.remark).inline(), style)]
        body.append(GridRow(cells, widths, BODY_ROW))
    caption = GridRow([Text(say(title).inline(), STRONG)], widths, RowStyle(above=3, below=3))
    return Grid(body, head=[caption, GridRow(_heads(columns), widths, HEAD_ROW)])


def _heads(columns: Sequence[SetColumn]) -> list[list[Flowable]]:
    """Labels that end on one line, then a line of units, with a gap where a column has none."""
    if not any(column.unit.widest for column in columns):
        return [[column.label] for column in columns]
    return [
        [column.label, column.unit if column.unit.widest else Spacer(0, column.unit.style.leading)]
        for column in columns
    ]
