"""What the operator should do next in each row, such as the mass to add. A hint enters no result."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from budgets.assembly import figures
from budgets.assembly.estimates import Earlier, given_value
from budgets.assembly.observations import by_row, first_created
from budgets.assembly.procedure import Item
from budgets.assembly.scope import Value, needed_for, value_of
from budgets.assembly.session_data import Lacking, Measured
from budgets.engine import Refusal
from budgets.engine.statistics import mean


def _so_far(item: Item, name: str, points: Sequence[Measured], point: Measured, row: int) -> float:
    """Raises KeyError while a reading that it needs is missing."""
    source = item.inputs[name]
    if source.total:
        before = [
            each for each in points[: points.index(point)] if each.kept.get(source.column) or not each.skipped
        ]
        return sum(each.kept[source.column][row] for each in before)
    kept = (first_created(points) if item.columns[source.column].once else point).kept[source.column]
    return kept[row] if by_row(item, name) else mean(kept.values())


def hints(
    item: Item,
    points: Sequence[Measured],
    point: Measured,
    earlier: Earlier,
    coefficients: Mapping[str, float],
) -> dict[int, str]:
    assert item.hint
    hint, found = item.hint, {}
    names = [name for name in needed_for(hint.formula, tuple(item.model)).names if name in item.inputs]
    unit = figures.heading(hint, figures.known_units(item)).unit
    for row in range(1, item.columns[hint.column].readings + 1):
        with suppress(KeyError, Lacking, Refusal):
            scope = {"nominal": Value(point.nominal, item.points.unit)}
            for name in names:
                source = item.inputs[name]
                number = (
                    _so_far(item, name, points, point, row)
                    if source.column
                    else given_value(source, point, earlier, coefficients)
                )
                scope[name] = Value(number, item.unit_of(name))
            found[row] = figures.written(hint, value_of(hint.formula, scope, unit, item.model), 0)
    return found
