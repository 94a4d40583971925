"""Onset HOBO logs, as HOBOware, HOBOmobile and HOBOconnect export them."""

import re

from instruments.readers.makers.grid import Grid, Options, blank, body, names_at, typed
from instruments.readers.makers.values import unit_of
from instruments.readers.table import Table

MARK = re.compile(r"LGR S/N|Date[- ]Time(?:, GMT| - GMT| \([A-Za-z])|Time, GMT")
CLOCK = re.compile(r"(?:Date[- ])?Time(?:,| -) GMT")
EVENT = re.compile(
    r"Coupler|Host Connect|End Of File|Stopped|Started|Button|Bad Battery|Good Battery|Water Detect", re.I
)
SERIALS = re.compile(r"\(?(?:LGR S/N|SEN S/N|LBL):.*", re.I)
BAD = re.compile(r"-888[.,](?:880*|90*)").fullmatch  # a sensor's fault


def find(grid: Grid) -> int | None:
    for index, row in enumerate(grid.rows[:30]):
        numbered = row[0] == "#" and len(row) > 2 and row[1].startswith("Date-Time (")
        marked = any("LGR S/N" in cell or CLOCK.match(cell) for cell in row)
        # Where a row of data only mentions a serial number, it has figures, and no head of dates.
        opens = row[0] == "#" or any(re.match(r"Dat|Time|Fecha", cell, re.I) for cell in row)
        if numbered or (marked and opens and not any(cell[:1].isdigit() for cell in row[:2])):
            return index
    return None


def is_events(grid: Grid, start: int) -> bool:
    names = names_at(grid, start)[2:]
    return bool(names) and all(map(EVENT.match, names))


def _unit(name: str) -> str:
    """From "Temp, °C (LGR S/N: 1)", "Temp (°C) LGR S/N: 1" or "Ch: 1 - Temperature (°C)"."""
    if re.match(r"Dat(?:e|um)\b|Time\b|Fecha", name, re.I) or EVENT.match(name):
        return ""
    name = SERIALS.sub("", name.replace("（", "(").replace("）", ")"))
    found = re.search(r", *([^,()#\s][^,()#]*)", name.partition("(")[0]) or re.search(
        r"\(([^()]*)\)[^(]*$", name
    )
    return unit_of(found[1]) if found else ""


def read(grid: Grid, start: int, options: Options) -> Table:
    names = names_at(grid, start)
    # Rows may stop short of the columns of events. An event's own row is kept, with no readings.
    least = next((index for index, name in enumerate(names) if EVENT.match(name)), len(names))
    rows, warnings = body(grid, start + 1, names, least)
    warnings += blank(rows, names, BAD)
    table = typed(rows, names, list(map(_unit, names)), options)
    table.warnings += warnings
    return table
