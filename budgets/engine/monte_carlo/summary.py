"""From the trials to their mean, standard deviation, intervals and histogram (JCGM 101 7.6 to 7.9)."""

import math

import numpy as np

from budgets.engine.monte_carlo.shapes import Array
from budgets.engine.results import Histogram

Interval = tuple[float, float]

BINS = 60
HISTOGRAM_TRIALS = 200_000
_CHUNK = 65_536
_PILOT = 16_384


def moments(sample: Array, low: float, high: float) -> tuple[float, float]:
    """The mean and the standard deviation (JCGM 101 7.6), given the least and the greatest trial."""
    if low == high:
        return low, 0.0
    # Scaled so that no square overflows or vanishes, and in chunks so that the sample is never copied.
    scale = max(-low, high)
    chunks = [sample[start : start + _CHUNK] for start in range(0, len(sample), _CHUNK)]
    mean = math.fsum(np.sum(chunk / scale) for chunk in chunks) / len(sample)
    squares = math.fsum(np.sum((chunk / scale - mean) ** 2) for chunk in chunks)
    return mean * scale, math.sqrt(squares / (len(sample) - 1)) * scale


def intervals(sample: Array, probability: float) -> tuple[Interval, Interval]:
    """The probabilistically symmetric and the shortest interval (JCGM 101 7.7). May sort the sample."""
    inside = int(probability * len(sample) + 0.5)
    outside = len(sample) - inside
    lows, highs = _tails(sample, outside)
    middle, best = (outside + 1) // 2 - 1, int(np.argmin(highs - lows))
    return (float(lows[middle]), float(highs[middle])), (float(lows[best]), float(highs[best]))


def _tails(sample: Array, count: int) -> tuple[Array, Array]:
    """The `count` least and greatest trials, in order. Only they can be an interval's ends."""
    if len(sample) > 2 * _PILOT and count < len(sample) / 4:
        # A pilot says roughly where the tails begin, and picking them out is far quicker than sorting all.
        pilot = np.sort(sample[:_PILOT])
        expected = _PILOT * count / len(sample)
        rank = int(expected + 5 * math.sqrt(expected)) + 10
        lows, highs = sample.compress(sample < pilot[rank]), sample.compress(sample > pilot[-rank])
        if min(len(lows), len(highs)) >= count:
            lows.sort()
            highs.sort()
            return lows[:count], highs[-count:]
    sample.sort()
    return sample[:count], sample[-count:]


def tolerance(u: float) -> float:
    """Half a unit in the last place of u, written with two significant digits (JCGM 101 7.9.2)."""
    return float(f"5e{int(f'{u:.1e}'.partition('e')[2]) - 2}") if u else 0.0


def histogram(sample: Array, origin: float, shown: list[Interval]) -> Histogram | None:
    """The density over the body of the trials and the intervals `shown`. What lies beyond still counts."""
    body = intervals(sample, 0.99)[0]
    low, high = min(ends[0] for ends in [body, *shown]), max(ends[1] for ends in [body, *shown])
    low, high = low - (high - low) / 8, high + (high - low) / 8
    width = (high - low) / BINS
    if not 1e-300 < width < math.inf:
        return None
    bins = np.clip((sample - low) / width + 1, 0, BINS + 1).astype(np.intp)
    density = np.bincount(bins, minlength=BINS + 2)[1:-1] / len(sample) / width
    return {"low": origin + low, "high": origin + high, "density": density.tolist()}
