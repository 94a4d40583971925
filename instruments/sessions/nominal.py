"""Whether what was measured at a point is near that point's nominal value."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from django.utils.translation import gettext as _

from budgets.assembly.procedure import Item
from budgets.assembly.scope import needed_for
from budgets.assembly.vocabulary import same_name
from budgets.engine.messages import figure
from budgets.engine.units import convertible, same_zero, scale
from instruments.snapshot.schema import PointCopy, TableCopy

# Wide enough for a poor instrument and a roughly set point; narrow enough for a slipped leading digit.
SHARE_OF_NOMINAL = 0.1
SHARE_OF_SPAN = 0.05  # of all the item's points, since a share of a nominal zero allows nothing
# Points closer than this share of the span may be reached by a mere error or a rough setting.
LEAST_GAP = 0.02


def is_far(value: float, nominal: float, nominals: Sequence[float]) -> bool:
    """Far in itself, or right at another point of the item, as when two neighbours are swapped."""
    span, distance = max(nominals) - min(nominals), abs(value - nominal)
    allowed = max(abs(nominal) * SHARE_OF_NOMINAL, span * SHARE_OF_SPAN)
    others = (other for other in nominals if abs(other - nominal) >= LEAST_GAP * span > 0)
    return 0 < allowed < distance or any(abs(value - other) < abs(other - nominal) / 5 for other in others)


def _like_nominal(item: Item, unit: str) -> bool:
    return convertible(unit, item.points.unit) and same_zero(unit, item.points.unit)


def columns_at_nominal(item: Item) -> set[str]:
    """The columns that should read about the nominal: the indication's, the reference's or the setting's."""
    alike = {
        name: source
        for name, source in item.inputs.items()
        if source.column
        and not (source.total or item.columns[source.column].once)
        and _like_nominal(item, item.columns[source.column].unit)
    }
    columns = list(dict.fromkeys(source.column for source in alike.values()))
    if item.calibrates:
        quantity = item.calibrates.quantity
        indicating = {
            item.calibrates.indication,
            *needed_for(item.calibrates.indication, tuple(item.model)).names,
        }
        named = {
            source.column
            for name, source in alike.items()
            if name in indicating or any(same_name(each.quantity, quantity) for each in source.derived)
        }
        if named:
            return named
    # Such as a bath's temperature. Of several, none is known to be the setting, unless the result is one.
    return set(columns[:1]) if len(columns) == 1 or convertible(item.unit, item.points.unit) else set()


def _values(item: Item, table: TableCopy, point: PointCopy) -> Iterator[tuple[str, float]]:
    """Each in the nominal's unit, with its name."""
    unit, calibrates = item.points.unit, table.calibrates
    if calibrates and point.indication is not None and point.result and _like_nominal(item, calibrates.unit):
        indication = point.indication * scale(calibrates.unit, unit)
        yield _("indication"), indication
        # A relative error, of a quantity with no unit, is convertible too.
        if convertible(point.result["unit"], unit) and (unit or not point.result["unit"]):
            error = point.result["value"] * scale(point.result["unit"], unit)
            yield _("reference value"), indication + (error if calibrates.result == "correction" else -error)
        return
    for name in sorted(columns_at_nominal(item)):
        kept = [
            float(each.text) for each in point.readings if each.column == name and not each.left_out_because
        ]
        if kept:
            yield item.columns[name].label, fmean(kept) * scale(item.columns[name].unit, unit)


def far_values(item: Item, table: TableCopy, point: PointCopy) -> list[str]:
    """The indication and the reference, in words, as far as they are far from the nominal."""
    nominals = [float(each.nominal) for each in table.points]
    return [
        f"{name} {figure(f'{value:.6g}')} {item.points.unit}".strip()
        for name, value in _values(item, table, point)
        if is_far(value, float(point.nominal), nominals)
    ]
