"""Where the contents of each released module are now. `budgets.old_paths` keeps the old paths working."""

MOVED: dict[str, list[str]] = {
    "budgets.assembly.bench": ["budgets.assembly.session_data"],
    "budgets.presentation.tags": ["budgets.templatetags.budgets"],
    "budgets.standalone": ["budgets.services"],
    "budgets.versions": ["budgets.procedure_versions"],
}
