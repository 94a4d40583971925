"""The values that a procedure rules out. A point that has one gets no result."""

import math
from collections.abc import Iterator, Mapping

from budgets.assembly import figures
from budgets.assembly.certified import NOISE
from budgets.assembly.estimates import Estimates
from budgets.assembly.observations import by_row, holders_of
from budgets.assembly.procedure import Bound, Item
from budgets.assembly.scope import needed_for
from budgets.assembly.session_data import Lacking
from budgets.engine.formula import defined_names
from budgets.engine.messages import _, quantity
from budgets.engine.units import scale


def units_of_bounded(item: Item) -> dict[str, str]:
    """Every name that may be bounded: the model's quantities, and columns that are not named like one."""
    known = figures.known_units(item)
    columns = {name: column.unit for name, column in item.columns.items()}
    return columns | {name: known[name] for name in [*item.inputs, *defined_names(item.model)]}


def _demand(bound: Bound, value: float, unit: str) -> str:
    """The sentence that says which bound the value breaks, if it breaks one."""
    for limit, sign, may_equal, message in (
        (bound.min, 1, True, _("The procedure allows nothing below %(limit)s.")),
        (bound.above, 1, False, _("The procedure allows only values above %(limit)s.")),
        (bound.max, -1, True, _("The procedure allows nothing above %(limit)s.")),
        (bound.below, -1, False, _("The procedure allows only values below %(limit)s.")),
    ):
        if limit is None:
            continue
        if not (may_equal if math.isclose(value, limit, rel_tol=NOISE) else sign * (value - limit) > 0):
            return message % {"limit": quantity(limit, unit)}
    return ""


def _called(item: Item, name: str) -> str:
    if name in item.inputs:
        source = item.inputs[name]
        return source.label or (item.columns[source.column].label if source.column else name)
    equations = dict(zip(defined_names(item.model), item.model, strict=True))
    return equations[name] if name in equations else item.columns[name].label


def _values(
    estimates: Estimates, name: str, unit: str, coefficients: Mapping[str, float]
) -> Iterator[tuple[int | None, float]]:
    """Each with its row. The rows come first, since a mean can hide an impossible one."""
    item = estimates.item
    if name not in item.inputs and name not in defined_names(item.model):
        column = item.columns[name]
        for holder in holders_of(item, name, estimates.point, estimates.points):
            for row, reading in sorted(holder.kept.get(name, {}).items()):
                yield row if column.readings > 1 else None, reading * scale(column.unit, unit)
        return
    names = needed_for(name, tuple(item.model)).names
    has_rows = any(each in estimates.observed and by_row(item, each) for each in names)
    if has_rows and (item.row_by_row or name in item.inputs):
        yield from estimates.in_rows(name, unit, coefficients, {}).items()
    yield None, estimates.at_means(name, unit, coefficients)


def _needs_coefficients(item: Item, name: str) -> bool:
    names = needed_for(name, tuple(item.model)).names if name in defined_names(item.model) else [name]
    return any(each in item.inputs and item.inputs[each].coefficient for each in names)


def check_bounds(estimates: Estimates, coefficients: Mapping[str, float] | None = None) -> None:
    """Raises Lacking at the first bound that is broken.

    Without `coefficients` it checks the bounds that need none, so that an impossible point enters no fit.
    With them it checks the others.
    """
    item = estimates.item
    for name, bound in item.bounds.items():
        if _needs_coefficients(item, name) != (coefficients is not None):
            continue
        unit = units_of_bounded(item)[name] if bound.unit is None else bound.unit
        for row, value in _values(estimates, name, unit, coefficients or {}):
            if demand := _demand(bound, value, unit):
                found = (
                    _("In row %(row)d, “%(name)s” is %(value)s.") if row else _("“%(name)s” is %(value)s.")
                )
                named = {"row": row, "name": _called(item, name), "value": quantity(value, unit)}
                raise Lacking(f"{found % named} {demand}")
