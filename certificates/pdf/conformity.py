"""The statement of conformity: which results, against which limits, by which rule."""

from django.utils.translation import gettext_lazy as _
from reportlab.platypus import Flowable, Spacer

from certificates.content import Content
from certificates.pdf.layout.bilingual import Both, in_both, say
from certificates.pdf.layout.blocks import Field, fields, paragraph
from certificates.pdf.layout.pages import Together
from certificates.pdf.layout.styles import SMALL, STRONG
from certificates.pdf.layout.tables import Column, Row, column, figure_table
from certificates.pdf.layout.text import Text
from certificates.pdf.results import title_of_table
from certificates.wording.punctuation import colon
from instruments.conformity.words import outcome_words
from instruments.snapshot.schema import PointCopy, TableCopy
from instruments.snapshot.titles import table_title

NONE = "—"


def conformity(content: Both[Content], width: float) -> list[Flowable]:
    judged = [table for table in content.parts(lambda each: each.tables) if table.lead.conformity]
    rule = content.part(lambda each: each.decision_rule)
    if not judged or not rule:
        return []
    scope = _(
        "The statement covers only the results judged below, against the limits beside them. A table's "
        "outcome is that of its worst point. Each point is judged before its figures are rounded."
    )
    facts: list[Field] = [
        (_("Outcome"), [_outcome(table) for table in judged]),
        (_("Decision rule"), rule.words(lambda each: each.text)),
        ("", [paragraph(scope, SMALL)]),
    ]
    story: list[Flowable] = [Together(fields(facts, width))]
    for table in judged:
        title = say(_("Conformity: %(table)s"), table=title_of_table(table))
        rows = [_row(point) for point in table.lead.points]
        story += [Spacer(0, 6), *figure_table(title, _columns(table), rows, width)]
    return story


def _outcome(table: Both[TableCopy]) -> Text:
    words = table.words(lambda each: table_title(each) + colon() + outcome_words(each.conformity or ""))
    return paragraph(words.without(table.words(lambda each: each.title)), STRONG)


def _columns(table: Both[TableCopy]) -> list[Column]:
    unit = table.lead.result_unit
    return [
        column(table.words(lambda each: each.setting.label), unit=table.lead.setting.unit),
        column(_("Result"), unit=unit),
        column("", "U", unit),
        column(_("Lower limit"), unit=unit),
        column(_("Upper limit"), unit=unit),
        column(_("Ratio of limit to U"), symbols={"U"}),
        column(_("Probability of conformity"), unit="%"),
        column(_("Outcome")),
    ]


def _row(point: PointCopy) -> Row:
    if not (judged := point.conformity) or not point.result:
        return Row(
            [point.nominal],
            say(_("Measured, not reported and not judged") if point.unreported else _("Not judged")),
        )
    reported = point.result["reported"]
    figures = [reported["value"], reported["U"], judged.lower, judged.upper, judged.ratio, judged.probability]
    outcome = in_both(lambda: outcome_words(judged.outcome))
    return Row([point.nominal, *(each or NONE for each in figures), outcome])
