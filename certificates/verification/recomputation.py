"""Every result of a certificate worked out again from its own documents, and compared with the reported."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from budgets import engine
from budgets.assembly.figures import quantities
from budgets.assembly.fitting import DATA_KEYS, DataKey
from budgets.assembly.scope import Value, value_of
from budgets.engine import rounding
from budgets.engine.fits import evaluate_fit
from budgets.engine.messages import _
from budgets.engine.results import BudgetResult
from budgets.engine.specs import BudgetDocument
from budgets.engine.units import convertible, same_zero, scale
from certificates.content import Content
from certificates.dcc.comparison import dcc_matches
from certificates.verification.faults import ODD_CONTENT, place
from instruments.snapshot.schema import FitCopy, PointCopy, TableCopy

__all__ = ["Recomputed", "dcc_matches", "recompute"]

Document = BudgetDocument  # its name in release 0.1.0
TOLERANCE = 1e-9
# Such a column comes from single rows by the procedure's rules, which the certificate does not carry.
_OVER_ROWS = re.compile(r"(mean|min|max|s|s_by_range)\([^,]*\)|.*\[[0-9]+\]")


@dataclass
class Recomputed:
    faults: list[str] = field(default_factory=list)
    results: int = 0  # budgets evaluated
    fits: int = 0


def recompute(content: Content) -> Recomputed:
    """Never raises: whatever cannot be worked out again is a fault."""
    found = Recomputed()
    for table in content.tables:
        for index, point in enumerate(table.points):
            if point.budget is not None or point.result or point.cells or not point.skipped_because:
                _collect(found, place(table, point), _point(found, table, point, table.points[: index + 1]))
        if table.fit:
            _collect(found, place(table), _fit(found, table, table.fit))
    return found


def _collect(found: Recomputed, where: str, faults: Iterator[str]) -> None:
    try:
        for fault in faults:
            found.faults.append(f"{where}: {fault}")
    except engine.Refusal as refusal:
        found.faults.append(
            _("%(place)s: it cannot be recomputed. %(why)s") % {"place": where, "why": refusal}
        )
    except ODD_CONTENT as error:
        found.faults.append(
            _("%(place)s: its record is incomplete or malformed (%(why)r).") % {"place": where, "why": error}
        )


def _differs(what: str, reported: object, recomputed: object) -> str:
    return _("%(what)s is reported as %(reported)s, but recomputes as %(recomputed)s.") % {
        "what": what,
        "reported": reported,
        "recomputed": recomputed,
    }


def _is_close(kept: float | None, again: float | None, size: float | None = None) -> bool:
    """To a share of `size`, or else of the number itself; never closer than a float can tell."""
    if kept is None or again is None:
        return kept is again
    return abs(kept - again) <= max(TOLERANCE * abs(again if size is None else size), 4 * math.ulp(again))


def _places(text: str) -> int:
    return len(text.partition(".")[2])


def _is_rounding(text: str, number: float, may_round_up: bool = False) -> bool:
    """A column's rounding is not kept, so any that gives so many digits is accepted."""
    if text == rounding.to_places(number, _places(text)):
        return True
    modes = ["nearest", "up"] if may_round_up else ["nearest"]
    return any(text == rounding.significant(number, n, mode) for mode in modes for n in range(1, 16))


def _point(found: Recomputed, table: TableCopy, point: PointCopy, so_far: list[PointCopy]) -> Iterator[str]:
    if point.budget is None or not point.result:
        yield _("it has no budget or no result to recompute.")
        return
    kept, again = point.result, engine.evaluate(point.budget)
    found.results += 1
    printed, reported = kept["reported"], again["reported"]
    for what, text, recomputed in [
        (_("the value"), printed["value"], reported["value"]),
        ("U", printed["U"], reported["U"]),
        ("k", printed["k"], reported["k"]),
    ]:
        if text != recomputed:
            yield _differs(what, text, recomputed)
    for what, old, new, size in [
        (_("the unrounded value"), kept["value"], again["value"], again["U"]),
        (_("the unrounded U"), kept["U"], again["U"], again["U"]),
        (_("the combined standard uncertainty"), kept["u_c"], again["u_c"], again["U"]),
        (_("the unrounded k"), kept["k"], again["k"], None),
        (_("the number of degrees of freedom"), kept["dof_eff"], again["dof_eff"], None),
        (_("the coverage probability"), kept["probability"], again["probability"], None),
    ]:
        if not _is_close(old, new, size):
            yield _differs(what, old, new)
    for unit in dict.fromkeys([kept["unit"], table.unit_at(point)]):
        if unit != again["unit"] and not (
            convertible(unit, again["unit"]) and scale(unit, again["unit"]) == 1
        ):
            yield _differs(_("the unit"), unit, again["unit"])
    yield from _cells(table, point, again)
    yield from _readings(point.budget, so_far)
    if table.fit:
        yield from _coefficients_used(table.fit, point.budget)


def _cells(table: TableCopy, point: PointCopy, again: BudgetResult) -> Iterator[str]:
    if len(point.cells) != len(table.headings):
        yield _differs(_("the number of printed figures"), len(point.cells), len(table.headings))
        return
    reported, known = again["reported"], quantities(again)
    for key in ("U", "k"):
        if (cell := point.cells[table.column_of(key)]) != reported[key]:
            yield _differs(_("the printed %(label)s") % {"label": key}, cell, reported[key])
    cmc = point.budget.get("cmc") if point.budget else None
    scope = {
        "nominal": Value(float(point.nominal), table.setting.unit),
        "expanded_U": Value(max(again["U"], cmc or 0), again["unit"]),
        "combined_u": Value(again["u_c"], again["unit"]),
    } | {name: Value(each["value"], each["unit"]) for name, each in known.items()}
    for heading, cell in zip(table.report_headings, point.cells, strict=False):
        if _OVER_ROWS.fullmatch(heading.name):
            continue
        if heading.name.startswith("u(") and (quantity := known.get(heading.name[2:-1])):
            number = quantity["u"] * scale(quantity["unit"], heading.unit)
        else:
            number = value_of(heading.name, scope, heading.unit)
        is_result = (heading.name, heading.unit) == (again["name"], again["unit"])
        if is_result and cell == reported["value"]:
            continue
        # A plain quantity that ends where U ends has the usual rounding; other columns may round up.
        is_usual = heading.name in known and _places(cell) == _places(reported["value"])
        if not _is_rounding(cell, number, may_round_up=not is_usual):
            expected = reported["value"] if is_result else rounding.to_places(number, _places(cell))
            yield _differs(_("the printed “%(label)s”") % {"label": heading.label}, cell, expected)


def _kept(point: PointCopy, column: str) -> dict[int, Decimal]:
    rows = {each.row: each for each in point.readings if each.column == column and not each.left_out_because}
    return {row: Decimal(rows[row].text) for row in sorted(rows)}


def _is_drawn_from(readings: Sequence[float], rows: dict[int, Decimal], may_lack: set[int]) -> bool:
    waiting = list(readings)
    for row, number in rows.items():
        if waiting and waiting[0] == float(number):
            del waiting[0]
        elif row not in may_lack:
            return False
    return not waiting


def _is_from_column(readings: Sequence[float], column: str, so_far: list[PointCopy]) -> bool:
    """The point's own readings, their running totals, or those entered once at the first point."""
    point = so_far[-1]
    own = _kept(point, column)
    if not own:
        once = _kept(so_far[0], column)
        return _is_drawn_from(readings, once, set(once))
    # Worked out row by row, a budget drops the whole row of a reading that is left out.
    may_lack = {each.row for other in (so_far[0], point) for each in other.readings if each.left_out_because}
    if _is_drawn_from(readings, own, may_lack):
        return True
    steps = [_kept(each, column) for each in so_far]
    totals = {row: sum((step[row] for step in steps if row in step), Decimal(0)) for row in own}
    may_lack |= {each.row for other in so_far for each in other.readings if each.left_out_because}
    return totals != own and _is_drawn_from(readings, totals, may_lack)


def _readings(budget: BudgetDocument, so_far: list[PointCopy]) -> Iterator[str]:
    point = so_far[-1]
    columns = {each.column for other in (so_far[0], point) for each in other.readings}
    for name, entry in budget["inputs"].items():
        if not (readings := entry.get("readings")):
            continue
        # An input that is not named after its column must still be one of them.
        named = [column for column in (name, name.removesuffix("_read")) if column in columns][:1]
        if not any(_is_from_column(readings, column, so_far) for column in named or columns):
            kept = (_kept(point, named[0]) or _kept(so_far[0], named[0])) if named else {}
            yield _("the budget's readings of %(name)s are %(used)s, but those recorded are %(kept)s.") % {
                "name": name,
                "used": ", ".join(map(repr, readings)),
                "kept": ", ".join(map(str, kept.values())) or _("others"),
            }


def _coefficients_used(fit: FitCopy, budget: BudgetDocument) -> Iterator[str]:
    given = {name: entry["value"] for name, entry in budget["inputs"].items() if "value" in entry}
    for name, text in fit.coefficients.items():
        alike = [each for each in given if each.replace("_", "").lower() == name.replace("_", "").lower()]
        used = [given[each] for each in ([name] if name in given else alike)]
        if not used and float(text) in fit.result["coefficients"]:
            used = list(given.values())  # the procedure has a name of its own for it
        if used and float(text) not in used:
            yield _("the coefficient %(name)s is printed as %(text)s, but the budget uses %(used)s.") % {
                "name": name,
                "text": text,
                "used": ", ".join(map(repr, used)),
            }


def _fit(found: Recomputed, table: TableCopy, fit: FitCopy) -> Iterator[str]:
    kept, again = fit.result, evaluate_fit(fit.document)
    found.fits += 1
    printed = {name: float(text) for name, text in fit.coefficients.items()}
    for index, (old, new) in enumerate(zip(kept["coefficients"], again["coefficients"], strict=True)):
        what = _("coefficient %(number)d of the fit") % {"number": index + 1}
        if not _is_close(old, new):
            yield _differs(what, old, new)
        if not any(_is_close(each, new) for each in printed.values()):
            yield _differs(what, min(printed.values(), key=lambda each: abs(each - new)), new)
    keys = list(DATA_KEYS[fit.document["curve"]])
    size = max(map(abs, again["fitted"])) * 1e-3
    if not _is_close(kept["residual_sd"], again["residual_sd"], size):
        yield _differs(_("the residuals' standard deviation"), kept["residual_sd"], again["residual_sd"])
    scatter = rounding.significant(again["residual_sd"], 2)
    for figure in fit.figures:
        if figure.name == "residual_sd" and figure.text != scatter:
            yield _differs(_("the printed “%(label)s”") % {"label": figure.label}, figure.text, scatter)
    columns = [*(fit.document[key] for key in keys), again["fitted"], again["residuals"]]
    for index, (row, *numbers) in enumerate(zip(fit.rows, *columns, strict=True)):
        where = {"row": row.label}
        for what, old, new in [
            (_("the fitted value at %(row)s"), kept["fitted"][index], again["fitted"][index]),
            (_("the residual at %(row)s"), kept["residuals"][index], again["residuals"][index]),
        ]:
            if not _is_close(old, new, size):
                yield _differs(what % where, old, new)
        for heading, cell, number in zip(fit.headings, row.cells, numbers, strict=True):
            if not _is_rounding(cell, number):
                what = _("the fit's “%(label)s” at %(row)s") % {"label": heading.label, **where}
                yield _differs(what, cell, rounding.to_places(number, _places(cell)))
    yield from _fit_data(table, fit, keys)


def _fit_data(table: TableCopy, fit: FitCopy, keys: Sequence[DataKey]) -> Iterator[str]:
    """Where the fit takes a budget's input as it is, the two must agree."""
    inputs_at = {point.id: point.result.get("inputs", []) for point in table.points if point.result}
    for index, row in enumerate(fit.rows):
        inputs = {each["name"]: each for each in inputs_at.get(row.point or -1, [])}
        for key, heading in zip(keys, fit.headings, strict=False):
            source = inputs.get(heading.name)
            if source and same_zero(source["unit"], heading.unit):
                number = source["value"] * scale(source["unit"], heading.unit)
                if not _is_close(fit.document[key][index], number, max(abs(number), source["u"])):
                    what = _("the fit's “%(label)s” at %(row)s") % {"label": heading.label, "row": row.label}
                    yield _differs(what, fit.document[key][index], number)
