"""The parts that a report is put together from: headings, rules, fields and blocks side by side."""

from collections.abc import Sequence

from reportlab.platypus import CondPageBreak, Flowable, HRFlowable

from budgets.engine.messages import language
from certificates.pdf.layout.bilingual import Sayable, Setter, Words, is_beside_english, plain, say
from certificates.pdf.layout.fonts import Face
from certificates.pdf.layout.grid import Cell, Grid, GridRow, RowStyle
from certificates.pdf.layout.pages import Together
from certificates.pdf.layout.styles import ACCENT, BODY, LABEL, PROSE, RULE, SECTION, Style
from certificates.pdf.layout.text import Span, Text
from certificates.wording.punctuation import colon

LABEL_WIDTH = 108
LABEL_WIDTHS = {"ru": 128, "zh-hans": 80}
ENGLISH_LABEL_WIDTH = 62
LABEL_GAP = 8
HEADING_HEIGHT = 38

Field = tuple[Sayable, Sayable | Cell]


def rule(*, strong: bool = False, before: float = 0, after: float = 0) -> Flowable:
    return HRFlowable(
        width="100%",
        thickness=1.2 if strong else 0.5,
        color=ACCENT if strong else RULE,
        lineCap="butt",
        spaceBefore=before,
        spaceAfter=after,
    )


def section(title: Sayable, body: Sequence[Flowable], *, room: float = 85) -> list[Flowable]:
    """A heading and its body, begun on a new page unless `room` is left. An empty body gets no heading."""
    if not body:
        return []
    heading = [Text(say(title).inline(), SECTION), rule(before=2, after=5)]
    if isinstance(body[0], Together):
        return [CondPageBreak(room), Together([*heading, *body[0].parts]), *body[1:]]
    if isinstance(body[0], Grid):
        room = max(room, HEADING_HEIGHT + body[0].least_height)
    return [CondPageBreak(room), *heading, *body]


def paragraph(message: Sayable, style: Style = PROSE, setter: Setter = plain) -> Text:
    """With its English, if any, below it."""
    return Text(say(message).stacked(setter), style)


def lead_in(label: Sayable, face: Face | None = None) -> list[Span]:
    """A label that a text runs on from, with one colon after both its languages."""
    words = say(label).changed(lambda text: text.rstrip(":："))
    return [*words.inline(lambda text: [Span(text, face)]), Span(colon(), face)]


def prose(*messages: Sayable) -> list[Flowable]:
    said = (say(message).changed(str.strip) for message in messages)
    return [paragraph(words) for words in said if words]


def fields(pairs: Sequence[Field], width: float, label_width: float = 0) -> list[Flowable]:
    """Labels with their values beside them. A field without a value is left out."""
    label_width = label_width or _label_width()
    widths, style = [label_width, width - label_width], RowStyle(below=2.5, right=LABEL_GAP)
    rows = [
        GridRow([_label(say(label), label_width - LABEL_GAP), _value(value)], widths, style)
        for label, value in pairs
        if value
    ]
    return [Grid(rows)] if rows else []


def _label_width() -> float:
    """The same in every section of a document, so that their values line up."""
    return LABEL_WIDTHS.get(language(), LABEL_WIDTH) + ENGLISH_LABEL_WIDTH * is_beside_english()


def _label(words: Words, width: float) -> Text:
    one_line = Text(words.inline(), LABEL)
    return one_line if one_line.widest <= width else paragraph(words, LABEL)


def _value(value: Sayable | Cell) -> Cell:
    return value if isinstance(value, Flowable | list) else paragraph(value, BODY)


def side_by_side(blocks: Sequence[Cell], widths: Sequence[float], gutter: float = 14) -> Flowable:
    # The last block needs no gutter: it runs to the margin.
    return Grid([GridRow(blocks, [*widths[:-1], widths[-1] + gutter], RowStyle(right=gutter))])
