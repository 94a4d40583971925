"""A log against its rows, with the stretches that go to the points."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from instruments.reading_import.selection import Span
from labcal.core.charts import ACCENT, MUTED, PALETTE, XY, Chart, Series

BUCKETS = 300


def thinned(points: Sequence[XY]) -> list[XY]:
    """The lowest and highest of each bucket stay, so that no spike is hidden."""
    size = -(-len(points) // BUCKETS) or 1
    buckets = (points[start : start + size] for start in range(0, len(points), size))
    ends = ({pick(bucket, key=lambda point: point[1]) for pick in (min, max)} for bucket in buckets)
    return [point for pair in ends for point in sorted(pair)]


def trace(lines: Sequence[int], levels: Sequence[float | None]) -> list[XY]:
    return [(line, level) for line, level in zip(lines, levels, strict=True) if level is not None]


def _within(log: Sequence[XY], first: float, last: float) -> list[XY]:
    return thinned([point for point in log if first <= point[0] <= last])


def log_chart(log: Sequence[XY], label: str, spans: Sequence[Span]) -> Chart:
    series = [Series(_("Log"), thinned(log), "line", MUTED)]
    for at, span in enumerate(spans):
        taken = _within(log, *span)
        series.append(Series("", taken, "line", PALETTE[1]))
        series.append(
            Series("" if at else _("First and last row taken"), taken[:1] + taken[-1:], "dots", PALETTE[1])
        )
    return Chart(_("The log, and the rows taken"), _("Row of the file"), label, series)


def close_up(log: Sequence[XY], label: str, title: str, span: Span) -> Chart:
    """On its own scale, since a creep of millikelvins cannot be seen in the whole log."""
    series = [Series("", _within(log, *span), "line", ACCENT)]
    return Chart(title, _("Row of the file"), f"{title}: {label}", series, width=340, height=170)
