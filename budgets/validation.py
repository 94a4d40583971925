"""Runs the worked examples on this installation, as ISO/IEC 17025 7.11.2 asks of software. No Django."""

import platform
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from importlib.metadata import version
from typing import Literal, cast

from budgets import engine
from budgets.engine.fits import evaluate_fit
from budgets.engine.messages import _, pgettext
from budgets.engine.results import (
    FitResult,
    MonteCarloResult,
)
from budgets.library import Example, examples
from labcal import __version__

RELATIVE: dict[Literal["value", "u_c", "dof_eff", "k", "U"], float] = {
    "value": 1e-6,
    "u_c": 1e-6,
    "k": 1e-6,
    "U": 1e-6,
    "dof_eff": 1e-4,
}
# Published Monte Carlo figures are themselves one run, rounded: these are fractions of its u.
MOMENT_TOLERANCE, END_TOLERANCE = 0.03, 0.08
FIT_RELATIVE = 1e-6
# S/m. A sheet's rows are rounded, so its curve can be compared while its coefficients cannot.
SEABIRD_TOLERANCE = 2e-5


@dataclass(frozen=True)
class Comparison:
    figure: str
    printed: str
    expected: str
    ours: str
    tolerance: str
    passed: bool


@dataclass(frozen=True)
class Case:
    title: str
    source: str
    note: str
    comparisons: list[Comparison]

    @property
    def passed(self) -> bool:
        return all(each.passed for each in self.comparisons)


@dataclass(frozen=True)
class Report:
    at: datetime
    versions: dict[str, str]
    cases: list[Case]

    @property
    def passed(self) -> bool:
        return bool(self.cases) and all(case.passed for case in self.cases)

    @property
    def verdict(self) -> str:
        counts = {"passed": sum(case.passed for case in self.cases), "all": len(self.cases)}
        if self.passed:
            return _("Passed: all %(all)d examples come out right on this installation.") % counts
        return _("FAILED: only %(passed)d of %(all)d examples come out right on this installation.") % counts


def _shown(number: float | None) -> str:
    return "∞" if number is None else f"{number:.11g}"


def _within(
    figure: str, printed: object, expected: float | None, ours: float | None, allowed: float
) -> Comparison:
    passed = ours is expected if ours is None or expected is None else abs(ours - expected) <= allowed
    tolerance = f"±{allowed:.2g}" if allowed else _("exact")
    return Comparison(
        figure, "" if printed is None else str(printed), _shown(expected), _shown(ours), tolerance, passed
    )


def _monte_carlo(
    printed: Mapping[str, object], expect: MonteCarloResult, ours: MonteCarloResult
) -> Iterator[Comparison]:
    """`expect` may lack the intervals."""
    allowed = MOMENT_TOLERANCE * expect["u"]
    yield _within(_("Monte Carlo mean"), printed.get("mc_mean"), expect["mean"], ours["mean"], allowed)
    yield _within(_("Monte Carlo u"), printed.get("mc_u"), expect["u"], ours["u"], allowed)
    names = {"symmetric": _("symmetric interval"), "shortest": _("shortest interval")}
    allowed = END_TOLERANCE * expect["u"]
    for key in ("symmetric", "shortest"):
        for end, (side, label) in enumerate((("low", _("from")), ("high", _("to"))) if key in expect else ()):
            name = f"{names[key]}, {label}"
            yield _within(name, printed.get(f"mc_{side}"), expect[key][end], ours[key][end], allowed)


def _budget(example: Example) -> Iterator[Comparison]:
    result, expect, printed = (
        engine.evaluate(example["budget"]),
        example["expect"],
        example.get("printed", {}),
    )
    words = {"value": pgettext("of a result", "value")}
    for key, relative in RELATIVE.items():
        if key in expect:
            # A value of zero has no size of its own to be relative to.
            size = abs(expect[key] or 0) or (expect["u_c"] if key == "value" else 0)
            yield _within(words.get(key, key), printed.get(key), expect[key], result[key], relative * size)
    if "k_within_0.02" in expect:
        yield _within("k", printed.get("k"), expect["k_within_0.02"], result["k"], 0.02)
    reported: dict[Literal["value", "U", "k"], str] = expect.get("reported", {})
    for part, text in reported.items():
        ours = result["reported"][part]
        name = _("reported %(figure)s") % {"figure": words.get(part, part)}
        yield Comparison(name, str(printed.get(part, "")), text, ours, _("exact"), ours == text)
    if "monte_carlo" in expect:
        yield from _monte_carlo(printed, expect["monte_carlo"], result["monte_carlo"])


def _fit_figures(figures: FitResult) -> dict[str, float]:
    """The figures of a fit's result, or of what is expected of it, by name."""
    lists = [
        (_("coefficient %(index)d"), figures.get("coefficients", [])),
        (_("u of coefficient %(index)d"), figures.get("u", [])),
        (_("fitted, row %(index)d"), figures.get("fitted", [])),
        (_("residual, row %(index)d"), figures.get("residuals", [])),
    ]
    found = {
        name % {"index": index}: number for name, numbers in lists for index, number in enumerate(numbers)
    }
    if "residual_sd" in figures:
        found[_("residual s")] = figures["residual_sd"]
    for index, prediction in enumerate(figures.get("predictions", [])):
        found[_("prediction %(index)d") % {"index": index}] = prediction["value"]
        found[_("u of prediction %(index)d") % {"index": index}] = prediction["u"]
    return found


def _fit(example: Example) -> Iterator[Comparison]:
    ours = _fit_figures(evaluate_fit(example["fit"]))
    is_cell = example["fit"]["curve"] == "seabird_conductivity"
    for name, expected in _fit_figures(cast(FitResult, example["expect"])).items():
        allowed = SEABIRD_TOLERANCE if is_cell else FIT_RELATIVE * abs(expected)
        yield _within(name, None, expected, ours[name], allowed)


def _case(example: Example) -> Case:
    try:
        comparisons = list(_fit(example) if "fit" in example else _budget(example))
    except Exception as fault:  # A broken installation is a finding, whichever way it breaks.
        comparisons = [Comparison(_("evaluation"), "", _("a result"), str(fault) or repr(fault), "", False)]
    source = example.get("source") or _("Worked example of a shipped method")
    return Case(example["title"], source, example.get("why_they_differ", ""), comparisons)


def installation() -> dict[str, str]:
    versions = {"LabCal": __version__, _("Engine"): engine.VERSION, "Python": platform.python_version()}
    versions |= {package: version(package) for package in ("numpy", "scipy", "gsw", "pydantic")}
    versions[_("System")] = platform.platform()
    return versions


def validate() -> Report:
    return Report(
        datetime.now(UTC).replace(microsecond=0),
        installation(),
        [_case(each) for each in examples().values()],
    )
