"""The Monte Carlo distribution against the curve that the first-order budget assumes."""

import math

from django.utils.translation import gettext as _

from budgets.engine.results import BudgetResult
from labcal.core.charts import ACCENT, ALARM, PALE, Chart, Series

CURVE_POINTS = 160


def first_order_density(result: BudgetResult, x: float) -> float:
    """Student's t at ν_eff, scaled by u_c about the estimate (GUM G.6.4); normal if ν_eff is infinite."""
    t, dof = (x - result["value"]) / result["u_c"], result["dof_eff"]
    if dof is None or dof > 1e6:
        return float(math.exp(-t * t / 2) / math.sqrt(2 * math.pi) / result["u_c"])
    scale = math.lgamma((dof + 1) / 2) - math.lgamma(dof / 2) - math.log(dof * math.pi) / 2
    return float(math.exp(scale - (dof + 1) / 2 * math.log1p(t * t / dof)) / result["u_c"])


def histogram(result: BudgetResult) -> Chart | None:
    run = result["monte_carlo"]
    if not (bins := run["histogram"]):
        return None
    low, high, density = bins["low"], bins["high"], bins["density"]
    bars = [(low + (index + 0.5) * (high - low) / len(density), y) for index, y in enumerate(density)]
    series = [
        Series(_("Monte Carlo"), bars, "bars", PALE),
        Series(_("its interval"), [(end, 0) for end in run["symmetric"]], "marks", ACCENT),
    ]
    if result["u_c"]:
        xs = (low + index * (high - low) / CURVE_POINTS for index in range(CURVE_POINTS + 1))
        # A curve far narrower than the histogram is cut off, or it would flatten the bars.
        curve = [(x, min(first_order_density(result, x), 2 * max(density))) for x in xs]
        series.append(Series(_("first order"), curve, "line", ALARM))
    series.append(
        Series(_("its interval"), [(end, 0) for end in run["first_order"]], "marks", ALARM, dashed=True)
    )
    axis = ", ".join(filter(None, [result["name"], result["unit"]]))
    return Chart(_("The Monte Carlo histogram against the first-order curve"), axis, "", series)
