"""A certificate's measurement models, each with what its symbols stand for."""

from collections import defaultdict
from dataclasses import replace

from django.utils.translation import gettext_lazy as _
from reportlab.platypus import Flowable

from certificates.content import Content
from certificates.pdf.layout.bilingual import Both, Words, say
from certificates.pdf.layout.blocks import Field
from certificates.pdf.layout.styles import SMALL
from certificates.pdf.layout.text import Span, Text
from certificates.pdf.notation import equation, symbol, typeset
from certificates.pdf.results import symbols_in_heads
from certificates.wording.punctuation import colon, semicolon
from instruments.snapshot.schema import Figure, TableCopy


def models(both: Both[Content]) -> list[Field]:
    # An item's as-found and as-left tables share one model.
    tables = {
        (table.words(lambda each: each.title), tuple(table.lead.model)): table
        for table in both.parts(lambda each: each.tables)
    }
    return [
        (
            _("Measurement model") if len(tables) == 1 else say(_("Model: %(item)s"), item=item),
            [*(Text(equation(formula)) for formula in formulas), *_legend(table)],
        )
        for (item, formulas), table in tables.items()
    ]


def _legend(table: Both[TableCopy]) -> list[Flowable]:
    """The inputs that no column's head explains. Those with one meaning are listed together."""
    headed = symbols_in_heads(table.lead)
    by_meaning: dict[Words, list[Figure]] = defaultdict(list)
    for each in table.parts(lambda each: each.symbols):
        if each.lead.name not in headed and (each.lead.label or each.lead.text):
            by_meaning[each.words(lambda figure: figure.label)].append(each.lead)
    entries = [
        [
            *_joined([_stated(each) for each in symbols], ", "),
            *([Span(colon()), *meaning.inline()] if meaning else []),
        ]
        for meaning, symbols in by_meaning.items()
    ]
    return [Text(_joined(entries, semicolon()), replace(SMALL, space_before=2))] if entries else []


def _stated(figure: Figure) -> list[Span]:
    value = f"\xa0=\xa0{typeset(figure.text)}\xa0{figure.unit}".rstrip("\xa0") if figure.text else ""
    return [*symbol(figure.name), Span(value)]


def _joined(parts: list[list[Span]], between: str) -> list[Span]:
    return [span for part in parts for span in (Span(between), *part)][1:]
