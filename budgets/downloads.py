"""What pages and API alike make of a saved budget."""

import json

from django.http import HttpResponse

from budgets import engine
from budgets.engine.loading import dump_yaml
from budgets.engine.results import BudgetResult
from budgets.models import Budget
from budgets.presentation.as_read import as_read
from budgets.presentation.workbook import budget_workbook
from labcal.core.exports import download
from labcal.core.workbooks import XLSX


def budget_file(budget: Budget, ending: str) -> HttpResponse:
    if ending == "xlsx":
        workbook = budget_workbook(budget.title, *as_read(budget))
        return download(budget.title, ending, workbook, XLSX)
    document = {**budget.document, "title": budget.title}
    text = dump_yaml(document) if ending == "yaml" else json.dumps(document, indent=2, ensure_ascii=False)
    return download(budget.title, ending, text.encode(), f"application/{ending}")


def with_monte_carlo(budget: Budget) -> BudgetResult:
    """A run on request. It informs, and changes nothing that is stored."""
    return engine.evaluate({**budget.document, "monte_carlo": budget.document.get("monte_carlo") or {}})
