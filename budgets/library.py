"""The worked examples that ship with LabCal. No Django."""

from functools import cache
from pathlib import Path
from typing import Any, Required, TypedDict

from budgets.engine.loading import load
from budgets.engine.specs import BudgetDocument, FitDocument

EXAMPLES = Path(__file__).with_name("examples")


class Example(TypedDict, total=False):
    """It has either a budget or a fit."""

    title: Required[str]
    source: str
    why_they_differ: str
    budget: BudgetDocument
    fit: FitDocument
    printed: dict[str, object]  # the publication's own figures
    expect: dict[str, Any]  # part of the result, from an independent calculation


@cache
def examples() -> dict[str, Example]:
    """By folder and name, the published ones first. Callers must not change what they get."""
    paths = [
        path
        for folder in ("published", "methods", "fits")
        for path in sorted(EXAMPLES.glob(f"{folder}/*.json"))
    ]
    return {f"{path.parent.name}/{path.stem}": load(path.read_bytes()) for path in paths}
