"""Evaluate a budget document in JSON or YAML."""

import json
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path

from budgets.engine import evaluate
from budgets.engine.loading import load, unwrap
from budgets.engine.messages import _, pgettext
from budgets.engine.results import (
    BudgetResult,
    ComponentResult,
    CovarianceTerm,
    Intermediate,
    MonteCarloResult,
)
from budgets.engine.rounding import report, significant, to_places
from labcal.commands.terminal import aligned_table, printable, read_document


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=_("a budget document, bare or under the key “budget”"))
    parser.add_argument("--json", action="store_true", help=_("print the whole result as JSON"))


def run(arguments: Namespace) -> int:
    data = load(read_document(Path(arguments.file)))
    document = unwrap(data, "budget")
    result = evaluate(document)
    if arguments.json:
        # ASCII with escapes, which reaches a program intact whatever the console's encoding.
        print(json.dumps(result, indent=2, allow_nan=False))
        return 0
    title = document.get("title") or data.get("title")
    lines = [title, ""] if isinstance(title, str) else []
    text = "\n".join(printable(line) for line in [*lines, *_budget(result)])
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding))
    return 0


def _budget(result: BudgetResult) -> Iterator[str]:
    unit, reported = result["unit"], result["reported"]
    inputs = [[_("Quantity"), _("Unit"), _("Value"), "u"]]
    quantities: list[Intermediate] = [*result["inputs"], *result["intermediates"]]
    for row in quantities:
        rounded = report(row["value"], row["u"], digits=3)
        inputs.append([row["name"], row["unit"], rounded.value, rounded.U])
    yield from aligned_table(inputs, text_columns=2)
    yield ""
    if result["components"]:
        heads = [_("Input"), _("Source"), _("Type"), _("Distribution"), _("Unit"), _("Stated"), _("Divisor")]
        contribution = _("Contribution") + (f" ({unit})" if unit else "")
        heads += ["u", _("Sensitivity"), contribution, _("dof"), _("Share")]
        yield from aligned_table([heads, *map(_component, result["components"])], text_columns=5)
        yield ""
    if result["correlations"]:
        heads = [
            _("Correlation"),
            pgettext("origin", "From"),
            "r",
            _("Term") + (f" ({unit})²" if unit else ""),
            _("Share"),
        ]
        yield from aligned_table([heads, *map(_correlation, result["correlations"])], text_columns=2)
        yield ""
    if "monte_carlo" in result:
        yield from _monte_carlo(result["monte_carlo"], unit)
        yield ""
    yield _("Combined standard uncertainty: %(u)s") % {"u": f"{significant(result['u_c'], 3)} {unit}"}
    yield _("Effective degrees of freedom: %(dof)s") % {"dof": _dof(result["dof_eff"])}
    coverage = f"k = {reported['k']}"
    if result["probability"] is not None:
        coverage += f", p = {result['probability']}"
    figures = f"{reported['value']} ± {reported['U']}"
    yield f"{result['name']} = {f'({figures}) {unit}' if unit else figures}, {coverage}"
    for warning in result["warnings"]:
        yield _("Warning: %(message)s") % warning


def _component(row: ComponentResult) -> list[str]:
    figures = row["stated"], row["divisor"], row["u"], row["sensitivity"], row["contribution"]
    return [
        *(row["input"], row["name"], row["type"], row["distribution"], row["unit"]),
        *(significant(figure, 3) for figure in figures),
        _dof(row["dof"]),
        f"{to_places(100 * row['share'], 1)} %" if row["counted"] else _("not counted"),
    ]


def _correlation(row: CovarianceTerm) -> list[str]:
    return [
        ", ".join(row["inputs"]),
        _("readings") if row["from_readings"] else _("stated"),
        f"{row['r']:.6g}",
        significant(row["term"], 3),
        f"{to_places(100 * row['share'], 1)} %",
    ]


def _monte_carlo(run: MonteCarloResult, unit: str) -> Iterator[str]:
    # Heavy tails can make u far wider than the intervals, whose ends would then be rounded away.
    places = report(run["mean"], min(run["u"], run["half_width"]) or run["u"], digits=3).places

    def interval(ends: list[float]) -> str:
        return "[{}, {}] {}".format(*(to_places(end, places) for end in ends), unit)

    yield _("Monte Carlo: %(trials)s trials, seed %(seed)s, p = %(probability)s") % run
    for line in (
        _("Mean: %(mean)s") % {"mean": f"{to_places(run['mean'], places)} {unit}"},
        _("Standard uncertainty: %(u)s") % {"u": f"{significant(run['u'], 3)} {unit}"},
        _("Symmetric interval: %(interval)s") % {"interval": interval(run["symmetric"])},
        _("Shortest interval: %(interval)s") % {"interval": interval(run["shortest"])},
        _("The first-order interval agrees.")
        if run["agrees"]
        else _("The first-order interval does not agree."),
    ):
        yield "  " + line


def _dof(dof: float | None) -> str:
    return "∞" if dof is None else to_places(dof, 1).removesuffix(".0")
