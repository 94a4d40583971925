"""The certificate's statement of what U means, true of the k and the degrees of freedom that were used."""

import math
import re
from collections.abc import Sequence
from enum import Enum, auto

from django.utils.translation import gettext
from scipy.special import stdtr

from budgets.engine.messages import figure
from budgets.engine.results import BudgetResult
from budgets.engine.specs import BudgetDocument
from certificates.wording.punctuation import colon, semicolon
from instruments.snapshot.schema import PointCopy, TableCopy
from instruments.snapshot.titles import table_title

DEFAULT_MONTE_CARLO_PROBABILITY = 0.95


class Basis(Enum):
    """Where a point's k came from."""

    FIXED = auto()
    STUDENT = auto()
    MONTE_CARLO = auto()


def coverage_statement(tables: Sequence[TableCopy]) -> str:
    """Empty if no point has a result. Tables are named only where they differ, a line for each kind."""
    measured = [table for table in tables if any(point.result for point in table.points)]
    if not measured:
        return ""
    alike: dict[str, list[str]] = {}
    for table in measured:
        alike.setdefault(_coverage(table), []).append(table_title(table))
    if len(alike) == 1:
        lines = [" ".join([_definition(measured), *alike])]
    else:
        named = (semicolon().join(titles) + colon() + each for each, titles in alike.items())
        lines = [_definition(measured), *named]
    return "\n".join([*lines, *_raised_to_capability(measured)])


def _definition(tables: Sequence[TableCopy]) -> str:
    factors = {point.result["reported"]["k"] for table in tables for point in table.points if point.result}
    if len(factors) == 1:
        return gettext(
            "The expanded uncertainty U is the combined standard uncertainty, evaluated according to "
            "JCGM 100 (the GUM), multiplied by the coverage factor k\xa0=\xa0%(k)s."
        ) % {"k": figure(factors.pop())}
    return gettext(
        "The expanded uncertainty U is the combined standard uncertainty, evaluated according to "
        "JCGM 100 (the GUM), multiplied by the coverage factor k given with each result."
    )


def _coverage(table: TableCopy) -> str:
    probabilities: dict[Basis, list[float]] = {}
    for point in table.points:
        if point.result and (point.result["U"] or _was_raised(point)):
            basis, probability = basis_and_probability(point.budget, point.result)
            probabilities.setdefault(basis, []).append(probability)
    sentences = {
        Basis.FIXED: gettext(
            "For a t-distribution with the effective degrees of freedom of each result, "
            "the coverage probability is %(probability)s."
        ),
        Basis.STUDENT: gettext(
            "The factor was taken from the t-distribution at the effective degrees of freedom of each "
            "result, for a coverage probability of %(probability)s."
        ),
        Basis.MONTE_CARLO: gettext(
            "The factor was found by Monte Carlo propagation (JCGM 101): U is half the width of the "
            "probabilistically symmetric interval with a coverage probability of %(probability)s."
        ),
    }
    stated = [sentences[basis] % {"probability": _in_words(each)} for basis, each in probabilities.items()]
    if sum(map(len, probabilities.values())) < sum(1 for point in table.points if point.result):
        stated.append(gettext("Where U is zero, no coverage probability is claimed."))
    return " ".join(stated)


def basis_and_probability(budget: BudgetDocument | None, result: BudgetResult) -> tuple[Basis, float]:
    if budget and (budget.get("coverage") or {}).get("method") == "monte_carlo":
        # The interval is that of the Monte Carlo run, which may ask for a probability of its own.
        asked = (budget.get("monte_carlo") or {}).get("probability") or result["probability"]
        return Basis.MONTE_CARLO, float(asked or DEFAULT_MONTE_CARLO_PROBABILITY)
    if result["probability"] is not None:
        return Basis.STUDENT, result["probability"]
    # JCGM 100, G.3.2 and G.4.1: the share of Student's t, at the effective degrees of freedom, within ±k.
    dof = math.inf if result["dof_eff"] is None else result["dof_eff"]
    return Basis.FIXED, 2 * float(stdtr(dof, result["k"])) - 1


def _in_words(probabilities: Sequence[float]) -> str:
    least, most = _percent(min(probabilities)), _percent(max(probabilities))
    if least == most:
        return gettext("about %(percent)s") % {"percent": least}
    return gettext("between about %(least)s and %(most)s, depending on the point") % {
        "least": least,
        "most": most,
    }


def _percent(probability: float) -> str:
    """Whole percents up to 96 %; above that, decimals enough to show what is left outside."""
    outside = max(100 * (1 - probability), 1e-4)
    decimals = max(1 if outside < 4 else 0, -math.floor(math.log10(outside) + 1e-9))
    return figure(f"{100 - outside:.{decimals}f}".removesuffix(".0")) + "\xa0%"


def _raised_to_capability(tables: Sequence[TableCopy]) -> list[str]:
    places = []
    for table in tables:
        points = ", ".join(_setting(point, table) for point in table.points if _was_raised(point))
        if points:
            places.append(f"{points} ({table_title(table)})" if len(tables) > 1 else points)
    sentence = gettext(
        "At %(points)s the calculated uncertainty was below the laboratory's calibration and measurement "
        "capability (CMC). There U was raised to that capability, and covers at least the stated probability."
    )
    return [sentence % {"points": semicolon().join(places)}] if places else []


def _was_raised(point: PointCopy) -> bool:
    return bool(
        point.result and any(warning["code"] == "cmc" for warning in point.result.get("warnings", []))
    )


def _setting(point: PointCopy, table: TableCopy) -> str:
    return table.setpoint(point).written(lambda nominal: re.sub("^-", "−", figure(nominal))).unbroken_label
