"""The top of the first page: the lab, the title, and what an amendment replaces."""

from dataclasses import replace

from django.utils.translation import gettext_lazy as _
from reportlab.platypus import Flowable, Spacer

from certificates.content import Content
from certificates.pdf.layout.bilingual import Both, Words, in_both, say
from certificates.pdf.layout.blocks import lead_in, paragraph, rule, side_by_side
from certificates.pdf.layout.grid import Cell, Grid, GridRow, RowStyle
from certificates.pdf.layout.styles import PROSE, SMALL, STRONG, TINT, TITLE, Style
from certificates.pdf.layout.text import Span, Text
from certificates.pdf.logo import Logo
from instruments.snapshot.schema import AmendmentCopy

RIGHT = replace(SMALL, align="right")
SUBTITLE = Style(size=14)
TITLE_SIZES = (24, 21, 18)
GUTTER = 14


def title_of(content: Content) -> Words:
    return say(_("Amended calibration certificate") if content.amendment else _("Calibration certificate"))


def number_of(content: Content) -> str:
    return str(_("PREVIEW")) if content.preview else content.number


def letterhead(both: Both[Content], width: float) -> list[Flowable]:
    content, lab = both.lead, both.lead.lab
    name = Text(lab.name, Style(size=14, face="bold", line_spacing=1.25, space_after=2))
    blocks: list[Cell] = [[name, Text(lab.accreditation, SMALL)], Text(lab.address.strip(), RIGHT)]
    widths = [0.64 * width, 0.36 * width]
    if lab.logo_sha256:
        logo = Logo(lab.logo_sha256)
        blocks.insert(0, logo)
        widths = [logo.width + GUTTER, 0.74 * width - logo.width - GUTTER, 0.26 * width]
    number = [
        paragraph(_("Certificate number"), RIGHT),
        Text(number_of(content), Style(size=12, face="bold", align="right", line_spacing=1.25)),
    ]
    words, amendment = title_of(content), both.part(lambda each: each.amendment)
    title = [_title(words.lead, 0.7 * width - GUTTER), Text([Span(words.english).quietly()], SUBTITLE)]
    return [
        side_by_side(blocks, widths, GUTTER),
        rule(strong=True, before=8, after=16),
        side_by_side([title, number], [0.7 * width, 0.3 * width]),
        *(_amendment(amendment, width) if amendment else []),
    ]


def _title(words: str, width: float) -> Text:
    """In the largest size that keeps it on one line."""
    sizes = [Text(words, replace(TITLE, size=size)) for size in TITLE_SIZES]
    return next((title for title in sizes if title.widest <= width), sizes[-1])


def _amendment(amendment: Both[AmendmentCopy], width: float) -> list[Flowable]:
    replaces = _("Amendment to certificate %(number)s, which it replaces in full.")
    line = replace(PROSE, space_after=2)
    changes = amendment.lines(lambda each: each.changes)
    parts: list[Flowable] = [
        paragraph(
            in_both(lambda: replaces % {"number": amendment.lead.replaces}),
            replace(STRONG, size=11, space_after=4),
        ),
        Text([*lead_in(_("Reason:"), "bold"), Span(amendment.lead.reason.strip())], line),
        Text(lead_in(_("What changed:"), "bold"), line),
        *(paragraph(change.changed("•\xa0{}".format), line) for change in changes),
    ]
    box = RowStyle(above=8, below=6, left=10, right=10, background=TINT)
    return [Spacer(0, 10), Grid([GridRow([parts], [width], box)])]
