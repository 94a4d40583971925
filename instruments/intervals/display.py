"""An item's history as charts, one for each point, and as a table."""

from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from instruments.intervals.loading import ItemHistory
from instruments.intervals.proposal import written_limits
from instruments.intervals.tracks import Result, Track
from labcal.core.charts import ALARM, PALE, PALETTE, Chart, Series, as_year, qualified

MOST_CHARTS = 12


@dataclass(frozen=True)
class Row:
    day: date
    certificate: str
    as_left: bool
    cells: list[tuple[Result | None, bool]]  # by point, with whether it is outside the limits


def _dots(label: str, colour: str, results: list[tuple[date, Result]]) -> Series:
    points = [(as_year(day), float(result.error)) for day, result in results]
    return Series(label, points, "dots", colour, [float(result.U) for _day, result in results])


def chart_of(item: ItemHistory, track: Track) -> Chart:
    found = [(each.day, each.found) for each in track.calibrations if each.found]
    left = [(each.day, each.left) for each in track.calibrations if each.left]
    course = [
        (as_year(each.day), float(result.error))
        for each in track.calibrations
        for result in (each.found, each.left)
        if result
    ]
    series = [Series("", course, "line", PALE)]
    series += [_dots(_("as found"), PALETTE[0], found)] if found else []
    series += [_dots(_("as left"), PALETTE[1], left)] if left else []
    if track.limits:
        levels = [(0.0, limit) for limit in (track.limits.lower, track.limits.upper) if limit is not None]
        series.append(Series(_("limit"), levels, "levels", ALARM, dashed=True))
    what = _("At %(point)s: error with U") if item.is_error else _("At %(point)s: result with U")
    axis = qualified(what % {"point": track.point}, item.unit)
    return Chart(f"{item.title}. {axis}", "", axis, series, dates=True, width=400, height=220)


def _rows(item: ItemHistory) -> list[Row]:
    rows: dict[tuple[date, str, bool], Row] = {}
    for at, track in enumerate(item.tracks):
        for each in track.calibrations:
            for as_left, result in ((False, each.found), (True, each.left)):
                if result:
                    key = (each.day, each.certificate, as_left)
                    row = rows.setdefault(key, Row(*key, [(None, False)] * len(item.tracks)))
                    row.cells[at] = (
                        result,
                        bool(track.limits and not track.limits.hold(float(result.error))),
                    )
    return [rows[key] for key in sorted(rows)]


def shown(item: ItemHistory) -> dict[str, object]:
    charted = item.tracks[:: -(-len(item.tracks) // MOST_CHARTS)]
    return {
        "item": item,
        "charts": [chart_of(item, track) for track in charted],
        "has_course": any(len(track.days) > 1 for track in item.tracks),
        "rows": _rows(item),
        "limits": [written_limits(track.limits) if track.limits else "—" for track in item.tracks],
    }
