"""Warnings that only the records can give, to stand beside the engine's own. None changes a figure."""

from collections.abc import Iterator

from budgets.assembly.point import PointAssembly
from budgets.assembly.ranges import described
from budgets.engine import rounding
from budgets.engine.cautions import Warnings
from budgets.engine.messages import _, figure, quantity
from budgets.engine.results import BudgetResult

# Of U. A smaller shift hardly moves a result that is printed to U's two digits.
NEGLIGIBLE = 0.1


def _outside_range(assembly: PointAssembly) -> Iterator[str]:
    for at, used in assembly.ranges_used.items():
        if used and used.is_outside:
            yield _(
                "%(value)s is outside the instrument's range (%(range)s). "
                "That range is used all the same, as its record has no other."
            ) % {"value": quantity(*at), "range": described(used.span)}


def _resolution_not_on_record(assembly: PointAssembly, result: BudgetResult) -> Iterator[str]:
    counted = {(line["input"], line["name"]) for line in result["components"] if line["counted"]}
    for (name, component), step in assembly.steps_from_readings.items():
        if (assembly.renamed.get(name, name), component) in counted:
            yield _(
                "The instrument's record has no resolution, so the least step between the readings, "
                "%(step)s, is counted. U may be too large. Add the resolution to the instrument's ranges."
            ) % {"step": quantity(*step)}


def _off_certified_value(assembly: PointAssembly, result: BudgetResult) -> Iterator[str]:
    """A margin lets a line serve a nearby value. Unless that was read, the line's may be the true one."""
    sensitivities = {each["name"]: each["sensitivity"] or 0.0 for each in result["inputs"]}
    for name, drawn in assembly.drawn:
        source, taken = assembly.item.inputs[name], assembly.values[name]
        if drawn.certified_at is None or name in assembly.observed or not (source.nominal or source.value):
            continue
        shift = abs((drawn.certified_at - taken) * sensitivities[assembly.renamed.get(name, name)])
        if shift > NEGLIGIBLE * result["U"]:
            unit = assembly.item.unit_of(name)
            yield _(
                "%(name)s is taken as %(taken)s, but %(standard)s is certified at %(certified)s. "
                "The difference of %(difference)s would move the result by %(shift)s, and U is %(U)s."
            ) % {
                "name": name,
                "taken": quantity(taken, unit),
                "standard": drawn.component["origin"]["standard"],
                "certified": quantity(drawn.certified_at, unit),
                "difference": quantity(float(f"{abs(drawn.certified_at - taken):.6g}"), unit),
                "shift": f"{figure(rounding.significant(shift, 2))} {result['unit']}".strip(),
                "U": f"{figure(result['reported']['U'])} {result['unit']}".strip(),
            }


def with_notes(assembly: PointAssembly, result: BudgetResult) -> BudgetResult:
    """A copy if there is anything to add, since the engine's result is shared."""
    notes: Warnings = [
        {"code": code, "message": message}
        for code, messages in (
            ("outside_range", _outside_range(assembly)),
            ("no_resolution", _resolution_not_on_record(assembly, result)),
            ("certified_value", _off_certified_value(assembly, result)),
        )
        for message in dict.fromkeys(messages)
    ]
    return {**result, "warnings": [*notes, *result["warnings"]]} if notes else result
