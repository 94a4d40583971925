"""The uncertainty evaluation for an assessor: what it says, and in which order."""

from collections.abc import Collection
from dataclasses import replace

from django.utils.translation import gettext as _
from django.utils.translation import pgettext
from reportlab.platypus import Flowable, PageBreak, Spacer

from budgets import engine
from budgets.templatetags.budgets import digits, dof
from certificates.pdf.layout.bilingual import printed_in
from certificates.pdf.layout.blocks import fields, prose, rule, section
from certificates.pdf.layout.document import Document
from certificates.pdf.layout.styles import PROSE, SMALL, STRONG, TITLE
from certificates.pdf.layout.tables import Row, column, figure_table, text_table
from certificates.pdf.layout.text import Span, Text
from certificates.pdf.notation import equation, with_minus_signs
from certificates.uncertainty_report.pdf_point import point_in_full
from certificates.uncertainty_report.report import Part, Report, report_of
from certificates.uncertainty_report.verdict import UNROUNDED_DIGITS, meets, verdict
from certificates.wording.coverage import coverage_statement
from certificates.wording.punctuation import run_on
from instruments.models import Session
from instruments.snapshot.titles import table_title
from labcal.core.charts import ALARM


def render_evaluation(session: Session, chosen: Collection[int], language: str) -> bytes:
    """The `chosen` points are as in `report_of`. Raises UndrawableError rather than lose a character."""
    with printed_in(language):
        return _evaluation(report_of(session, chosen))


def _evaluation(report: Report) -> bytes:
    lab, title = report.snapshot.lab, _("Uncertainty evaluation")
    mark = _("NOT APPROVED") + "  ·  " if report.cautions else ""
    document = Document(
        title=f"{mark}{title}, {report.session}",
        author=lab.name,
        paper=lab.paper,
        specimen=lab.specimen,
    )
    width = document.width
    story = [
        Text(lab.name, replace(STRONG, size=14)),
        rule(strong=True, before=6, after=12),
        Text(title, TITLE),
        Text(report.file.title, replace(STRONG, size=12, space_after=6)),
        *(Text(each, replace(STRONG, colour=ALARM, space_after=6)) for each in report.cautions),
        *_facts(report, width),
        *section(_("Overview and verdict"), _overview(report, width)),
        *section(_("Method"), _method(report)),
        *section(pgettext("of a measurement", "Model"), _models(report, width), room=160),
        *section(_("Standards"), _standards(report, width), room=120),
        *section(_("Remarks on the session"), _remarks(report)),
    ]
    titles = {item.key: item.title for item in report.file.items}
    for part in report.parts:
        for detail in part.details:
            story += [PageBreak(), *point_in_full(part, detail, titles, width)]
    return document.build(story)


def _facts(report: Report, width: float) -> list[Flowable]:
    copy = report.snapshot
    versions = {"session": copy.engine_version, "now": engine.VERSION}
    return fields(
        [
            (_("Procedure"), _("%(key)s, version %(version)d") % copy.method.model_dump()),
            (_("Data"), f"{report.session}, {copy.performed_on.isoformat()}"),
            (_("Instrument"), f"{copy.instrument.name}, {copy.instrument.serial}"),
            (_("Range"), "\n".join(map(with_minus_signs, copy.instrument.ranges))),
            (_("Measured by"), ", ".join(copy.measured_by)),
            (_("Report made on"), report.made_on.isoformat()),
            (_("LabCal's engine"), _("%(session)s for the budgets, %(now)s for Monte Carlo") % versions),
        ],
        width,
    )


def _rows(report: Report, part: Part) -> list[Row]:
    rows = []
    for point in part.table.points:
        if not (result := point.result):
            why = point.skipped_because or " ".join(report.lacks.get(point.id, []))
            rows.append(Row([point.nominal], _("Not evaluated: %(why)s") % {"why": why or "—"}))
            continue
        reported = result["reported"]
        cells = [point.nominal, reported["value"], digits(result["u_c"], 4), dof(result["dof_eff"])]
        cells += [reported["k"], digits(result["U"], UNROUNDED_DIGITS), reported["U"]]
        if part.item.required_U is not None:
            cells.append(_("met") if meets(result, part.item.required_U) else _("NOT MET"))
        rows.append(Row(cells))
    return rows


def _overview(report: Report, width: float) -> list[Flowable]:
    story: list[Flowable] = []
    for part in report.parts:
        item, table = part.item, part.table
        columns = [
            column(table.setting.label, unit=table.setting.unit),
            column(_("Result"), item.result, item.unit),
            column(_("Combined"), "u_c", item.unit),
            column(_("Degrees of freedom"), "ν_eff"),
            column(_("Coverage factor"), "k"),
            column(_("Before rounding"), "U", item.unit),
            column(_("Reported"), "U", item.unit),
            *([] if item.required_U is None else [column(_("Required U"))]),
        ]
        headline, *others = map(with_minus_signs, verdict(item, table))
        story += [
            *figure_table(table_title(table), columns, _rows(report, part), width),
            Spacer(0, 6),
            Text([Span(headline, "bold"), Span(run_on([headline, *others]).removeprefix(headline))], PROSE),
        ]
    return [*story, Text(coverage_statement(report.snapshot.tables), SMALL)]


def _method(report: Report) -> list[Flowable]:
    steps = [f"{number}. {step}" for number, step in enumerate(report.file.instructions, 1)]
    approach = _(
        "Standard uncertainties are combined by the law of propagation of uncertainty (JCGM 100), with "
        "sensitivities that are the model's derivatives at the estimates. The Monte Carlo method (JCGM 101) "
        "propagates the same distributions, as a check."
    )
    return prose(report.file.description, "\n".join(steps), approach)


def _models(report: Report, width: float) -> list[Flowable]:
    rows = _("Worked out for each row of readings; the result is the mean of the rows.")
    return fields(
        [
            (
                item.title,
                [
                    *(Text(equation(formula)) for formula in item.model),
                    *(Text(note.strip(), SMALL) for note in (rows * item.row_by_row, item.note) if note),
                ],
            )
            for item in report.file.items
        ],
        width,
    )


def _standards(report: Report, width: float) -> list[Flowable]:
    heads = [_("Used as"), _("Standard"), _("Certificate"), _("Issued by"), _("Valid until")]
    rows = [
        [
            each.role,
            f"{each.name}, {each.serial}",
            each.certificate_number,
            each.issuer,
            str(each.valid_until),
        ]
        for each in report.snapshot.standards
    ]
    shares = (0.18, 0.32, 0.17, 0.2, 0.13)
    return [text_table(heads, rows, [share * width for share in shares])] if rows else []


def _remarks(report: Report) -> list[Flowable]:
    deviations = [_("%(text)s Reason: %(reason)s") % each.model_dump() for each in report.snapshot.deviations]
    return prose(*report.findings, *deviations, report.snapshot.remarks)
