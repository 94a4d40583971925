"""Components and corrections drawn from a standard's certificate."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from budgets.assembly.certified import (
    Certified,
    Line,
    Reading,
    by_part,
    certified_value,
    correction_at,
    governing_line,
    with_dof,
)
from budgets.assembly.procedure import Derived
from budgets.assembly.vocabulary import meaning, same_name, word
from budgets.engine import Refusal
from budgets.engine.coverage import effective_dof
from budgets.engine.messages import _
from budgets.engine.specs import ComponentSpec, Origin
from budgets.engine.statistics import mean

# Where the standard was read: a list for each step of a running total, with a value for each row.
Uses = Sequence[Sequence[Reading]]


@dataclass(frozen=True)
class Drawn:
    """A component, with what is needed to tell whether another one is the very same error."""

    component: ComponentSpec
    u: float  # in the unit of its input; negative for a relative error of a negative reading
    error: tuple[object, ...] | None  # None: it shares its error with nothing
    certified_at: float | None = None  # the input's certified point, if a line within the margin served


def _sized_lines(source: Derived, certified: Certified) -> list[Line]:
    lines = [line for line in certified.of_quantity(source.quantity) if line.has_size]
    lines = [line for line in lines if (line.kind == "resolution") == source.resolution]
    if source.part:
        lines = [line for line in lines if same_name(line.part, source.part)]
    if not lines:
        wanted = _("resolution") if source.resolution else _("uncertainty or limit")
        raise Refusal(
            _("it states no %(wanted)s for '%(quantity)s'")
            % {"wanted": wanted, "quantity": f"{word(source.quantity)} {word(source.part)}".strip()}
        )
    return lines


def correction(source: Derived, certified: Certified, uses: Uses, unit: str) -> float | None:
    """What the certificate says should be added to the input, whether or not the procedure does so."""
    lines = certified.of_quantity(source.quantity)
    if source.resolution or all(line.correction is None for line in lines):
        return None
    return sum(mean(correction_at(lines, at, unit) or 0.0 for at in step) for step in uses)


def _governing(lines: Sequence[Line], uses: Uses, unit: str) -> tuple[Line, Reading]:
    """Every use must lie within the certificate, and the least certain of them counts."""
    found = [(governing_line(lines, at, unit), at) for step in uses for at in step]
    return max(found, key=lambda use: use[0].u(use[1], unit))


def _together(parts: Sequence[tuple[Line, Reading]], unit: str) -> tuple[ComponentSpec, float]:
    u = math.hypot(*(line.u(at, unit) for line, at in parts))
    dof = effective_dof(((line.u(at, unit) / u) ** 2, line.dof) for line, at in parts if line.dof and u)
    return with_dof({"kind": "standard", "u": u}, dof), u


def _repeated(component: ComponentSpec, source: Derived, steps: int) -> ComponentSpec:
    """A total of n uses grows as √n if they are independent, and as n if they share one error."""
    if source.uses == "independent" or source.resolution:
        return {**component, "times": steps * (source.times or 1)}
    total = component.copy()
    for size in ("u", "U", "half_width"):
        if size in total:
            total[size] *= steps
    return total


def draw(source: Derived, certified: Certified, uses: Uses, unit: str) -> list[Drawn]:
    """One component for each part of the certificate, or one for them all if the procedure says so."""
    parts = [_governing(lines, uses, unit) for lines in by_part(_sized_lines(source, certified))]
    drawn = []
    for group in [parts] if source.together else [[part] for part in parts]:
        line, at = group[0]
        component, u = (
            _together(group, unit) if len(group) > 1 else (line.component(at, unit), line.u(at, unit))
        )
        if len(uses) > 1:
            component = _repeated(component, source, len(uses))
        name = f"{source.name}: {word(line.part)}" if len(parts) > len(group) and line.part else source.name
        origin: Origin = {
            "source": "certificate",
            "standard_id": certified.standard_id,
            "standard": certified.standard,
            "certificate_id": certified.certificate_id,
            "certificate": certified.number,
            "line": line.id,
            "statement": "; ".join(f"{word(each.part)} {each.statement}".strip() for each, _at in group)[
                :500
            ],
        }
        if len(uses) > 1 or source.uses == "independent":
            origin["uses"] = source.uses or "shared"
        error: tuple[object, ...] | None = (certified.certificate_id, *(each.id for each, _at in group))
        if source.uses == "shared":
            error = (
                certified.certificate_id,
                meaning(source.quantity),
                *(meaning(each.part) for each, _at in group),
            )
        if source.uses == "independent" or source.resolution or source.times or source.larger_of:
            error = None
        factor = len(uses) if error else 1
        if at.value < 0 and not any(each.absolute for each, _at in group):
            factor = -factor
        certified_at = None if source.at or source.resolution else certified_value(line, at)
        drawn.append(Drawn({"name": name, **component, "origin": origin}, u * factor, error, certified_at))
    return drawn
