"""The annex: the uncertainty budget of every point."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext_lazy as _
from reportlab.platypus import Flowable, Spacer

from budgets.engine.messages import figure
from budgets.engine.results import BudgetResult
from budgets.templatetags.budgets import digits, dof
from certificates.content import Content
from certificates.pdf.budget import budget_table, correlations
from certificates.pdf.layout.bilingual import Both, Words, say
from certificates.pdf.layout.blocks import prose, section
from certificates.pdf.layout.styles import PROSE
from certificates.pdf.layout.text import Text
from certificates.pdf.notation import with_minus_signs, with_symbols
from certificates.pdf.results import title_of_table
from certificates.uncertainty_report.verdict import place, with_unit
from certificates.wording.punctuation import colon
from instruments.snapshot.schema import Snapshot


def annex(content: Both[Content], width: float) -> list[Flowable]:
    story: list[Flowable] = []
    for table in content.parts(lambda each: each.tables) if content.lead.annex else ():
        name = title_of_table(table)
        for point in table.parts(lambda each: each.points):
            if result := point.part(lambda each: each.result):
                where = with_minus_signs(place(table.lead, point.lead))
                foot = [_totals(result.lead), *prose(*correlations(result.lead))]
                title = Words(name.lead + colon() + where, name.english)
                story += [Spacer(0, 6), *budget_table(title, result, width, foot)]
    return section(_("Annex: uncertainty budgets"), story[1:])


def annex_texts(content: Snapshot) -> Iterator[str]:
    """What the annex prints of the engine's results, which are otherwise not printed."""
    for table in content.tables if content.annex else ():
        for point in table.points:
            for line in point.result["components"] if point.result else ():
                yield from (line["input"], line["name"], line["unit"])


def _totals(result: BudgetResult) -> Text:
    unit, reported = result["unit"], result["reported"]
    last = say(_("reported U = %(U)s"), U=with_unit(reported["U"], unit))
    totals = [
        f"u_c = {with_unit(digits(result['u_c'], 4), unit)}",
        f"ν_eff = {figure(dof(result['dof_eff']))}",
        f"k = {figure(reported['k'])}",
        last.lead,
    ]
    words = Words(";  ".join(totals), last.english.partition(" = ")[0])
    spans = words.inline(lambda text: with_symbols(text, {"u_c", "ν_eff", "k", "U"}))
    return Text(spans, replace(PROSE, space_after=3))
