"""Checks of a session's tables. They calculate nothing anew, so they hold for a frozen session too."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence

from django.db.models import F
from django.utils.translation import gettext as _

from budgets.engine import messages, rounding
from budgets.engine.coverage import probability_of
from budgets.engine.specs import Origin
from instruments.models import Point, ReadingChange, Session
from instruments.sessions.findings import Finding, Level
from instruments.sessions.nominal import far_values
from instruments.sessions.previous_result import Comparison
from instruments.snapshot.schema import PointCopy, TableCopy

# Of U. A smaller shift hardly moves a result that is printed to U's two digits.
NEGLIGIBLE = 0.1
# Anything less no longer rounds to the 95 % that ILAC P14 and G8 take U to cover.
LEAST_COVERAGE = 0.945
MOST_LISTED = 20  # readings of a removed point


def far_results(session: Session, comparisons: Sequence[Comparison]) -> Iterator[Finding]:
    far = [each for each in comparisons if each.is_far]
    points = session.points.in_bulk([each.point for each in far])
    text = _("%(point)s: the result, %(now)s, is far from the last calibration's, %(then)s.")
    for each in far:
        figures = {
            "point": points[each.point],
            "now": f"{each.now:f} ± {each.U_now:f} {each.unit}".strip(),
            "then": f"{each.then:f} ± {each.U_then:f} {each.unit}".strip(),
        }
        yield Finding(Level.INFORMS, text % figures, point=points[each.point])


def _unapplied_corrections(copy: PointCopy) -> Iterator[str]:
    """A standard's known error that the procedure leaves in the result is in neither the result nor U."""
    if not (result := copy.result):
        return
    applied = {(use.certificate_id, use.input) for use in copy.uses if use.corrected}
    for line in result["components"]:
        origin = line["origin"] or Origin()
        if origin.get("corrected", True) or (origin["certificate_id"], line["input"]) in applied:
            continue
        shift = abs(origin["correction"] * line["sensitivity"])
        if shift > NEGLIGIBLE * result["U"]:
            yield _(
                "The procedure does not apply the correction on the certificate of %(standard)s. "
                "It would move the result by %(shift)s, and U is %(U)s."
            ) % {
                "standard": origin["standard"],
                "shift": f"{messages.figure(rounding.significant(shift, 2))} {result['unit']}".strip(),
                "U": f"{messages.figure(result['reported']['U'])} {result['unit']}".strip(),
            }


def _low_coverage(copy: PointCopy) -> Iterator[str]:
    result = copy.result
    if not (result and copy.budget) or not result["U"] or result["probability"] is not None:
        return
    if copy.budget.get("coverage", {}).get("method") or any(
        warning["code"] == "low_coverage" for warning in result.get("warnings", ())
    ):
        return
    # A U that was raised to the CMC covers more.
    k = max(result["U"], copy.budget.get("cmc") or 0) / result["u_c"]
    dof = math.inf if result["dof_eff"] is None else result["dof_eff"]
    if (covered := probability_of(k, dof)) < LEAST_COVERAGE:
        yield _(
            "With k = %(k)s the coverage probability is only %(percent)s %%, not about 95 %%, since there "
            "are few degrees of freedom. More readings would raise it."
        ) % {
            "k": messages.figure(result["reported"]["k"]),
            "percent": messages.figure(f"{math.floor(1000 * covered) / 10:.1f}"),
        }


def _to_acknowledge(points: Mapping[int, Point], tables: Sequence[TableCopy]) -> Iterator[Finding]:
    found: dict[str, Finding] = {}  # a fit shows a point in two tables
    for table in tables:
        for copy in (each for each in table.points if each.result):
            point, texts = points[copy.id], {}
            if copy.result and copy.budget and not (copy.result["U"] or copy.budget.get("cmc")):
                texts[f"zero:{copy.id}"] = _(
                    "%(point)s: the expanded uncertainty is zero, which no real measurement achieves. "
                    "A component such as the resolution is probably missing."
                ) % {"point": point}
            if far := far_values(point.definition, table, copy):
                texts[f"far:{copy.id}"] = _(
                    "%(point)s: the readings are far from the nominal value (%(values)s). "
                    "Check that they belong to this point."
                ) % {"point": point, "values": "; ".join(far)}
            for key, text in texts.items():
                found.setdefault(key, Finding(Level.ACKNOWLEDGE, text, key, point))
    yield from found.values()


def _removed(cleared: Collection[int]) -> Iterator[Finding]:
    """Removing a point can turn a Fail into a Pass, so the reviewer is told what it had held."""
    changes = ReadingChange.objects.filter(reading__point__in=cleared, new="").select_related("reading")
    last: dict[int, dict[str, str]] = {}
    for change in changes.order_by("reading__column", "reading__row", "id"):
        cell = change.reading
        last.setdefault(cell.point_id, {})[f"{cell.column} [{cell.row}]"] = change.old
    for point in Point.with_removed.filter(pk__in=last):
        held = [f"{cell} {messages.figure(text)}" for cell, text in last[point.pk].items()]
        listed = "; ".join([*held[:MOST_LISTED], *["…"] * (len(held) > MOST_LISTED)])
        text = _("%(point)s was removed after its readings had been cleared: %(readings)s.")
        yield Finding(Level.INFORMS, text % {"point": point, "readings": listed})


def notes(session: Session, tables: Sequence[TableCopy]) -> Iterator[Finding]:
    points = {point.pk: point for point in session.points.all()}
    yield from _to_acknowledge(points, tables)
    # A fit gives a point two results; the later is as left.
    copies = {point.id: point for table in tables for point in table.points}
    changed = ReadingChange.objects.filter(reading__point__session=session).exclude(old="").order_by()
    changed = changed.exclude(old=F("new"), left_out_because="")
    touched = set(changed.values_list("reading__point", flat=True).distinct())
    yield from _removed(touched - set(points))
    for point in points.values():
        if point.pk in touched:
            text = _("%(point)s: readings were changed or left out.") % {"point": point}
            yield Finding(Level.INFORMS, text, point=point)
        if point.unfitted_because:
            text = _("%(point)s is left out of the fit: %(reason)s") % {
                "point": point,
                "reason": point.unfitted_because,
            }
            yield Finding(Level.INFORMS, text, point=point)
        if (copy := copies.get(point.pk)) and copy.result:
            warnings = [warning["message"] for warning in copy.result.get("warnings", ())]
            for text in [*dict.fromkeys(_unapplied_corrections(copy)), *warnings, *_low_coverage(copy)]:
                yield Finding(Level.INFORMS, f"{point}: {text}", point=point)
