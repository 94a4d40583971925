"""One point of the uncertainty evaluation in full: inputs, sources, budget and Monte Carlo."""

from collections.abc import Sequence
from dataclasses import asdict, replace

from django.utils.translation import gettext as _
from reportlab.platypus import Flowable, Spacer

from budgets.engine.messages import figure, figures
from budgets.engine.results import BudgetResult, InputResult, Intermediate
from budgets.engine.specs import BudgetDocument
from budgets.presentation.histogram import histogram
from budgets.templatetags import budgets
from budgets.templatetags.budgets import digits, dof, estimate, to_place_of, trimmed
from certificates.pdf.budget import budget_table, correlations
from certificates.pdf.layout.bilingual import alone
from certificates.pdf.layout.blocks import fields, prose, section
from certificates.pdf.layout.chart import chart_flowable
from certificates.pdf.layout.styles import ACCENT, PROSE, STRONG, Style
from certificates.pdf.layout.tables import table_of_texts
from certificates.pdf.layout.text import Text
from certificates.pdf.notation import equation, symbol, with_minus_signs, with_symbols
from certificates.uncertainty_report import sources
from certificates.uncertainty_report.report import Detail, Part
from certificates.uncertainty_report.verdict import UNROUNDED_DIGITS, meets, place, with_unit
from certificates.wording.punctuation import colon, listed
from instruments.snapshot.titles import table_title

CELL = Style(size=8, line_spacing=1.3)
RESULT_LABELS = 190


def point_in_full(part: Part, detail: Detail, item_titles: dict[str, str], width: float) -> list[Flowable]:
    point, table = detail.point, part.table
    budget, result = point.budget, point.result
    assert budget
    assert result
    title = table_title(table) + colon() + with_minus_signs(place(table, point))
    story: list[Flowable] = [Text(title, Style(size=15, colour=ACCENT, space_after=4))]
    if budgets.equations(budget) != part.item.model:
        # Shared errors and row-by-row results add terms, which the tables below name.
        story += fields(
            [(_("Model at this point"), [Text(equation(f)) for f in budgets.equations(budget)])], width
        )
    left_out = [
        _("Left out: %(text)s, in row %(row)d of “%(label)s”. Reason: %(left_out_because)s")
        % {**asdict(each), "text": figure(each.text), "label": part.item.columns[each.column].label}
        for each in point.readings
        if each.left_out_because
    ]
    warnings = [warning["message"] for warning in result["warnings"]]
    return [
        *story,
        *section(_("Quantities and sensitivities"), [*_quantities(budget, result, width), *prose(*left_out)]),
        *section(_("Sources of uncertainty"), _sources(budget, result, item_titles, width)),
        *section(_("Summary of the budget"), _summary(result, width), room=150),
        *section(_("Result"), _result(part, result, width), room=120),
        *section(_("Warnings"), prose(*warnings)),
        *section(
            _("Comparison with Monte Carlo"),
            _monte_carlo(detail, width),
            room=390 if detail.with_histogram else 150,
        ),
    ]


def _table(heads: Sequence[str], rows: list[list[str]], shares: Sequence[float], width: float) -> Flowable:
    """The first cell of a row is a quantity's name."""
    head = [Text(each, replace(CELL, colour=ACCENT)) for each in heads]
    body = [
        [Text(symbol(name), CELL), *(Text(with_minus_signs(c), CELL) for c in cells)] for name, *cells in rows
    ]
    return table_of_texts(head, body, [share * width for share in shares])


def _quantities(budget: BudgetDocument, result: BudgetResult, width: float) -> list[Flowable]:
    def row(quantity: InputResult | Intermediate, meaning: list[str], sensitivity: str) -> list[str]:
        u = figure(digits(quantity["u"])) if quantity["u"] else _("constant")
        described = "\n".join(filter(None, meaning))
        return [
            quantity["name"],
            described,
            figure(estimate(quantity)),
            u,
            quantity["unit"],
            figure(sensitivity),
        ]

    rows = []
    for each in result["inputs"]:
        meaning = [each["label"]]
        read = budget["inputs"][each["name"]].get("readings") or []
        if len(read) > 1 or (read and each["correction"]):
            meaning.append(_("Readings: %s") % sources.readings(read, each["unit"]))
        if each["correction"]:
            meaning.append(_("Corrected by %s") % with_unit(trimmed(each["correction"], 6), each["unit"]))
        rows.append(row(each, meaning, trimmed(each["sensitivity"])))
    rows += [row(each, [_("Intermediate result")], "") for each in result["intermediates"]]
    sensitivity = _("Sensitivity, %s per unit") % result["unit"] if result["unit"] else _("Sensitivity")
    heads = [_("Quantity"), _("Meaning and data"), _("Estimate"), _("Standard uncertainty"), _("Unit")]
    shares = (0.1, 0.39, 0.16, 0.13, 0.09, 0.13)
    return [_table([*heads, sensitivity], rows, shares, width), Spacer(0, 4)]


def _sources(
    budget: BudgetDocument, result: BudgetResult, item_titles: dict[str, str], width: float
) -> list[Flowable]:
    rows = [
        [
            line["input"],
            line["name"],
            line["data"],
            sources.origin(line, item_titles),
            f"{line['type']}, {budgets.distribution(line['distribution'])}",
        ]
        for line in sources.lines(budget, result)
    ]
    heads = [_("Input"), _("Source"), _("Data"), _("Origin"), _("Type and distribution")]
    return [_table(heads, rows, (0.1, 0.17, 0.28, 0.32, 0.13), width)] if rows else []


def _summary(result: BudgetResult, width: float) -> list[Flowable]:
    none = _(
        "The inputs are taken as uncorrelated. An error that two quantities share is an input of its own."
    )
    return budget_table("", alone(result), width, prose(*correlations(result)) or prose(none))


def _result(part: Part, result: BudgetResult, width: float) -> list[Flowable]:
    def stated(text: str, style: Style = PROSE) -> Text:
        names = {"u_c", "ν_eff", "k", "p", "U", result["name"]}
        return Text(with_symbols(with_minus_signs(text), names), replace(style, size=9.5, space_after=0))

    unit, reported, required = result["unit"], result["reported"], part.item.required_U
    probability = [f"p = {figure(result['probability'])}"] if result["probability"] else []
    statement = listed(
        [f"{result['name']} = {with_unit(reported['value'], unit)}", f"U = {with_unit(reported['U'], unit)}"]
    )
    verdict = ""
    if required is not None:
        words = _("%s: met") if meets(result, required) else _("%s: NOT MET")
        verdict = words % with_unit(trimmed(required, 15), unit)
    return fields(
        [
            (
                _("Combined standard uncertainty"),
                stated(f"u_c = {with_unit(digits(result['u_c'], 4), unit)}"),
            ),
            (_("Effective degrees of freedom"), stated(f"ν_eff = {figure(dof(result['dof_eff']))}")),
            (_("Coverage factor"), stated(listed([f"k = {figure(reported['k'])}", *probability]))),
            (_("Before rounding"), stated(f"U = {with_unit(digits(result['U'], UNROUNDED_DIGITS), unit)}")),
            (_("Reported"), stated(statement, STRONG)),
            (_("Required U"), verdict),
        ],
        width,
        label_width=RESULT_LABELS,
    )


def _monte_carlo(detail: Detail, width: float) -> list[Flowable]:
    result, notes = detail.simulation.result, prose(*detail.simulation.notes)
    if not result:
        return notes
    run, unit = result["monte_carlo"], result["unit"]

    def interval(ends: list[float]) -> str:
        return with_unit(f"[{figures(to_place_of(end, run['u']) for end in ends)}]", unit)

    agreement = (
        _("The ends of the first-order interval agree with the symmetric one to within %s.")
        if run["agrees"]
        else _(
            "An end of the first-order interval differs from the symmetric one by more than %s. "
            "This test is strict: a sound budget with few readings often fails it."
        )
    )
    facts = [
        (_("Trials, seed and probability"), figures([run["trials"], run["seed"], run["probability"]])),
        (_("Mean"), with_unit(to_place_of(run["mean"], run["u"]), unit)),
        (_("Standard deviation"), with_unit(digits(run["u"]), unit)),
        (_("Symmetric interval"), interval(run["symmetric"])),
        (_("Shortest interval"), interval(run["shortest"])),
        (_("First-order interval, at that probability"), interval(run["first_order"])),
    ]
    story = [
        *fields(facts, width, label_width=RESULT_LABELS),
        Spacer(0, 3),
        *prose(agreement % with_unit(trimmed(run["tolerance"]), unit)),
        *notes,
    ]
    if detail.with_histogram and (chart := histogram(result)):
        story += [chart_flowable(chart, width)]
    return story
