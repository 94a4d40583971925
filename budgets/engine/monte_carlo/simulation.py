"""One Monte Carlo run, from its limits to its comparison with the first-order result."""

import math
import sys
from collections.abc import Sequence

import numpy as np

from budgets.engine.components import Estimate
from budgets.engine.correlation import Correlation
from budgets.engine.messages import _
from budgets.engine.monte_carlo import arrays, summary
from budgets.engine.monte_carlo.blocks import Runner, varying_steps
from budgets.engine.monte_carlo.draws import Draws
from budgets.engine.monte_carlo.offsets import NARROW
from budgets.engine.refusal import Refusal
from budgets.engine.results import Caution, MonteCarloResult
from budgets.engine.tape import Tape

# Trials times the draws and steps of each, weighted so that one addition is 1.
WORK = 10_000_000_000
# How many trials must fall outside the interval, and inside it, for its ends to mean anything.
LEAST_BEYOND = 50


def simulate(
    tape: Tape,
    estimates: Sequence[Estimate],
    correlations: Sequence[Correlation],
    *,
    trials: int,
    seed: int,
    probability: float,
    value: float,
    u_c: float,
    half_width: float,
) -> tuple[MonteCarloResult, list[Caution]]:
    """The result's `monte_carlo` entry (JCGM 101 7 and 8), and its warnings.

    `value`, `u_c` and `half_width` are the first-order result at the same probability.
    """
    _require_enough(trials, probability)
    # Whatever is not finite is looked for and refused.
    with np.errstate(all="ignore"):
        values = tape.run([each.value for each in estimates])
        draws = Draws(estimates, tape.factors, correlations)
        steps = varying_steps(tape, draws.shapes)
        per_trial = draws.cost_per_trial + sum(arrays.cost(step.operation.name) for step in steps)
        _require_affordable(trials, per_trial, draws.cost_to_join)
        warnings = draws.join()
        origin, sample = Runner(tape, values, steps, draws).run(trials, seed)

        low, high = float(sample.min()), float(sample.max())
        if not math.isfinite(2 * (abs(origin) + abs(low) + abs(high) + abs(value) + half_width)):
            raise _refusal(_("It gives a number too large to work with."))
        if not u_c and high - low <= _rounding_noise(tape, estimates, values):
            origin, low, high = value, 0.0, 0.0
            sample.fill(0.0)
        mean, u = summary.moments(sample, low, high)
        subsample = sample[: summary.HISTOGRAM_TRIALS].copy()  # before the intervals reorder the trials
        symmetric, shortest = summary.intervals(sample, probability)
        first_order = (value - origin - half_width, value - origin + half_width)
        histogram = summary.histogram(subsample, origin, [symmetric, first_order]) if u else None

    half_symmetric = (symmetric[1] - symmetric[0]) / 2
    # A few wild trials can make u so large that any two intervals would agree to its two digits.
    tolerance = summary.tolerance(min(u, max(half_symmetric, u_c)))
    gap = max(abs(first_order[0] - symmetric[0]), abs(first_order[1] - symmetric[1]))
    return {
        "mean": origin + mean,
        "u": u,
        "symmetric": [origin + end for end in symmetric],
        "shortest": [origin + end for end in shortest],
        "half_width": half_symmetric,  # the ends, on a large value, may have lost its digits
        "agrees": gap <= tolerance and (u_c > 0 or u == 0),
        "tolerance": tolerance,
        "first_order": [value - half_width, value + half_width],
        "trials": trials,
        "seed": seed,
        "probability": probability,
        "histogram": histogram,
    }, warnings


def _rounding_noise(tape: Tape, estimates: Sequence[Estimate], values: list[float]) -> float:
    """The spread that rounding alone leaves when fully correlated inputs cancel."""
    output = tape.outputs[-1]
    gradient = tape.gradient(tape.slopes(values), output.slot)
    sizes = (
        abs(gradient.get(index, 0.0)) * factor * (min(abs(each.value), 4 * each.u / NARROW) + 8 * each.u)
        for index, (each, factor) in enumerate(zip(estimates, tape.factors, strict=True))
        if each.u
    )
    return 16 * sys.float_info.epsilon * sum(sizes) / output.factor


def _require_enough(trials: int, probability: float) -> None:
    least = math.ceil(round(LEAST_BEYOND / max(min(probability, 1 - probability), 1e-16), 3))
    if trials < least:
        message = _("A probability of %(probability)s needs at least %(least)s trials, not %(trials)s.")
        raise _refusal(message % {"probability": probability, "least": least, "trials": trials}, "trials")


def _require_affordable(trials: int, per_trial: int, fixed: int) -> None:
    if fixed >= WORK:
        raise _refusal(_("The correlated inputs have too many components for a Monte Carlo run."))
    if trials * per_trial + fixed > WORK:
        message = _("A budget of this size may have at most %(most)s trials, not %(trials)s.")
        raise _refusal(message % {"most": (WORK - fixed) // per_trial, "trials": trials}, "trials")


def _refusal(message: str, *path: str) -> Refusal:
    return Refusal(message, path).within("monte_carlo", ("monte_carlo",))
