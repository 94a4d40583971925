from django.urls import path

from budgets.views import budgets, editing, procedure_editing, procedures

urlpatterns = [
    path("procedures/", procedures.procedure_list, name="procedures"),
    path("procedures/add/", procedure_editing.edit, name="procedure-add"),
    path("procedures/import/", procedure_editing.import_file, name="procedure-import"),
    path("procedures/preview/", procedure_editing.preview, name="procedure-preview"),
    path("procedures/<int:pk>/", procedures.procedure, name="procedure"),
    path("procedures/<int:pk>/edit/", procedure_editing.edit, name="procedure-edit"),
    path("procedures/<int:pk>/copy/", procedure_editing.copy, name="procedure-copy"),
    path("procedures/<int:pk>/compare/", procedures.procedure_compare, name="procedure-compare"),
    path("procedures/<int:pk>/procedure.yaml", procedures.procedure_export, name="procedure-yaml"),
    path("procedures/<int:pk>/approve/", procedures.procedure_approve, name="procedure-approve"),
    path("procedures/<int:pk>/remove/", procedures.procedure_remove, name="procedure-remove"),
    path("procedures/<int:pk>/retire/", procedures.procedure_retire, name="procedure-retire"),
    path("procedures/<int:pk>/reinstate/", procedures.procedure_reinstate, name="procedure-reinstate"),
    path("budgets/", budgets.budget_list, name="budgets"),
    path("budgets/add/", editing.edit, name="budget-add"),
    path("budgets/import/", editing.import_file, name="budget-import"),
    path("budgets/preview/", editing.preview, name="budget-preview"),
    path("budgets/<int:pk>/", budgets.budget, name="budget"),
    path("budgets/<int:pk>/edit/", editing.edit, name="budget-edit"),
    path("budgets/<int:pk>/monte-carlo/", budgets.monte_carlo, name="budget-monte-carlo"),
    path("budgets/<int:pk>/budget.xlsx", budgets.export, {"ending": "xlsx"}, name="budget-xlsx"),
    path("budgets/<int:pk>/budget.yaml", budgets.export, {"ending": "yaml"}, name="budget-yaml"),
    path("budgets/<int:pk>/budget.json", budgets.export, {"ending": "json"}, name="budget-json"),
]
