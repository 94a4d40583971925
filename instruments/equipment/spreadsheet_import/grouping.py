"""Which rows are one instrument's."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from instruments.equipment.spreadsheet_import import cells
from instruments.equipment.spreadsheet_import.headers import (
    CERTIFICATE,
    IDENTITY,
    LINE,
    MEASURE,
    RANGE,
    folded,
    keys,
)
from instruments.equipment.spreadsheet_import.report import Report
from instruments.equipment.spreadsheet_import.sheet import Row
from instruments.readers.shown_sheet import Shown

NAMING = [*keys(IDENTITY), "customer"]
PARTS = keys(MEASURE, RANGE, CERTIFICATE, LINE)
MOST_OF_ONE_SERIAL = 300


class Names(NamedTuple):
    """Folded."""

    kind: str
    maker: str
    model: str

    def agree_with(self, other: "Names") -> bool:
        """Of two with one serial number and one owner. What either leaves empty tells nothing."""
        kind, maker, model = (not one or not two or one == two for one, two in zip(self, other, strict=True))
        return maker and model and (kind or bool(self.model and other.model))


def names_in(row: Row) -> Names:
    return Names(*(folded(row[key]) for key in Names._fields))


def _goes_on(row: Row) -> bool:
    """An instrument's further rows may leave its name out, or have it in merged cells but for the serial."""
    named = (row[key] for key in NAMING if row[key])
    is_unnamed = not row["serial"] and all(isinstance(cell, Shown) and cell.is_merged for cell in named)
    return is_unnamed and row.has_any(PARTS)


def grouped(report: Report, rows: Sequence[Row]) -> list[list[Row]]:
    groups: list[list[Row]] = []
    numbered: dict[tuple[str, str], list[tuple[set[Names], list[Row]]]] = defaultdict(list)
    group: list[Row] = []
    for row in rows:
        if not group or not _goes_on(row):
            has_serial = row["serial"] and not cells.why_no_serial(row["serial"])
            fellows = numbered[folded(row["serial"]), folded(row["customer"])] if has_serial else []
            if len(fellows) >= MOST_OF_ONE_SERIAL:
                reason = _("More than %(most)d instruments have this serial number. Is it the right column?")
                report.fault(row, "serial", reason % {"most": MOST_OF_ONE_SERIAL})
                fellows = []
            names = names_in(row)
            agreeing = (each for each in fellows if all(map(names.agree_with, each[0])))
            spellings, group = next(agreeing, (set(), []))
            if not group:
                groups.append(group)
                fellows.append((spellings, group))
            spellings.add(names)
        group.append(row)
    return groups
