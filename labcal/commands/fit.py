"""Evaluate a fit document in JSON or YAML."""

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path

from budgets.engine.fit_document import Polynomial, read_fit
from budgets.engine.fits import evaluate_fit
from budgets.engine.loading import load, unwrap
from budgets.engine.messages import _
from budgets.engine.results import FitResult
from labcal.commands.terminal import aligned_table, printable, read_document


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=_("a fit document, bare or under the key “fit”"))
    parser.add_argument("--json", action="store_true", help=_("print the whole result as JSON"))


def run(arguments: Namespace) -> int:
    data = load(read_document(Path(arguments.file)))
    document = unwrap(data, "fit")
    result = evaluate_fit(document)
    if arguments.json:
        print(json.dumps(result, indent=2, allow_nan=False))
        return 0
    title = data.get("title")
    lines = [title, ""] if isinstance(title, str) else []
    print("\n".join(printable(line) for line in [*lines, *_fit(document, result)]))
    return 0


def _fit(document: object, result: FitResult) -> Iterator[str]:
    fit = read_fit(document)
    if isinstance(fit, Polynomial):
        names, columns, at = [f"x^{n}" for n in range(fit.degree + 1)], {"x": fit.x, "y": fit.y}, fit.at
    else:
        names, at = result["names"], None
        columns = {"f (Hz)": fit.frequency_hz, "t (°C)": fit.t, "C (S/m)": fit.conductivity}
    # Coefficients are strongly correlated: rounded to their own u, they would give another curve.
    rows = [
        [name, repr(value), f"{u:.3g}"]
        for name, value, u in zip(names, result["coefficients"], result["u"], strict=True)
    ]
    yield from aligned_table([[_("Coefficient"), _("Value"), "u"], *rows], text_columns=1)
    yield ""
    excluded = set(result["excluded"])
    rows = [
        [
            _("%(row)d (left out)") % {"row": row} if row in excluded else str(row),
            *(repr(column[row]) for column in columns.values()),
            f"{fitted:.12g}",
            f"{result['residuals'][row]:.3g}",
        ]
        for row, fitted in enumerate(result["fitted"])
    ]
    yield from aligned_table([[_("Row"), *columns, _("Fitted"), _("Fitted − given")], *rows], text_columns=1)
    yield ""
    if at:
        rows = [
            [repr(x), f"{each['value']:.12g}", f"{each['u']:.3g}"]
            for x, each in zip(at, result["predictions"], strict=True)
        ]
        yield from aligned_table([["x", _("Prediction"), "u"], *rows], text_columns=0)
        yield ""
    yield _("Residual standard deviation: %(sd)s") % {"sd": f"{result['residual_sd']:.3g} {result['unit']}"}
    yield _("Degrees of freedom: %(dof)d") % result
