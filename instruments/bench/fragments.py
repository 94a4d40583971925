"""The parts of a session's page that follow from its readings, for the page and for each saved cell."""

from typing import Any

from django.template.loader import render_to_string

from instruments.bench.flags import flags
from instruments.bench.spread import counted, spreads
from instruments.models import Point, ReadingChange, Session
from instruments.sessions.calculation import ranges_of
from instruments.sessions.worksheet import Worksheet
from instruments.snapshot.charts import error_chart
from labcal.core.forms import SignedIn
from labcal.core.models import User

PARTS = ("tables", "plot", "spread", "statement", "budget", "fits")
LATEST_CHANGES = 12  # the rest are in each cell's history


def _hints(sheet: Worksheet, point: Point) -> dict[str, str]:
    hint = point.definition.hint
    if not hint:
        return {}
    figures = sheet.hints.get(point.pk, {}).items()
    return {f"{row}:{hint.column}": f"{hint.label}: {text} {hint.unit or ''}" for row, text in figures}


def point_context(user: User, session: Session, sheet: Worksheet, point: Point) -> dict[str, Any]:
    table, shown = sheet.points()[point.pk]
    item, readings = point.definition, counted(shown)
    nominals = [float(each.nominal) for each in table.points]
    outcomes = sheet.live.outcomes() if sheet.live else ()
    used = next((outcome.resolution for each, outcome in outcomes if each == point), None)
    charts = (error_chart(each) for each in sheet.tables if each.item == point.item)
    changes = ReadingChange.objects.for_display().filter(reading__point=point).exclude(old="")
    any_left_out = any(reading.left_out_because for reading in shown.readings)
    return {
        "object": session,
        "sheet": sheet,
        "point": point,
        "shown": shown,
        "with_new_coefficients": table.fit is not None,
        "editable": session.is_open and user.may_record,
        "lacks": sheet.lacks.get(point.pk),
        "hints": _hints(sheet, point),
        "flags": flags(item, readings, float(point.nominal), nominals, ranges_of(session.instrument), used),
        "spreads": spreads(item, readings),
        "charts": [chart for chart in charts if chart],
        "left_out": list(point.readings.exclude(left_out_because="")) if any_left_out else [],
        "changes": changes.order_by("-id")[:LATEST_CHANGES],
    }


def following(request: SignedIn, session: Session, sheet: Worksheet, point: Point) -> dict[str, object]:
    """The cells come as texts and never as HTML: someone is typing in the grid."""
    context = point_context(request.user, session, sheet, point)
    return {
        "fragments": {
            f"bench-{part}": render_to_string(f"instruments/bench/{part}.html", context, request)
            for part in PARTS
        },
        "cells": {
            f"{row}:{column}": text
            for row, column, text in point.readings.exclude(text="").values_list("row", "column", "text")
        },
        "flags": context["flags"],
        "hints": context["hints"],
        "left_out": [f"{reading.row}:{reading.column}" for reading in context["left_out"]],
    }
