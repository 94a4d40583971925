"""Where a log stands still, and which point each such stretch belongs to. No Django."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from math import sqrt
from statistics import fmean, median, pstdev

FEWEST_ROWS = 10
MAD_TO_SIGMA = 1.4826  # for a normal distribution


@dataclass(frozen=True)
class Plateau:
    first: int  # positions in the log, from 0; both are inside
    last: int
    level: float

    @property
    def rows(self) -> int:
        return self.last - self.first + 1


def _noise(values: Sequence[float]) -> float:
    """From second differences, which a ramp does not raise; their variance is 6σ²."""
    bends = [abs(a - 2 * b + c) for a, b, c in zip(values, values[1:], values[2:], strict=False)]
    return MAD_TO_SIGMA * median(bends) / 2.449


def _stays(values: Sequence[float], band: float) -> Iterator[range]:
    """Cut from the end backwards, so that a cut falls in the approach and not in the settled part."""
    stop, low, high = len(values), values[-1], values[-1]
    for at in reversed(range(len(values))):
        low, high = min(low, values[at]), max(high, values[at])
        if high - low > band:
            yield range(at + 1, stop)
            stop, low, high = at + 1, values[at], values[at]
    yield range(stop)


def _drifts(values: Sequence[float], resolution: float) -> bool:
    third = len(values) // 3
    early, late = values[:third], values[-third:]
    scatter = min(pstdev(early), pstdev(late))
    # The first tenth is tried too, since the tail of an approach is lost in the mean of a third.
    starts = (early, values[: max(len(values) // 10, 3)])
    return any(
        abs(fmean(start) - fmean(late)) > max(scatter * (0.5 + 4 / sqrt(len(start))), resolution)
        for start in starts
    )


def _settled(values: Sequence[float], stay: range, resolution: float) -> range | None:
    """The longest run that scatters as the later half does, less any start that still creeps."""
    later = values[stay.start + len(stay) // 2 : stay.stop]
    centre = median(later)
    reach = max(5 * MAD_TO_SIGMA * median(abs(value - centre) for value in later), 1.5 * resolution)
    runs = [list(run) for near, run in groupby(stay, lambda at: abs(values[at] - centre) <= reach) if near]
    longest = max(runs, key=len)
    run = range(longest[0], longest[-1] + 1)
    # A short enough piece of any ramp looks level, so the trimming has an end.
    while len(run) >= max(FEWEST_ROWS, len(stay) // 4):
        if not _drifts(values[run.start : run.stop], resolution):
            return run
        run = run[len(run) // 5 :]
    return None


def find_plateaus(log: Sequence[float | None], resolution: float = 0) -> list[Plateau]:
    """In the log's order. `resolution` is the step of its last digit; missing values are passed over."""
    places = [at for at, value in enumerate(log) if value is not None]
    values = [value for value in log if value is not None]
    if len(values) < FEWEST_ROWS:
        return []
    # A few wild values must not widen the band until two points fit in it.
    ranked, wild = sorted(values), len(values) // 100
    band = max((ranked[-1 - wild] - ranked[wild]) / 100, 10 * _noise(values), 2.5 * resolution)
    stays = [stay for stay in _stays(values, band) if len(stay) >= FEWEST_ROWS]
    runs = filter(None, (_settled(values, stay, resolution) for stay in reversed(stays)))
    return [Plateau(places[run[0]], places[run[-1]], fmean(values[run.start : run.stop])) for run in runs]


def match_levels(plateaus: Sequence[Plateau], nominals: Sequence[float]) -> list[Plateau | None]:
    """For each nominal value the longest plateau near it; a repeated value takes them in order of time."""
    levels = sorted(set(nominals))
    gaps = [high - low for low, high in pairwise(levels)]
    reach = min(gaps) / 4 if gaps else max((abs(level) / 20 for level in levels), default=0) or 0.5
    queues = {}
    for level in levels:
        near = [plateau for plateau in plateaus if abs(plateau.level - level) <= reach]
        longest = sorted(near, key=lambda plateau: (plateau.rows, plateau.first))[-nominals.count(level) :]
        queues[level] = iter(sorted(longest, key=lambda plateau: plateau.first))
    return [next(queues[nominal], None) for nominal in nominals]
