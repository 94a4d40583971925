"""The figures that a procedure prints for each point, and over all of them."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from budgets.assembly.procedure import Figure, Item
from budgets.assembly.scope import Scope, Value, compiled, unit_of
from budgets.engine import Refusal, messages, rounding, statistics
from budgets.engine.document import Rounding
from budgets.engine.messages import _
from budgets.engine.results import BudgetResult, Intermediate
from budgets.engine.units import convertible, scale

STATISTICS: dict[str, Callable[[Sequence[float]], float]] = {
    "mean": statistics.mean,
    "min": min,
    "max": max,
    "s": statistics.standard_deviation,
    "s_by_range": statistics.range_deviation,
}
NO_FIGURE = "—"
ADDED_NAMES = ("nominal", "expanded_U", "combined_u")


@dataclass(frozen=True)
class Heading:
    name: str
    label: str
    unit: str


def known_units(item: Item) -> dict[str, str]:
    """Every name that a figure's formula may use. The item's own names win over the added ones."""
    inputs = {name: item.unit_of(name) for name in item.inputs}
    defined = {out.equation.name: out.unit.text for out in compiled(item.model, inputs, item.unit).outputs}
    return {
        "nominal": item.points.unit,
        "expanded_U": item.unit,
        "combined_u": item.unit,
        **inputs,
        **defined,
    }


def added_names(item: Item, nominal: float, result: BudgetResult) -> Scope:
    return {
        "nominal": Value(nominal, item.points.unit),
        "expanded_U": Value(max(result["U"], item.cmc or 0), item.unit),
        "combined_u": Value(result["u_c"], item.unit),
    }


def quantities(result: BudgetResult) -> dict[str, Intermediate]:
    """Inputs, intermediate results and the result by name, each with its value, unit and u."""
    last: Intermediate = {
        "name": result["name"],
        "value": result["value"],
        "unit": result["unit"],
        "u": result["u_c"],
    }
    return {each["name"]: each for each in [*result["inputs"], *result["intermediates"], last]}


def places_of(item: Item, result: BudgetResult) -> int:
    rule = item.rounding or Rounding()
    return rounding.report(result["value"], result["U"], rule.digits, rule.mode, item.cmc).places


def places_in(unit: str, item: Item, places: int) -> int:
    """U's last place in a figure's unit, or the next finer one: 0.01 mV is the fifth place of a volt."""
    if not convertible(item.unit, unit):
        return places  # such a figure has its own rounding
    return math.ceil(round(places - math.log10(scale(item.unit, unit)), 9))


def heading(figure: Figure, units: Mapping[str, str]) -> Heading:
    name = f"{figure.statistic}({figure.formula})" if figure.statistic else figure.formula
    return Heading(name, figure.label, unit_of(figure.formula, units, figure.unit))


def written(figure: Figure, number: float, places: int) -> str:
    """To the figure's own digits or decimals, or else to the last place of the reported U."""
    if figure.digits:
        return rounding.significant(number, figure.digits, "up" if figure.round_up else "nearest")
    return rounding.to_places(number, places if figure.decimals is None else figure.decimals)


def over(figure: Figure, numbers: Sequence[float], places: int) -> str:
    """The figure's statistic of its values in the rows, or at the points."""
    if not numbers or (len(numbers) < 2 and figure.statistic in ("s", "s_by_range")):
        return NO_FIGURE
    return written(figure, STATISTICS.get(figure.statistic or "", statistics.mean)(numbers), places)


def verdict(item: Item, results: Sequence[BudgetResult]) -> list[tuple[Heading, str]]:
    """The reported U decides, as it is what the customer gets; the unrounded one stands beside it."""
    if item.required_U is None:
        return []
    worst = max(results, key=lambda result: (Decimal(result["reported"]["U"]), result["U"]))
    required = Decimal(f"{item.required_U:.15g}")
    words = _("meets the requirement: the reported U is %(U)s, and %(unrounded)s before rounding")
    if Decimal(worst["reported"]["U"]) > required:
        words = _("does NOT meet the requirement: the reported U is %(U)s, and %(unrounded)s before rounding")
    shown = {"U": worst["reported"]["U"], "unrounded": rounding.significant(worst["U"], 3)}
    return [
        (Heading("required_U", _("Required U"), item.unit), f"{required:f}"),
        (
            Heading("verdict", _("Verdict"), ""),
            words % {key: f"{messages.figure(text)} {item.unit}".strip() for key, text in shown.items()},
        ),
    ]


def checked(figure: Figure, work_out: Callable[[], str]) -> str:
    try:
        return work_out()
    except Refusal as refusal:
        raise Refusal(
            _("The figure '%(label)s' cannot be worked out: %(why)s")
            % {"label": figure.label, "why": refusal}
        ) from None
