"""Times the engine beside GTC, MetroloPy and Suncal: `python -m benchmarks.engine`."""

import argparse
import math
import multiprocessing
import resource
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import Any

from django.test import Client

from benchmarks import end_gauge
from benchmarks.lab import temporary_lab
from benchmarks.report import hardware, table, verdict
from benchmarks.timing import best_times
from budgets.engine import evaluate, prepare

MILLION = 1_000_000
Row = tuple[str, str, str]


def _post(client: Client, trials: int) -> Any:
    response = client.post("/api/v1/budgets/evaluate/", end_gauge.document(trials), "application/json")
    if response.status_code != 200:
        raise SystemExit(f"The API answered {response.status_code}: {response.content!r}")
    return response.json()["monte_carlo"]


def _peak_megabytes(trials: int) -> float:
    with temporary_lab() as client:
        _post(client, trials)
    return (
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    )


def _memory() -> Row:
    # A process of its own, started before the peers are imported: a peak is never lowered.
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        peak = pool.submit(_peak_megabytes, 10 * MILLION).result()
    return "10⁷ trials, peak of the whole process", f"{peak:.0f} MB", f"under 400 MB: {verdict(peak < 400)}"


def _require_same(name: str, theirs: end_gauge.Simulated, ours: end_gauge.Simulated) -> None:
    """A time counts only for the same answer."""
    gaps = [abs(theirs["mean"] - ours["mean"]) / 0.03, abs(theirs["u"] - ours["u"]) / 0.03]
    for key in ("symmetric", "shortest"):
        gaps += [abs(a - b) / 0.08 for a, b in zip(theirs[key], ours[key], strict=True)]
    if not all(gap <= ours["u"] for gap in gaps):
        raise SystemExit(f"{name} gives {theirs}, and LabCal {ours}.")


def _monte_carlo(client: Client, rounds: int) -> list[Row]:
    model = end_gauge.suncal_model()
    contenders: dict[str, Callable[[], Any]] = {
        "LabCal": lambda: _post(client, MILLION),
        "MetroloPy": lambda: end_gauge.by_metrolopy(MILLION),
        "Suncal": lambda: end_gauge.by_suncal(model, MILLION),
        "tenfold": lambda: _post(client, 10 * MILLION),
    }
    for peer in ("MetroloPy", "Suncal"):
        _require_same(peer, contenders[peer](), contenders["LabCal"]())
    best = best_times(contenders, rounds)
    lead, growth = min(best["MetroloPy"], best["Suncal"]) / best["LabCal"], best["tenfold"] / best["LabCal"]
    return [
        ("10⁶ trials, MetroloPy", f"{best['MetroloPy']:.3f} s", ""),
        ("10⁶ trials, Suncal", f"{best['Suncal']:.3f} s", ""),
        (
            "10⁶ trials, LabCal's API",
            f"{best['LabCal']:.3f} s",
            f"{lead:.1f} times as fast as the faster peer, for 2: {verdict(lead >= 2)}",
        ),
        (
            "10⁷ trials, LabCal's API",
            f"{best['tenfold']:.3f} s",
            f"{growth:.1f} times the time of 10⁶, for at most 11: {verdict(growth <= 11)}",
        ),
    ]


def _one_budget(rounds: int) -> list[Row]:
    document = end_gauge.document()
    prepared = prepare(document)
    ours, theirs = prepared.evaluate(), end_gauge.by_gtc()
    figures = {"value": ours["value"], "u_c": ours["u_c"], "U": ours["U"]}
    if not all(math.isclose(figure, theirs[key], rel_tol=1e-6) for key, figure in figures.items()):
        raise SystemExit(f"GTC gives {theirs}, and LabCal {ours}.")
    contenders: dict[str, Callable[[], Any]] = {
        "GTC": end_gauge.by_gtc,
        "`prepared.evaluate()`": prepared.evaluate,
        "`prepare(d).evaluate()`": lambda: prepare(document).evaluate(),
        "`evaluate(d)`": lambda: evaluate(document),
    }
    best = best_times(contenders, 10 * rounds, calls=20)
    gtc = best.pop("GTC")
    return [("One budget, GTC", f"{gtc * 1e6:.0f} µs", "")] + [
        (f"One budget, {name}", f"{time * 1e6:.0f} µs", f"no slower than GTC: {verdict(time <= gtc)}")
        for name, time in best.items()
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=15)
    rounds = parser.parse_args().rounds
    memory = _memory()
    with temporary_lab() as client:
        rows = [*_monte_carlo(client, rounds), memory, *_one_budget(rounds)]
    print(table(["Work", "Measured", "Target"], rows))
    print(f"\nBest of {rounds} rounds. {hardware('numpy', 'gtc', 'metrolopy', 'suncal')}")


if __name__ == "__main__":
    main()
