"""Warnings about readings, degrees of freedom and coverage. A warning never changes a figure."""

import math
from collections.abc import Iterator, Sequence

from budgets.engine import coverage
from budgets.engine.combination import Combination, Group
from budgets.engine.components import Estimate
from budgets.engine.messages import _, figure
from budgets.engine.outliers import outliers
from budgets.engine.refusal import excerpt
from budgets.engine.results import Caution
from budgets.engine.tape import Tape

Warnings = list[Caution]

_LEAST_COVERAGE = 0.9
_READINGS_NAMED = 5
_MOST_TYPED_DIGITS = 12


def turns_as_angles(tape: Tape) -> Warnings:
    """The warning `turns_as_angles`."""
    message = _(
        "%(name)s equates turns or cycles (rpm, Hz) with an angle. No factor of 2π was applied: "
        "write 2*pi in the model where one turn is meant."
    )
    names = dict.fromkeys(equation.name for equation in tape.turns_as_angles)
    return [{"code": "turns_as_angles", "message": message % {"name": name}} for name in names]


def outlying(estimates: Sequence[Estimate]) -> Warnings:
    """The warning `outlier`, once for each input that has any."""
    found: Warnings = []
    for each in estimates:
        if each.source.readings is None:
            for line in each.lines:
                if line.component.series:
                    break
            else:
                continue
        if places := list(_outlying_readings(each)):
            listed = "; ".join(places[:_READINGS_NAMED]) + ("; …" if places[_READINGS_NAMED:] else "")
            message = _("%(name)s has a reading far from the rest: %(readings)s. It still counts: check it.")
            if len(places) > 1:
                message = _(
                    "%(name)s has readings far from the rest: %(readings)s. They still count: check them."
                )
            found.append({"code": "outlier", "message": message % {"name": each.name, "readings": listed}})
    return found


def _outlying_readings(estimate: Estimate) -> Iterator[str]:
    readings = estimate.source.readings or []
    step = max((line.stated for line in estimate.lines if line.component.kind == "resolution"), default=0.0)
    for index in outliers(readings, step):
        yield _("%(value)s (reading %(number)s)") % {
            "value": _written(readings[index]),
            "number": index + 1,
        }
    for line in estimate.lines:
        component = line.component
        in_own_unit = not component.relative and component.unit in (None, estimate.source.unit)
        for number, series in enumerate(component.series or (), 1):
            for index in outliers(series, step if in_own_unit else 0.0):
                yield _("%(value)s (reading %(number)s of series %(series)s in “%(component)s”)") % {
                    "value": _written(series[index]),
                    "number": index + 1,
                    "series": number,
                    "component": excerpt(component.name or component.kind),
                }


def _written(reading: float) -> str:
    """A typed reading keeps every digit. One that was worked out, such as an error, needs only a few."""
    typed = f"{reading:.{_MOST_TYPED_DIGITS}g}"
    return figure(typed if typed == f"{reading:.15g}" else f"{reading:.8g}")


def low_coverage(k: float, dof_eff: float) -> Warnings:
    """The warning `low_coverage`, for a fixed k."""
    # t for 90 % is 1.94 at six degrees of freedom, so the usual case needs no distribution.
    if (k >= 2 and dof_eff >= 6) or (covered := coverage.probability_of(k, dof_eff)) >= _LEAST_COVERAGE:
        return []
    message = _(
        "At %(dof)s effective degrees of freedom, k = %(k)s covers only %(percent)s per cent. "
        "Ask for a coverage probability instead of a fixed k."
    ) % {
        "dof": figure(f"{dof_eff:.3g}") if dof_eff < math.inf else "∞",
        "k": figure(f"{k:.3g}"),
        "percent": figure(math.floor(1000 * covered) / 10),  # so that 89.98 does not read as 90.0
    }
    return [{"code": "low_coverage", "message": message}]


def correlated_dof(combination: Combination, groups: Sequence[Group]) -> Warnings:
    """The warning `correlated_dof`: Welch–Satterthwaite presumes independence (GUM G.4.1)."""
    found: Warnings = []
    for group in groups:
        if any(group.whole.values()) and (dof := combination.group_dof(group)) < math.inf:
            names = ", ".join(combination.estimates[index].name for index in sorted(group.whole))
            message = _(
                "The Welch–Satterthwaite formula does not hold for %(names)s, which have a stated "
                "correlation and finite degrees of freedom. They count as one component with the least "
                "of their degrees of freedom, %(dof)s, so the effective degrees of freedom are approximate."
            ) % {"names": excerpt(names), "dof": figure(f"{dof:.3g}")}
            found.append({"code": "correlated_dof", "message": message})
    return found


def raised_to_cmc(U: str) -> Warnings:
    message = _("The reported U was raised to %(U)s, so as not to be below the laboratory's CMC.")
    return [{"code": "cmc", "message": message % {"U": figure(U)}}]
