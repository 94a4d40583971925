"""A certificate's tables of results, each with its summary figures and its note."""

import re
from dataclasses import replace

from django.utils.translation import gettext_lazy as _
from reportlab.platypus import Flowable, Spacer

from certificates.pdf.layout.bilingual import Both, Words, say
from certificates.pdf.layout.blocks import fields, lead_in, paragraph
from certificates.pdf.layout.chart import chart_flowable, labelled_in_both
from certificates.pdf.layout.pages import Together
from certificates.pdf.layout.styles import PROSE, SMALL, STRONG
from certificates.pdf.layout.tables import Column, Row, column, figure_table
from certificates.pdf.layout.text import Span, Text
from certificates.pdf.notation import SYMBOL, quantities_in, typeset, written_equation
from certificates.wording.punctuation import colon
from instruments.snapshot.charts import comparison_chart, error_chart
from instruments.snapshot.schema import Figure, FitCopy, FitRowCopy, Heading, PointCopy, TableCopy
from instruments.snapshot.titles import table_title
from labcal.core.charts import Chart

# In the chart's own units. Wider than on a page, so that its type comes out as small as a table's.
PLOT_WIDTH, PLOT_HEIGHT = 720, 215


def title_of_table(table: Both[TableCopy]) -> Words:
    return table.words(table_title).without(table.words(lambda each: each.title))


def symbols_in_heads(table: TableCopy) -> set[str]:
    named = {heading.name for heading in (table.setting, *table.headings)}
    return {name for name in quantities_in(table.model) & named if SYMBOL.fullmatch(name)}


def results_table(table: Both[TableCopy], width: float) -> list[Flowable]:
    quantities = symbols_in_heads(table.lead) | {"U", "k"}
    headings = table.parts(lambda each: [each.setting, *each.headings])
    columns = [_column(heading, quantities) for heading in headings]
    foot = [_summary(figure) for figure in table.parts(lambda each: each.summary)]
    if note := table.words(lambda each: each.note):
        foot.append(paragraph(note, replace(SMALL, space_after=2)))
    rows = [_row(point) for point in table.parts(lambda each: each.points)]
    parts = figure_table(title_of_table(table), columns, rows, width, foot)
    chart, fit = table.part(error_chart), table.part(lambda each: each.fit)
    # A fit plots the same errors itself, and a lone point shows no course: then only limits earn a plot.
    if chart and (len(chart.lead.series) > 1 or (not fit and len(chart.lead.series[0].points) > 1)):
        name, shown = table.words(lambda each: each.title), chart.words(lambda each: each.title)
        title = Words(
            name.lead + colon() + shown.lead, ": ".join(filter(None, [name.english, shown.english]))
        )
        parts += _plot(title, chart, width)
    return [*parts, *(_fit(table, fit, width) if fit else []), Spacer(0, 8)]


def _plot(title: Words, chart: Both[Chart], width: float) -> list[Flowable]:
    drawing = chart_flowable(replace(labelled_in_both(chart), width=PLOT_WIDTH, height=PLOT_HEIGHT), width)
    return [Spacer(0, 8), Together([Text(title.inline(), replace(STRONG, space_after=2)), drawing])]


def _column(heading: Both[Heading], quantities: set[str]) -> Column:
    """The head shows the column's symbol where the model uses one, so that the equations can be followed."""
    name, unit, label = heading.lead.name, heading.lead.unit, heading.words(lambda each: each.label)
    if name not in quantities:
        return column(label, unit=unit, symbols={"U", "u", "s", "k"})
    ending = re.compile(rf"(?:^|,? |(?<=[\u4e00-\u9fff])，?){re.escape(name)}$")
    return column(label.changed(lambda text: ending.sub("", text)), name, unit)


def _row(point: Both[PointCopy]) -> Row:
    if reason := point.words(lambda each: each.skipped_because):
        unreported = _("Measured and not reported: %(reason)s")
        words = unreported if point.lead.unreported else _("Not measured: %(reason)s")
        return Row([point.lead.nominal], say(words, reason=reason))
    return Row([point.lead.nominal, *point.lead.cells])


def _summary(figure: Both[Figure]) -> Text:
    """Its text is a bare figure, or else a sentence such as a verdict."""
    label, value = figure.words(lambda each: each.label), figure.words(lambda each: each.text)
    value = value.changed(lambda text: f"{typeset(text)}\xa0{figure.lead.unit}".rstrip("\xa0"))
    spans = [*lead_in(label), *value.stacked(lambda text: [Span(text, "bold")])]
    return Text(spans, replace(PROSE, space_after=3))


def _equation(line: Words) -> Text:
    """The English repeats only the words that follow the equation."""
    line = line.changed(written_equation)
    formula, comma, words = line.english.partition(", ")
    return Text(
        (Words(line.lead, words) if comma and line.lead.startswith(formula) else line).inline(), PROSE
    )


def _row_name(row: Both[FitRowCopy], table: TableCopy) -> Words:
    for point in table.points:
        if point.id == row.lead.point:
            return Words(table.setpoint(point).written(typeset).label)
    return row.words(lambda each: each.label)


def _fit(table: Both[TableCopy], fit: Both[FitCopy], width: float) -> list[Flowable]:
    columns = [column(_("Row")), *(_column(head, set()) for head in fit.parts(lambda each: each.headings))]
    rows, foot = [], []
    for row in fit.parts(lambda each: each.rows):
        name, reason = _row_name(row, table.lead), row.lead.left_out_because
        rows.append(Row([replace(name, lead=name.lead + " *" * bool(reason)), *row.lead.cells]))
        if reason:
            remark = say(_("* %(row)s is left out of the fit: %(reason)s"), row=name, reason=reason)
            foot.append(paragraph(remark, replace(SMALL, space_after=3)))
    foot += [_summary(figure) for figure in fit.parts(lambda each: each.figures)]
    foot.append(paragraph(fit.words(lambda each: each.note)))
    coefficients = [(name, typeset(text)) for name, text in fit.lead.coefficients.items()]
    new = [
        Text(say(_("New coefficients")).inline(), replace(STRONG, space_after=3)),
        *map(_equation, fit.lines(lambda each: each.equation)),
    ]
    chart = table.part(comparison_chart)
    assert chart
    return [
        Spacer(0, 8),
        Together([*new, *fields(coefficients, width, label_width=50)]),
        Spacer(0, 8),
        *figure_table(_("The fit, with residuals as fitted less given"), columns, rows, width, foot),
        *_plot(chart.words(lambda each: each.title), chart, width),
    ]
