"""A whole session worked out: for each item its points' budgets, printed cells and summary."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Literal

from budgets import engine
from budgets.assembly import figures, instrument
from budgets.assembly.bounds import check_bounds
from budgets.assembly.channel import Channel
from budgets.assembly.estimates import Earlier, Estimates
from budgets.assembly.figures import Heading
from budgets.assembly.fitting import Fitted, fit
from budgets.assembly.hints import hints
from budgets.assembly.levels import level_of
from budgets.assembly.notes import with_notes
from budgets.assembly.point import PointAssembly
from budgets.assembly.procedure import Figure, Item, ProcedureFile
from budgets.assembly.ranges import candidates
from budgets.assembly.scope import Scope, Value, value_of
from budgets.assembly.session_data import Bench, Lacking, Measured, StandardUse
from budgets.engine.messages import _
from budgets.engine.precision import DIGITS_LOST
from budgets.engine.recent import evaluate_again, relabelled
from budgets.engine.results import BudgetResult
from budgets.engine.specs import BudgetDocument
from budgets.engine.units import scale


@dataclass(frozen=True)
class PointOutcome:
    """A skipped point has neither a budget nor anything that it lacks."""

    id: int
    lacks: list[str] = field(default_factory=list)
    document: BudgetDocument | None = None
    result: BudgetResult | None = None
    scope: Scope = field(default_factory=dict)
    cells: list[str] = field(default_factory=list)
    uses: list[StandardUse] = field(default_factory=list)
    indication: float | None = None
    error_limit: float | None = None
    hints: dict[int, str] = field(default_factory=dict)  # by row
    range: int | None = None  # the one that was used, as an index into `Bench.ranges`
    resolution: Value | None = None  # of that range, or of the row that states it for that range
    is_worded: bool = True  # False while its texts are in another language than the active one


# Complete points, by item, id and the coefficients that they were worked out with.
Known = dict[tuple[str, int, tuple[tuple[str, float], ...]], PointOutcome]


@dataclass(frozen=True)
class ItemOutcome:
    item: Item
    headings: list[Heading]
    points: list[PointOutcome]
    summary: list[tuple[Heading, str]]
    stage: Literal["", "as_found", "as_left"] = ""
    fit: Fitted | None = None
    problem: str = ""  # why there is no fit yet


@dataclass(frozen=True)
class _Column:
    figure: Figure
    heading: Heading
    row: int | None = None  # a figure printed for each row has a column for each


def _columns(item: Item, points: Sequence[Measured]) -> list[_Column]:
    units, columns = figures.known_units(item), []
    used = {source.column for source in item.inputs.values() if source.column}
    typed = (row for point in points for column in used for row in point.kept.get(column, ()))
    rows = max([*typed, *(item.columns[column].readings for column in used)], default=0)
    for figure in item.report:
        heading = figures.heading(figure, units)
        if figure.statistic != "each":
            columns.append(_Column(figure, heading))
            continue
        for row in range(1, rows + 1):
            numbered = replace(heading, name=f"{figure.formula}[{row}]", label=f"{figure.label} {row}")
            columns.append(_Column(figure, numbered, row))
    return columns


def _cell(column: _Column, assembly: PointAssembly, result: BudgetResult, scope: Scope, places: int) -> str:
    figure, unit = column.figure, column.heading.unit
    places = figures.places_in(unit, assembly.item, places)
    if figure.statistic is None:
        if figure.formula == result["name"] and unit == result["unit"] and not figure.has_rounding:
            return result["reported"]["value"]
        return figures.written(figure, value_of(figure.formula, scope, unit), places)
    if figure.statistic == "u":
        quantity = figures.quantities(result)[figure.formula]
        return figures.written(figure, quantity["u"] * scale(quantity["unit"], unit), places)
    rows = assembly.estimates.in_rows(figure.formula, unit, assembly.coefficients, scope)
    return figures.over(figure, [number for row, number in rows.items() if column.row in (None, row)], places)


def _estimates(
    item: Item, bench: Bench, points: Sequence[Measured], point: Measured, earlier: Earlier
) -> Estimates | PointOutcome:
    if point.skipped:
        return PointOutcome(point.id)
    try:
        estimates = Estimates(item, bench, points, point, earlier)
        check_bounds(estimates)
        return estimates
    except Lacking as lacking:
        return PointOutcome(point.id, lacking.reasons)
    except engine.Refusal as refusal:
        return PointOutcome(point.id, [str(refusal)])


def _with_range(outcome: PointOutcome, assembly: PointAssembly) -> PointOutcome:
    """With what the instrument's record says of the point: its range, and its limit for the indication."""
    item, ranges = assembly.item, assembly.bench.ranges
    used = next(iter(assembly.ranges_used.values()), None)
    if item.calibrates:
        shown = outcome.scope[item.calibrates.indication]
        level = level_of(assembly.estimates, assembly.coefficients, shown.unit) or shown
        try:
            used = assembly.range_at(level)
        except Lacking:
            # The choice matters only if a figure hangs on it, and any resolution has been found by now.
            spans = candidates(ranges, shown.unit, item).values()
            if any(span.error_limit or span.error_limit_percent for span in spans):
                raise
        limit = instrument.error_limit(ranges, *shown, item, at=level.number)
        outcome = replace(outcome, indication=shown.number, error_limit=limit)
    if not used:
        return outcome
    span = used.for_resolution
    step = Value(span.resolution or 0, span.unit) if span else None
    return replace(outcome, range=used.index, resolution=step)


def _point(
    estimates: Estimates, columns: Sequence[_Column], coefficients: Mapping[str, float]
) -> PointOutcome:
    item, point = estimates.item, estimates.point
    try:
        check_bounds(estimates, coefficients)
        assembly = PointAssembly(estimates, coefficients)
        document = assembly.document()
        result = evaluate_again(document)
        if lost := [each["message"] for each in result["warnings"] if each["code"] == DIGITS_LOST]:
            raise Lacking(*lost)
        scope = figures.added_names(item, point.nominal, result)
        scope |= {
            name: Value(each["value"], each["unit"]) for name, each in figures.quantities(result).items()
        }
        places = figures.places_of(item, result)
        cells = [
            figures.checked(each.figure, partial(_cell, each, assembly, result, scope, places))
            for each in columns
        ]
        cells += [result["reported"]["U"], result["reported"]["k"]]
        outcome = PointOutcome(point.id, [], document, result, scope, cells, assembly.standard_readings())
        outcome = _with_range(outcome, assembly)
    except Lacking as lacking:
        return PointOutcome(point.id, lacking.reasons)
    except engine.Refusal as refusal:
        return PointOutcome(point.id, [str(refusal)])
    return replace(outcome, result=with_notes(assembly, result))


def _worded(
    known: PointOutcome, estimates: Estimates, coefficients: Mapping[str, float]
) -> PointOutcome | None:
    """With its figures as they are. None if it has a warning, which only its evaluation can word."""
    if known.is_worded:
        return known
    if not known.result or known.result["warnings"]:
        return None
    document = PointAssembly(estimates, coefficients).document()
    return replace(known, document=document, result=relabelled(known.result, document), is_worded=True)


def _summary(item: Item, points: Sequence[PointOutcome]) -> list[tuple[Heading, str]]:
    results = [point.result for point in points if point.result]
    if not results:
        return []
    units, summary = figures.known_units(item), []
    scopes = [point.scope for point in points if point.result]
    places = min(figures.places_of(item, result) for result in results)
    for figure in item.summary:
        heading = figures.heading(figure, units)
        try:
            numbers = [value_of(figure.formula, scope, heading.unit) for scope in scopes]
            text = figures.over(figure, numbers, figures.places_in(heading.unit, item, places))
            summary.append((heading, text))
        except engine.Refusal:
            summary.append((heading, figures.NO_FIGURE))
    return summary + figures.verdict(item, results)


def _for_later_items(outcome: ItemOutcome) -> BudgetResult | str:
    results = [point.result for point in outcome.points if point.result]
    if len(results) == 1 and not any(point.lacks for point in outcome.points):
        return results[0]
    return _("It needs the result of '%(item)s', at exactly one point.") % {"item": outcome.item.title}


def _item(
    item: Item, bench: Bench, points: Sequence[Measured], earlier: Earlier, known: Known
) -> list[ItemOutcome]:
    """One outcome; or for an item with a fit, as found by the old coefficients and as left by the new."""
    columns = _columns(item, points)
    headings = [*(column.heading for column in columns), Heading("U", "U", item.unit), Heading("k", "k", "")]
    prepared = [_estimates(item, bench, points, point, earlier) for point in points]

    def outcome(estimates: Estimates, coefficients: Mapping[str, float]) -> PointOutcome:
        key = item.key, estimates.point.id, tuple(coefficients.items())
        found = _worded(known[key], estimates, coefficients) if key in known else None
        found = found or _point(estimates, columns, coefficients)
        if found.document:
            known[key] = found
        return found

    def table(coefficients: Mapping[str, float], lacks: str = "") -> ItemOutcome:
        worked = []
        for point, each in zip(points, prepared, strict=True):
            if isinstance(each, Estimates):
                each = PointOutcome(point.id, [lacks]) if lacks else outcome(each, coefficients)
            worked.append(
                replace(each, hints=hints(item, points, point, earlier, coefficients)) if item.hint else each
            )
        return ItemOutcome(item, headings, worked, _summary(item, worked))

    try:
        channel = Channel(item, bench)
    except Lacking as lacking:
        return [table({}, lacking.reasons[0])]
    if not item.fit:
        return [table(channel.current)]
    found = [replace(table(channel.current), stage="as_found")] if channel.was_calibrated else []
    try:
        fitted = fit(channel, [each for each in prepared if isinstance(each, Estimates)], points)
    except (Lacking, engine.Refusal) as fault:
        problem = _("There is no fit yet. %(why)s") % {"why": " ".join(fault.args)}
        return [replace(found[0] if found else table({}, problem), problem=problem)]
    return [*found, replace(table(fitted.numbers), stage="as_left", fit=fitted)]


def work_out(
    file: ProcedureFile,
    bench: Bench,
    measured: Mapping[str, Sequence[Measured]],
    as_left: Mapping[str, Sequence[Measured]] | None = None,
    known: Known | None = None,
) -> list[ItemOutcome]:
    """The points are by item; `as_left` has those measured again after an adjustment.

    What `known` holds is taken from it, and the rest is added. No two points may then share an id.
    """
    outcomes: list[ItemOutcome] = []
    found: dict[str, BudgetResult | str] = {}
    left: dict[str, BudgetResult | str] = {}
    for item in file.items:
        tables = _item(item, bench, measured.get(item.key, []), found, {} if known is None else known)
        found[item.key] = _for_later_items(tables[-1])
        if again := (as_left or {}).get(item.key):
            tables = [
                replace(tables[0], stage="as_found"),
                replace(_item(item, bench, again, left, {} if known is None else known)[0], stage="as_left"),
            ]
        left[item.key] = _for_later_items(tables[-1])
        outcomes += tables
    return outcomes
