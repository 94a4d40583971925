"""A chart on paper, from the same shapes that a page writes as SVG."""

from dataclasses import replace

from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from certificates.pdf.layout.bilingual import BETWEEN, Both, Words
from certificates.pdf.layout.styles import Style
from certificates.pdf.layout.text import CAPITAL_HEIGHT, Span, Text
from certificates.wording.punctuation import marked
from labcal.core.charts import FONT_SIZE, Chart, Shape

DOT_RADIUS = 3
MANY_DOTS = 60  # more are drawn finer, or they would merge into a band
LINE_WIDTH = 1.2
DASHES = (5, 4)
ANCHORS = {"start": 0, "middle": 0.5, "end": 1}


def labelled_in_both(chart: Both[Chart]) -> Chart:
    def axis(label: Words) -> str:
        # The unit follows the last comma, and is said once.
        name, comma, unit = label.english.rpartition(", ")
        return str(
            Words(label.lead, name) if comma and label.lead.removesuffix("）").endswith(unit) else label
        )

    series = chart.parts(lambda each: each.series)
    return replace(
        chart.lead,
        x_label=axis(chart.words(lambda each: each.x_label)),
        y_label=axis(chart.words(lambda each: each.y_label)),
        series=[replace(each.lead, label=str(each.words(lambda one: one.label))) for each in series],
    )


def chart_flowable(chart: Chart, width: float) -> Flowable:
    """The chart, scaled to this width. Its title is left to the caller, as on a page."""
    return _Drawing(chart, width)


class _Drawing(Flowable):
    def __init__(self, chart: Chart, width: float) -> None:
        super().__init__()
        self.shapes, self.scale = chart.shapes(), width / chart.width
        self.width, self.height = width, chart.height * self.scale

    def draw(self) -> None:
        # Shapes are measured from the top, and a PDF from the bottom.
        self.canv.translate(0, self.height)
        self.canv.scale(self.scale, self.scale)
        weight = 0.45 if sum(shape.kind == "dot" for shape in self.shapes) > MANY_DOTS else 1
        self.canv.setLineWidth(weight * LINE_WIDTH)
        self.canv.setLineJoin(1)
        for shape in self.shapes:
            _draw(self.canv, shape, weight * DOT_RADIUS)


def _draw(canvas: Canvas, shape: Shape, radius: float) -> None:
    first, *others = [(x, -y) for x, y in shape.points]
    canvas.setFillColor(shape.colour)
    if shape.kind == "text":
        _write(canvas, shape, *first)
    elif shape.kind == "dot":
        canvas.circle(*first, radius, stroke=0, fill=1)
    else:
        path = canvas.beginPath()
        path.moveTo(*first)
        for point in others:
            path.lineTo(*point)
        canvas.setStrokeColor(shape.colour)
        canvas.setDash(DASHES if shape.dashed else ())
        canvas.drawPath(path, stroke=shape.kind == "line", fill=shape.kind == "area")


def _write(canvas: Canvas, shape: Shape, x: float, y: float) -> None:
    lead, between, english = shape.text.replace("\n", " ").partition(BETWEEN)
    style = Style(size=FONT_SIZE, colour=shape.colour, line_spacing=CAPITAL_HEIGHT)
    text = Text([Span(marked(lead)), Span(between + english).quietly()], style)
    length = text.widest
    text.wrap(length, 0)
    text.drawOn(canvas, x - ANCHORS[shape.anchor] * length, y)
