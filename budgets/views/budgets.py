"""Pages of saved budgets, and their downloads."""

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from budgets import engine
from budgets.downloads import budget_file, with_monte_carlo
from budgets.filters import BudgetFilters
from budgets.models import Budget
from budgets.presentation.as_read import as_read
from labcal.core.http.rate_limits import limit_evaluation
from labcal.core.lists import Column, list_page


def budget_list(request: HttpRequest) -> HttpResponseBase:
    columns = [
        Column(_("Title"), "title", "title"),
        Column(_("Value"), lambda budget: budget.result["reported"]["value"]),
        Column("U", lambda budget: budget.result["reported"]["U"]),
        Column(_("Unit"), lambda budget: budget.result["unit"]),
        Column(_("Computed"), "computed_at", "computed_at"),
    ]
    return list_page(
        request,
        Budget.objects.filter(stands_alone=True).defer("document"),
        BudgetFilters,
        columns,
        title=_("Budgets"),
        empty=_("A point's budget is on its session's page. Budgets that stand alone are kept here."),
        add=(_("New budget"), reverse("budget-add")),
        template="budgets/list.html",
    )


def budget(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Budget, pk=pk)
    document, result = as_read(found)
    context = {"object": found, "document": document, "result": result}
    return render(request, "budgets/budget.html", context)


@require_POST
@limit_evaluation()
def monte_carlo(request: HttpRequest, pk: int) -> HttpResponse:
    """A run on request. It informs, and changes nothing that is stored."""
    found = get_object_or_404(Budget, pk=pk)
    try:
        result = with_monte_carlo(found)
    except engine.Refusal as refusal:
        return render(request, "budgets/monte_carlo.html", {"refusal": refusal})
    known = {warning["message"] for warning in engine.evaluate(found.document)["warnings"]}
    news = [warning for warning in result["warnings"] if warning["message"] not in known]
    return render(request, "budgets/monte_carlo.html", {"result": result, "news": news})


def export(request: HttpRequest, pk: int, ending: str) -> HttpResponse:
    return budget_file(get_object_or_404(Budget, pk=pk), ending)
