"""Each point's ±U beside its Monte Carlo interval (JCGM 101). No save and no page waits for this."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from time import monotonic

from django.utils.translation import gettext as _

from budgets import engine
from budgets.engine.results import BudgetResult
from budgets.engine.specs import BudgetDocument
from instruments.models import Session
from instruments.sessions.findings import Finding, Level
from instruments.snapshot.schema import TableCopy

TRIALS = 100_000
SEED = 1
SECONDS = 5  # no further point is begun after this
# Of U. JCGM 101's own tolerance can be smaller than the scatter of this many trials.
TOLERANCE = 0.05


@dataclass
class Simulated:
    findings: list[Finding] = field(default_factory=list)
    agreeing: int = 0
    not_run: int = 0


def disagreement(document: BudgetDocument, result: BudgetResult) -> str:
    """Empty if the two agree. A fixed k claims the probability that it has for a normal distribution."""
    probability = result["probability"] or math.erf(result["k"] / math.sqrt(2))
    settings = {"trials": TRIALS, "seed": SEED, "probability": probability}
    try:
        run = engine.evaluate({**document, "monte_carlo": settings})["monte_carlo"]
    except engine.Refusal as refusal:
        return _("Monte Carlo could not run. %(cause)s") % {"cause": refusal}
    U = result["U"]
    low, high = (end - result["value"] for end in run["symmetric"])
    if max(abs(low + U), abs(high - U)) <= TOLERANCE * U:
        return ""
    text = _(
        "The Monte Carlo interval for %(percent).4g %% runs from %(low)+.3g to %(high)+.3g about the result, "
        "but the calculated U is %(U)s."
    )
    expanded = f"{U:.3g} {result['unit']}".strip()
    return text % {"percent": 100 * probability, "low": low, "high": high, "U": expanded}


def simulate(session: Session, tables: Sequence[TableCopy]) -> Simulated:
    points, outcome, deadline = session.points.in_bulk(), Simulated(), monotonic() + SECONDS
    # A fit gives a point two results; the later is as left.
    for shown in {point.id: point for table in tables for point in table.points}.values():
        if not (shown.budget and shown.result):
            continue
        if monotonic() >= deadline:
            outcome.not_run += 1
        elif text := disagreement(shown.budget, shown.result):
            point = points[shown.id]
            outcome.findings.append(Finding(Level.INFORMS, f"{point}: {text}", point=point))
        else:
            outcome.agreeing += 1
    return outcome
