"""What a standard's certificate says at a given value. Nothing is extrapolated."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

from budgets.assembly.vocabulary import meaning, same_name, word
from budgets.engine import Refusal
from budgets.engine.coverage import coverage_factor
from budgets.engine.messages import _
from budgets.engine.specs import ComponentSpec
from budgets.engine.units import convertible, same_zero, scale

# Binary noise must not push a value that lies exactly on a limit over it.
NOISE = 1e-12


def with_dof(component: ComponentSpec, dof: float | None) -> ComponentSpec:
    """A document states infinite degrees of freedom by leaving the key out."""
    return {**component, "dof": dof} if dof and math.isfinite(dof) else component


@dataclass(frozen=True)
class Line:
    """One printed line: at a point (`low` alone), over a range, or everywhere (neither)."""

    id: int
    quantity: str
    part: str = ""
    unit: str = ""
    low: float | None = None
    high: float | None = None
    correction: float | None = None  # to be added to the reading, whichever sign was printed
    kind: str = "expanded"  # or "limit", or "resolution"
    absolute: float | None = None
    percent: float | None = None
    figure_unit: str = ""  # of `absolute` and `correction`
    in_quadrature: bool = False
    k: float | None = None
    probability: float | None = None
    dof: float | None = None
    statement: str = ""  # in words, for the budget to quote
    own_quantity: str = ""  # as the certificate names it, where only the procedure knows that word

    @property
    def has_size(self) -> bool:
        return self.absolute is not None or self.percent is not None

    @property
    def is_point(self) -> bool:
        return self.low is not None and self.high in (None, self.low)

    @property
    def ends(self) -> tuple[float, float]:
        if self.low is None:
            return -math.inf, math.inf
        return self.low, self.low if self.high is None else self.high

    @property
    def coverage_factor(self) -> float:
        return self.k or coverage_factor(self.probability or 0, self.dof or math.inf)

    def size(self, at: "Reading", unit: str) -> float:
        """The printed U, limit or step in `unit`, its relative part worked out at the reading itself."""
        absolute = self.absolute * scale(self.figure_unit, unit) if self.absolute else 0.0
        relative = abs(at.value) * scale(at.unit, unit) * self.percent / 100 if self.percent else 0.0
        return math.hypot(absolute, relative) if self.in_quadrature else absolute + relative

    def u(self, at: "Reading", unit: str) -> float:
        divisors = {"limit": math.sqrt(3), "resolution": math.sqrt(12)}
        return self.size(at, unit) / (divisors.get(self.kind) or self.coverage_factor)

    def component(self, at: "Reading", unit: str) -> ComponentSpec:
        size = self.size(at, unit)
        if self.kind == "resolution":
            return {"kind": "resolution", "step": size}
        if self.kind == "limit":
            return with_dof({"kind": "rectangular", "half_width": size}, self.dof)
        return with_dof({"kind": "normal", "U": size, "k": self.coverage_factor}, self.dof)


@dataclass(frozen=True)
class Reading:
    """Where a standard is used, and how far from a certified value that may be."""

    value: float
    unit: str
    margin: float = 0.0
    interpolate: bool = True  # False for a set of separate standards, such as weights


@dataclass(frozen=True)
class Certified:
    """A standard with the certificate that is valid on the day of the work."""

    standard_id: int
    standard: str
    certificate_id: int
    number: str
    lines: Sequence[Line]

    @contextmanager
    def named_in_refusals(self) -> Iterator[None]:
        try:
            yield
        except Refusal as refusal:
            raise Refusal(
                _("%(standard)s, certificate %(number)s: %(why)s.")
                % {"standard": self.standard, "number": self.number, "why": str(refusal).rstrip(".")}
            ) from None

    def renamed(self, name: Callable[[str], str]) -> "Certified":
        """With its quantities and parts as a procedure calls them."""

        def of(line: Line) -> Line:
            quantity, part = name(line.quantity), name(line.part)
            if (quantity, part) == (line.quantity, line.part):
                return line
            own = "" if same_name(quantity, line.quantity) else line.quantity
            return replace(line, quantity=quantity, part=part, own_quantity=own)

        return replace(self, lines=[of(line) for line in self.lines])

    def of_quantity(self, quantity: str) -> list[Line]:
        lines = [line for line in self.lines if same_name(line.quantity, quantity)]
        if not lines:
            raise Refusal(
                _("it has no line for the quantity '%(wanted)s', only for: %(others)s")
                % {
                    "wanted": word(quantity),
                    "others": ", ".join(dict.fromkeys(word(line.quantity) for line in self.lines)),
                }
            )
        return lines


def by_part(lines: Sequence[Line]) -> list[list[Line]]:
    parts: dict[str, list[Line]] = {}
    for line in lines:
        parts.setdefault(meaning(line.part), []).append(line)
    return list(parts.values())


def _ends(line: Line, at: Reading) -> tuple[float, float]:
    """The line's point or range in the unit of the reading."""
    if line.low is not None or line.percent:
        if not (convertible(line.unit, at.unit) and same_zero(line.unit, at.unit)):
            raise Refusal(
                _("its values of %(quantity)s are in '%(unit)s', and the procedure's in '%(wanted)s'")
                % {"quantity": word(line.quantity), "unit": line.unit, "wanted": at.unit}
            )
        factor = scale(line.unit, at.unit)
        return line.ends[0] * factor, line.ends[1] * factor
    return line.ends


def _distance(line: Line, at: Reading) -> float:
    low, high = _ends(line, at)
    distance = max(low - at.value, at.value - high, 0.0)
    return 0.0 if distance <= NOISE * abs(at.value) else distance


def _within_margin(lines: Sequence[Line], at: Reading) -> list[Line]:
    """The nearest of the lines within the margin; several if they are equally near."""
    noise = NOISE * (abs(at.value) + at.margin)
    nearest = min((_distance(line, at) for line in lines), default=math.inf)
    return [line for line in lines if _distance(line, at) <= min(nearest, at.margin) + noise]


def _innermost(lines: Sequence[Line], at: Reading) -> list[Line]:
    """Lines may nest, as on a data sheet. One that encloses another gives way to it."""
    ends = [tuple(float(f"{end:.14g}") for end in _ends(line, at)) for line in lines]
    return [
        line
        for line, (low, high) in zip(lines, ends, strict=True)
        if not any(low <= other[0] and other[1] <= high and other != (low, high) for other in ends)
    ]


def _neighbours(lines: Sequence[Line], at: Reading) -> list[Line]:
    """The certified points on either side of the reading, or none if it is not between two."""
    points = sorted((line for line in lines if line.is_point), key=lambda line: _ends(line, at))
    below = [line for line in points if _ends(line, at)[0] <= at.value]
    return points[len(below) - 1 : len(below) + 1] if at.interpolate and 0 < len(below) < len(points) else []


def _outside(lines: Sequence[Line], at: Reading) -> Refusal:
    points = [_ends(line, at)[0] for line in lines if line.is_point]
    spans = [_ends(line, at) for line in lines if not line.is_point]
    if points:
        spans += [(min(points), max(points))] if at.interpolate else [(point, point) for point in points]
    certified = ", ".join(
        f"{low:.10g}" if low == high else _("%(low).10g to %(high).10g") % {"low": low, "high": high}
        for low, high in sorted(spans)
    )
    return Refusal(
        _("%(value)s is outside its certified range of %(quantity)s, %(range)s (margin %(margin)s)")
        % {
            "value": f"{at.value:.10g} {at.unit}".strip(),
            "quantity": word(lines[0].quantity),
            "range": f"{certified} {at.unit}".strip(),
            "margin": f"{at.margin:.10g} {at.unit}".strip(),
        }
    )


def governing_line(lines: Sequence[Line], at: Reading, unit: str) -> Line:
    """Of one part's lines, the one whose uncertainty holds at the reading.

    A point within the margin comes first, then the narrowest range that holds the value, then the larger of
    the two neighbouring points, and last a range whose end is within the margin.
    """
    ranges = [line for line in lines if not line.is_point]
    candidates = (
        _within_margin([line for line in lines if line.is_point], at)
        or _innermost([line for line in ranges if not _distance(line, at)], at)
        or _neighbours(lines, at)
        or _innermost(_within_margin(ranges, at), at)
    )
    if not candidates:
        raise _outside(lines, at)
    return max(candidates, key=lambda line: line.u(at, unit))


def certified_value(line: Line, at: Reading) -> float | None:
    """The value of a certified point that is within the margin of the reading, in the reading's unit."""
    return _ends(line, at)[0] if line.is_point and _within_margin([line], at) else None


def correction_at(lines: Sequence[Line], at: Reading, unit: str) -> float | None:
    """The correction at the reading in `unit`, linear between points; None if none is printed."""
    corrected = [line for line in lines if line.correction is not None]
    if not corrected:
        return None

    def of(line: Line) -> float:
        return (line.correction or 0.0) * scale(line.figure_unit, unit)

    if holding := [line for line in corrected if not _distance(line, at)]:
        return of(min(_innermost(holding, at), key=lambda line: (not line.is_point, line.ends)))
    if neighbours := _neighbours(corrected, at):
        below, above = neighbours
        start, end = _ends(below, at)[0], _ends(above, at)[0]
        return of(below) + (of(above) - of(below)) * (at.value - start) / (end - start)
    if near := _within_margin(corrected, at):
        return of(_innermost(near, at)[0])
    raise _outside(corrected, at)
