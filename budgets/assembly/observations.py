"""The readings behind each input of one point: its rows, running totals and shared columns."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from budgets.assembly.procedure import Input, Item
from budgets.assembly.session_data import Lacking, Measured
from budgets.engine.messages import _

Rows = dict[int, float]


@dataclass(frozen=True)
class Observed:
    """A running total has a step for each point so far; any other input has one."""

    steps: list[Rows]

    @property
    def rows(self) -> Rows:
        if len(self.steps) == 1:
            return self.steps[0]
        return {row: float(sum(Decimal(repr(step[row])) for step in self.steps)) for row in self.steps[-1]}

    def only(self, rows: set[int]) -> "Observed":
        return Observed([{row: step[row] for row in sorted(rows)} for step in self.steps])


def first_created(points: Sequence[Measured]) -> Measured:
    """It holds what is entered once, even after another point has been added in front of it."""
    return min(points, key=lambda point: point.id)


def _holder(item: Item, column: str, point: Measured, points: Sequence[Measured]) -> Measured:
    return first_created(points) if item.columns[column].once else point


def holders_of(item: Item, column: str, point: Measured, points: Sequence[Measured]) -> Sequence[Measured]:
    """The points whose readings in the column enter this point's result."""
    if any(source.total and source.column == column for source in item.inputs.values()):
        return points[: points.index(point) + 1]
    return [_holder(item, column, point, points)]


def _running_total(item: Item, column: str, point: Measured, points: Sequence[Measured]) -> Observed:
    """What was added at a skipped point is in the vessel all the same. A row left out stays out."""
    rows, steps = set(point.kept[column]), []
    for earlier in points[: points.index(point) + 1]:
        added = earlier.kept.get(column, {})
        rows -= set(earlier.left_out.get(column, ()))
        if earlier.skipped and not added:
            continue
        if missing := sorted(rows - set(added)):
            raise Lacking(
                _("The running total needs '%(column)s' in row %(row)d of the point %(nominal)g.")
                % {"column": item.columns[column].label, "row": missing[0], "nominal": earlier.nominal}
            )
        steps.append(dict(added))
    return Observed(steps).only(rows)


def _observe(item: Item, source: Input, point: Measured, points: Sequence[Measured]) -> Observed | None:
    kept = _holder(item, source.column, point, points).kept.get(source.column)
    if not kept:
        return None
    return (
        _running_total(item, source.column, point, points)
        if source.total
        else Observed([dict(sorted(kept.items()))])
    )


def by_row(item: Item, name: str) -> bool:
    """Whether the input has a value of its own in each row, rather than one for them all."""
    column = item.inputs[name].column
    return bool(column) and item.columns[column].readings > 1


def _whole_rows(
    item: Item, observed: dict[str, Observed], point: Measured, points: Sequence[Measured]
) -> set[int]:
    """The rows in which every column counts. A row that is merely unfinished is never dropped silently."""
    repeated = {name: item.inputs[name].column for name in observed if by_row(item, name)}
    holders = {column: _holder(item, column, point, points) for column in repeated.values()}
    begun = {row for column, holder in holders.items() if holder is point for row in holder.kept[column]}
    begun -= {row for column, holder in holders.items() for row in holder.left_out.get(column, ())}
    for column, holder in holders.items():
        if missing := sorted(begun - set(holder.kept[column])):
            raise Lacking(
                _("Row %(row)d lacks '%(column)s'.")
                % {"row": missing[0], "column": item.columns[column].label}
            )
    return begun.intersection(*(observed[name].rows for name in repeated))


def observe(item: Item, point: Measured, points: Sequence[Measured]) -> dict[str, Observed]:
    """By input. One that falls back on the nominal value, for want of readings, is absent."""
    observed, empty = {}, []
    for name, source in item.inputs.items():
        if not source.column:
            continue
        if found := _observe(item, source, point, points):
            observed[name] = found
        elif not source.nominal:
            empty.append(item.columns[source.column].label)
    if empty:
        raise Lacking(_("Still to enter: %(columns)s.") % {"columns": ", ".join(dict.fromkeys(empty))})
    if item.row_by_row:
        rows = _whole_rows(item, observed, point, points)
        observed = {
            name: found.only(rows) if by_row(item, name) else found for name, found in observed.items()
        }
    if not all(found.rows for found in observed.values()):
        raise Lacking(_("Every row has a reading that is left out."))
    return observed
