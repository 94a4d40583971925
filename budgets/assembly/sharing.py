"""One error that enters a budget twice becomes an input of its own, which both uses name (GUM F.1.2.3)."""

from collections import defaultdict
from collections.abc import Sequence

from budgets.assembly.scope import fresh_name
from budgets.assembly.standards import Drawn
from budgets.engine.formula import defined_names
from budgets.engine.messages import _
from budgets.engine.specs import BudgetDocument
from budgets.engine.units import scale


def share_errors(document: BudgetDocument, drawn: Sequence[tuple[str, Drawn]]) -> dict[str, str]:
    """Puts `V = V_read + δ` in front of the model for each input that shares δ, and returns the new names."""
    inputs = document["inputs"]
    by_error = defaultdict(list)
    for name, each in drawn:
        if each.error and each.u:
            by_error[each.error].append((name, each))
    readers = defaultdict(set)
    for name, each in drawn:
        readers[each.component["origin"]["standard_id"]].add(name)
    for _name, each in drawn:
        if len(readers[each.component["origin"]["standard_id"]]) > 1:
            each.component["origin"].setdefault("uses", "independent")
    terms: dict[str, list[str]] = defaultdict(list)
    for number, uses in enumerate((uses for uses in by_error.values() if len(uses) > 1), 1):
        first_name, first = uses[0]
        unit = inputs[first_name].get("unit", "")
        error = fresh_name(f"δ_{number}", [*inputs, *defined_names(document["model"])])
        for name, each in uses:
            inputs[name]["components"] = [
                kept for kept in inputs[name]["components"] if kept is not each.component
            ]
            # A relative limit is the same error, in proportion to each reading.
            ratio = float(f"{each.u * scale(inputs[name].get('unit', ''), unit) / first.u:.15g}")
            terms[name].append(error if ratio == 1 else f"{ratio!r} * {error}")
        inputs[error] = {
            "label": _("Error shared by %(inputs)s") % {"inputs": ", ".join(name for name, _each in uses)},
            "value": 0.0,
            "unit": unit,
            "components": [{**first.component, "origin": {**first.component["origin"], "uses": "shared"}}],
        }
    read = {name: fresh_name(f"{name}_read", [*inputs, *defined_names(document["model"])]) for name in terms}
    document["inputs"] = {read.get(name, name): entry for name, entry in inputs.items()}
    document["model"] = [f"{name} = {' + '.join([read[name], *terms[name]])}" for name in terms] + document[
        "model"
    ]
    return read
