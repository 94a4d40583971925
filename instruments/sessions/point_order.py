"""The one order of a session's points, for tables, running totals and hints."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import pairwise

from budgets.assembly.procedure import Item, ProcedureFile
from instruments.models import Point


def _direction(values: Sequence[float]) -> int:
    """1 if they rise, -1 if they fall, and 0 if they have no one direction."""
    steps = {1 if later > earlier else -1 for earlier, later in pairwise(values) if later != earlier}
    return steps.pop() if len(steps) == 1 else 0


def _of_item(item: Item, created: list[Point]) -> list[Point]:
    direction = _direction(item.points.values)
    if item.points.percent_of_range and all(Decimal(point.nominal) <= 0 for point in created[:2]):
        direction = -direction  # per cent of a range that ends below zero
    return sorted(created, key=lambda point: (point.as_left, direction * Decimal(point.nominal)))


def in_order(file: ProcedureFile, points: Iterable[Point]) -> list[Point]:
    """By item, as found before as left, and then by nominal in the direction of the procedure's list.

    Where that list has no one direction, the points stay in the order in which they were added.
    """
    created = sorted(points, key=lambda point: point.pk)
    return [
        point
        for item in file.items
        for point in _of_item(item, [each for each in created if each.item == item.key])
    ]
