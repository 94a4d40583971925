"""The results of the last few documents. A saved reading leaves most of a session's budgets as they were."""

import marshal
from functools import lru_cache

from budgets.engine.evaluation import evaluate
from budgets.engine.messages import decimal_mark, language
from budgets.engine.results import BudgetResult
from budgets.engine.specs import BudgetDocument


@lru_cache(maxsize=512)
def _evaluate(packed: bytes, _language: str, _mark: str) -> BudgetResult:
    """A result's warnings are sentences, so the language is part of the key."""
    return evaluate(marshal.loads(packed))


def evaluate_again(document: BudgetDocument) -> BudgetResult:
    """For documents that LabCal itself assembles. The result is shared, so it must not be changed."""
    # Version 2 writes equal documents as equal bytes; later ones depend on which objects are shared.
    packed = marshal.dumps(document, 2)  # type: ignore[arg-type]
    return _evaluate(packed, language(), decimal_mark())


def relabelled(result: BudgetResult, document: BudgetDocument) -> BudgetResult:
    """The result with the texts of `document`, which differs from its own document in nothing else."""
    inputs = document["inputs"]
    stated = [component for entry in inputs.values() for component in entry.get("components", ())]
    return {
        **result,
        "inputs": [{**row, "label": inputs[row["name"]].get("label", "")} for row in result["inputs"]],
        "components": [
            {**row, "name": component.get("name") or row["kind"], "origin": component.get("origin")}
            for row, component in zip(result["components"], stated, strict=True)
        ],
    }
