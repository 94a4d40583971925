"""A table's results, judged against the tolerance limits of a statement of conformity."""

import math
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal

from budgets.engine import Refusal, conformity, rounding
from budgets.engine.conformity import Tolerance, exact
from budgets.engine.messages import _
from budgets.engine.results import BudgetResult
from budgets.engine.units import convertible, scale
from instruments.conformity.statement import PERCENT_KEY, ConformityStatement, HasStatement, ItemLimits, Side
from instruments.snapshot.schema import ConformityCopy, Outcome, PointCopy, RuleCopy, TableCopy

Document = ConformityStatement  # its name in release 0.1.0
LIMIT_DIGITS = 4  # the fewest that a limit is printed to, where it had to be worked out


def _indication(table: TableCopy, point: PointCopy) -> float:
    """Its size, in the result's unit; 0 for an item that has none."""
    unit = table.unit_at(point)
    if point.indication is None or not table.calibrates or not convertible(table.calibrates.unit, unit):
        return 0
    return abs(point.indication) * scale(table.calibrates.unit, unit)


def _stated(limits: ItemLimits, side: Side, indication: float) -> float | None:
    absolute, percent = limits.get(side), limits.get(PERCENT_KEY[side])
    if absolute is None and percent is None:
        return None
    return float(exact(absolute or 0) + exact(percent or 0) * exact(indication) / 100)


def _tolerance(limits: ItemLimits, table: TableCopy, point: PointCopy) -> Tolerance:
    if not limits.get("instrument"):
        indication = _indication(table, point)
        return Tolerance(_stated(limits, "lower", indication), _stated(limits, "upper", indication))
    if point.error_limit is None:
        raise Refusal(
            _("The instrument's record has no error limit for it. Add one to its ranges, or state limits.")
        )
    return Tolerance(-point.error_limit, point.error_limit)


def _written(limit: float | None, limits: ItemLimits, side: Side, result: BudgetResult) -> str | None:
    if limit is None:
        return None
    if side in limits and PERCENT_KEY[side] not in limits:
        return str(limits[side])
    past_the_result = len(result["reported"]["value"].partition(".")[2]) + 1
    text = rounding.to_places(limit, max(past_the_result, LIMIT_DIGITS - 1 - Decimal(limit).adjusted()))
    return text.rstrip("0").removesuffix(".")


def _uncertainties(point: PointCopy) -> tuple[float, float]:
    """u and U. The lab may claim no less than its CMC, in a probability as little as in a guard band."""
    assert point.result
    assert point.budget
    if (cmc := point.budget.get("cmc") or 0) > point.result["U"]:
        return cmc / point.result["k"], cmc
    return point.result["u_c"], point.result["U"]


def _verdict(statement: ConformityStatement, table: TableCopy, point: PointCopy) -> ConformityCopy:
    assert point.result
    result, limits = point.result, statement["items"][table.item]
    tolerance, magnitude = _tolerance(limits, table, point), _indication(table, point)
    value, (u, U) = result["value"], _uncertainties(point)
    # Cut as for the coverage factor (GUM G.6.4), so that the two agree.
    dof = result["dof_eff"] or math.inf
    dof = math.floor(dof) if 1 <= dof < math.inf else dof
    factor = float(statement.get("factor", 0))
    return ConformityCopy(
        lower=_written(tolerance.lower, limits, "lower", result),
        upper=_written(tolerance.upper, limits, "upper", result),
        outcome=conformity.decide(value, U, tolerance, statement["rule"], factor, magnitude),
        probability=conformity.written_probability(
            conformity.probability(value, u, tolerance, dof, magnitude)
        ),
        ratio=conformity.written_ratio(conformity.ratio(U, tolerance)),
    )


def _frozen_tolerance(limits: ItemLimits, table: TableCopy, point: PointCopy) -> Tolerance:
    """The printed limits, with the digits that printing cut from one that had to be worked out."""
    assert point.result
    assert point.conformity
    printed = (point.conformity.lower, point.conformity.upper)
    with suppress(Refusal):
        full = _tolerance(limits, table, point)
        sides: list[tuple[float | None, Side]] = [(full.lower, "lower"), (full.upper, "upper")]
        if printed == tuple(_written(limit, limits, side, point.result) for limit, side in sides):
            return full
    return Tolerance(*(None if text is None else float(text) for text in printed))


def judged_again(
    statement: ConformityStatement, rule: RuleCopy, table: TableCopy, point: PointCopy, value: float
) -> Outcome:
    """The outcome of a frozen point, had its result been `value`. `statement` is its session's."""
    tolerance = _frozen_tolerance(statement.get("items", {}).get(table.item, {}), table, point)
    _u, U = _uncertainties(point)
    factor = float(rule.factor or 0)
    return conformity.decide(value, U, tolerance, rule.rule, factor, _indication(table, point))


def judged_table(statement: ConformityStatement, table: TableCopy) -> TableCopy:
    """The table with its outcomes. It has none of its own while a result cannot be judged."""
    if not statement or table.item not in statement["items"]:
        return table
    points, whole = [], True
    for point in table.points:
        try:
            verdict = _verdict(statement, table, point) if point.result else None
        except Refusal:  # `obstacles` says why
            verdict, whole = None, False
        points.append(point.model_copy(update={"conformity": verdict}))
    outcome = conformity.worst(point.conformity.outcome for point in points if point.conformity)
    return table.model_copy(update={"points": points, "conformity": outcome if whole else None})


def obstacles(statement: ConformityStatement, tables: Sequence[TableCopy]) -> list[str]:
    """Why the statement that was asked for cannot be made."""
    asked, faults = statement.get("items", {}), []
    for table in tables:
        for point in table.points if table.item in asked else ():
            try:
                if point.result:
                    _tolerance(asked[table.item], table, point)
            except Refusal as refusal:
                text = _("The conformity of '%(item)s' cannot be decided. %(why)s")
                faults.append(text % {"item": table.title, "why": refusal})
    return list(dict.fromkeys(faults))


def judged(session: HasStatement, table: TableCopy) -> TableCopy:
    return judged_table(session.conformity, table)


def findings(session: HasStatement, tables: Sequence[TableCopy]) -> list[str]:
    return obstacles(session.conformity, tables)
