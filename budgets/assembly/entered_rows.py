"""A certificate's lines and an instrument's ranges as they are entered: checked, and turned into numbers.

Each figure is decimal text that `parse_decimal` has accepted, or empty.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from budgets.assembly.certified import Line
from budgets.assembly.session_data import Range
from budgets.engine.messages import _, figure
from budgets.engine.units import convertible

Faults = dict[str, str]  # a message for each field at fault


@dataclass(frozen=True)
class EnteredLine:
    """One line of a standard's certificate."""

    quantity: str
    part: str = ""
    low: str = ""
    high: str = ""
    unit: str = ""
    deviation: str = ""  # a correction or an error, as the certificate's sign says
    kind: str = "expanded"  # or "limit", or "resolution"
    absolute: str = ""
    figure_unit: str = ""
    percent: str = ""
    sum: str = "added"  # or "quadrature"
    k: str = ""
    probability: str = ""  # in per cent
    dof: str = ""


@dataclass(frozen=True)
class EnteredRange:
    """One measuring range of an instrument."""

    quantity: str
    unit: str = ""
    low: str = ""
    high: str = ""
    resolution: str = ""
    error_limit: str = ""
    error_limit_percent: str = ""


def _number(text: str) -> float | None:
    return float(text) if text else None


def line_statement(line: EnteredLine) -> str:
    """The uncertainty, limit or resolution in one phrase."""
    terms = [_("%(percent)s %% of reading") % {"percent": figure(line.percent)}] if line.percent else []
    terms += [f"{figure(line.absolute)} {line.figure_unit or line.unit}".strip()] if line.absolute else []
    if not terms:
        return ""
    size = " + ".join(terms)
    if len(terms) == 2 and line.sum == "quadrature":
        size = f"√(({terms[0]})² + ({terms[1]})²)"
    if line.kind == "resolution":
        return _("resolution %(step)s") % {"step": size}
    coverage = [
        pattern.format(figure(text))
        for pattern, text in (("k = {}", line.k), ("p = {} %", line.probability), ("ν = {}", line.dof))
        if text
    ]
    if line.kind == "limit":
        return ", ".join([f"±({size})" if len(terms) == 2 else f"±{size}", *coverage])
    return ", ".join([f"U = {size}", *coverage])


def as_line(line: EnteredLine, position: int, sign: str) -> Line:
    """`sign` says whether the certificate's deviations are of the kind "correction" or "error"."""
    deviation = _number(line.deviation)
    return Line(
        id=position,
        quantity=line.quantity,
        part=line.part,
        unit=line.unit,
        low=_number(line.low),
        high=_number(line.high),
        correction=-deviation if deviation and sign == "error" else deviation,
        kind=line.kind,
        absolute=_number(line.absolute),
        percent=_number(line.percent),
        figure_unit=line.figure_unit or line.unit,
        in_quadrature=line.sum == "quadrature",
        k=_number(line.k),
        probability=float(line.probability) / 100 if line.probability else None,
        dof=_number(line.dof),
        statement=line_statement(line),
    )


def as_lines(lines: Iterable[EnteredLine], sign: str) -> list[Line]:
    """All the lines of one certificate, numbered from 1."""
    return [as_line(line, position, sign) for position, line in enumerate(lines, 1)]


def line_faults(line: EnteredLine) -> Faults:
    faults = {}
    if line.high and not line.low:
        faults["low"] = _("A range needs its start.")
    elif line.high and float(line.high) < float(line.low):
        faults["high"] = _("The range must end above its start.")
    if line.figure_unit and not convertible(line.figure_unit, line.unit):
        fault = _("'%(other)s' has another dimension than the line's unit, '%(unit)s'.")
        faults["figure_unit"] = fault % {"other": line.figure_unit, "unit": line.unit}
    for name in ("absolute", "percent", "k", "dof"):
        if getattr(line, name) and float(getattr(line, name)) < 0:
            faults[name] = _("This cannot be negative.")
    for name in ("k", "dof"):
        if getattr(line, name) and float(getattr(line, name)) == 0:
            faults[name] = _("This must be greater than zero.")
    if line.probability and not 50 <= float(line.probability) < 100:
        faults["probability"] = _("Give the probability in per cent, from 50 to under 100: 95, for instance.")
    if not (line.absolute or line.percent):
        if not line.deviation:
            faults["absolute"] = _("Give an uncertainty, a limit, a resolution or a deviation.")
    elif line.kind == "expanded" and not (line.k or line.probability):
        faults["k"] = _("An expanded uncertainty needs its k, or its probability.")
    elif line.kind != "expanded" and (line.k or line.probability):
        faults["kind"] = _("A limit or a resolution has no k and no probability.")
    return faults


def as_range(span: EnteredRange) -> Range:
    figures = span.low, span.high, span.resolution, span.error_limit, span.error_limit_percent
    return Range(span.quantity, span.unit, *map(_number, figures))


def range_faults(span: EnteredRange) -> Faults:
    """The first fault only."""
    if span.low and span.high and float(span.high) <= float(span.low):
        return {"high": _("The range must end above its start.")}
    for name in ("resolution", "error_limit", "error_limit_percent"):
        if getattr(span, name) and float(getattr(span, name)) <= 0:
            return {name: _("This must be greater than zero.")}
    return {}
