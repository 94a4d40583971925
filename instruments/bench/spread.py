"""The mean and the experimental standard deviation of each column of repeats (GUM 4.2.1, 4.2.2)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from budgets.assembly.procedure import Column, Item
from budgets.engine.rounding import significant, to_places
from instruments.snapshot.schema import PointCopy

Counted = Mapping[str, Mapping[int, str]]  # the text of each reading that counts, by column and row


@dataclass(frozen=True)
class Spread:
    column: Column
    count: int
    mean: str
    s: str


def counted(point: PointCopy) -> Counted:
    columns: dict[str, dict[int, str]] = {}
    for reading in point.readings:
        if not reading.left_out_because:
            columns.setdefault(reading.column, {})[reading.row] = reading.text
    return columns


def places_of(text: str) -> int:
    return len(text.partition(".")[2])


def spreads(item: Item, readings: Counted) -> list[Spread]:
    """In the column's unit. The mean has one place more than the readings, and s two digits."""
    found = []
    for name, column in item.columns.items():
        texts = readings.get(name, {}).values()
        if len(texts) < 2:
            continue
        values = [float(text) for text in texts]
        # Taken about the first reading, so that equal readings give s = 0 exactly.
        offsets = [value - values[0] for value in values]
        shift = math.fsum(offsets) / len(values)
        s = math.hypot(*(offset - shift for offset in offsets)) / math.sqrt(len(values) - 1)
        mean = to_places(values[0] + shift, max(map(places_of, texts)) + 1)
        found.append(Spread(column, len(values), mean, significant(s, 2)))
    return found
