"""A point's budget as a table, for the evaluation report and the certificate's annex."""

from collections.abc import Sequence

from django.utils.translation import gettext_lazy as _
from reportlab.platypus import Flowable

from budgets.engine.messages import figure
from budgets.engine.results import BudgetResult, ComponentResult, CovarianceTerm
from budgets.templatetags.budgets import digits, dof, percent, trimmed
from certificates.pdf.layout.bilingual import Both, Sayable, Words, in_both, say
from certificates.pdf.layout.tables import Row, column, figure_table
from certificates.pdf.notation import with_minus_signs

Result = BudgetResult  # its name in release 0.1.0


def budget_table(
    title: Sayable, result: Both[BudgetResult], width: float, foot: Sequence[Flowable]
) -> list[Flowable]:
    columns = [
        column(_("Source")),
        column(_("Stated")),
        column(_("Divisor")),
        column(_("Standard uncertainty"), "u_i"),
        column(_("Unit")),
        column(_("Sensitivity"), "c_i"),
        column(_("Contribution"), unit=result.lead["unit"]),
        column("", "ν_i"),
        column(_("Share"), unit="%"),
    ]
    rows = [_row(line) for line in result.parts(lambda each: each["components"])]
    return figure_table(title, columns, rows, width, foot, named_rows=True)


def _row(component: Both[ComponentResult]) -> Row:
    line, name = component.lead, component.words(lambda each: each["name"])
    return Row(
        [
            name,
            trimmed(line["stated"]),
            trimmed(line["divisor"]),
            digits(line["u"]),
            Words(line["unit"]),
            trimmed(line["sensitivity"]),
            digits(line["contribution"]),
            dof(line["dof"]),
            percent(line["share"]) if line["counted"] else say(_("not counted")),
        ],
        symbol=line["input"],
    )


def correlations(result: BudgetResult) -> list[Words]:
    return [_correlation(pair).changed(with_minus_signs) for pair in result["correlations"]]


def _correlation(pair: CovarianceTerm) -> Words:
    words = _("%(inputs)s are correlated: r = %(r)s. The covariance term is %(share)s %% of the variance.")
    figures = {"r": figure(trimmed(pair["r"], 3)), "share": figure(percent(pair["share"]))}
    return in_both(lambda: words % {"inputs": ", ".join(pair["inputs"]), **figures})
