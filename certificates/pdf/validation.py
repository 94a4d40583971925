"""The software validation report, for the lab to file."""

from typing import Literal

from django.utils.translation import gettext
from reportlab.platypus import Flowable, Spacer

from budgets.validation import Case, Report
from certificates.pdf.closing import with_offset
from certificates.pdf.layout.blocks import fields, section
from certificates.pdf.layout.document import Document
from certificates.pdf.layout.pages import Together
from certificates.pdf.layout.styles import PROSE, SMALL, STRONG, TITLE
from certificates.pdf.layout.tables import text_table
from certificates.pdf.layout.text import Text
from certificates.pdf.notation import typeset

SHARES = (0.22, 0.14, 0.21, 0.21, 0.12, 0.10)


def _case(case: Case, width: float) -> Flowable:
    heads = [
        gettext("Figure"),
        gettext("Printed"),
        gettext("Expected"),
        "LabCal",
        gettext("Tolerance"),
        gettext("Verdict"),
    ]
    verdicts = {True: gettext("Passed"), False: gettext("FAILED")}
    rows = [
        [
            each.figure,
            *map(typeset, (each.printed, each.expected, each.ours, each.tolerance)),
            verdicts[each.passed],
        ]
        for each in case.comparisons
    ]
    table = text_table(heads, rows, [share * width for share in SHARES])
    parts = [Text(case.title, STRONG), Text(case.source, SMALL), Spacer(0, 3), table, Spacer(0, 3)]
    return Together([*parts, Text(case.note, SMALL), Spacer(0, 10)])


def render_validation(report: Report, *, lab: str = "", paper: Literal["A4", "letter"] = "A4") -> bytes:
    title = gettext("Software validation report")
    document = Document(
        title=f"{title}, {report.at:%Y-%m-%d}", author=lab or "LabCal", paper=paper, specimen=False
    )
    width = document.width
    facts = [
        (gettext("Laboratory"), lab),
        (gettext("Run at"), with_offset(report.at)),
        *report.versions.items(),
    ]
    method = gettext(
        "“Printed” is what the source prints. “Expected” is certified by the source, or worked out "
        "from its data with other software (GTC and gsw). LabCal's figure must lie within the "
        "tolerance of the expected one."
    )
    return document.build(
        [
            Text(title, TITLE),
            *section(gettext("Verdict"), [Text(report.verdict, STRONG), Spacer(0, 4), Text(method, PROSE)]),
            *section(gettext("Installation"), fields(facts, width)),
            *section(gettext("Examples"), [_case(case, width) for case in report.cases], room=160),
        ]
    )
