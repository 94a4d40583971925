"""A stored budget, which is English, in the language of whoever reads it."""

from collections.abc import Callable
from contextlib import suppress

from budgets import engine
from budgets.engine import cautions
from budgets.engine.messages import ENGLISH, language
from budgets.engine.results import BudgetResult, Caution
from budgets.engine.specs import BudgetDocument, MonteCarloSpec
from budgets.models import Budget

Worded = tuple[BudgetDocument, BudgetResult]
# No warning depends on the number of trials.
FEW_TRIALS = 10_000

_of_point: Callable[[Budget], Worded | None] | None = None


def word_points_by(worded: Callable[[Budget], Worded | None]) -> None:
    """Only its session knows the words of a point's budget, and this app knows no sessions."""
    global _of_point
    _of_point = worded


def _warnings(document: BudgetDocument, result: BudgetResult) -> list[Caution]:
    stored = result["warnings"]
    if "monte_carlo" in result:
        settings: MonteCarloSpec = document.get("monte_carlo") or {}
        document = {**document, "monte_carlo": {**settings, "trials": FEW_TRIALS}}
    with suppress(engine.Refusal):
        again = [each for each in engine.evaluate(document)["warnings"] if each["code"] != "cmc"]
        if stored[-1]["code"] == "cmc":
            again += cautions.raised_to_cmc(result["reported"]["U"])
        # A later engine may warn of other things, and the stored result is the one that is shown.
        if [each["code"] for each in again] == [each["code"] for each in stored]:
            return again
    return stored


def as_read(budget: Budget) -> Worded:
    if language() == ENGLISH:
        return budget.document, budget.result
    if not budget.stands_alone and _of_point and (worded := _of_point(budget)):
        return worded
    warnings = budget.result["warnings"] and _warnings(budget.document, budget.result)
    return budget.document, {**budget.result, "warnings": warnings}
