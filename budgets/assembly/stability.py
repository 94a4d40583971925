"""A standard's stability, from the scatter of the mean corrections on its past certificates."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from budgets.assembly.certified import Certified
from budgets.assembly.vocabulary import same_name, word
from budgets.engine import Refusal
from budgets.engine.messages import _
from budgets.engine.specs import ComponentSpec
from budgets.engine.statistics import mean
from budgets.engine.units import scale

ENOUGH_FOR_S = 8
ENOUGH_ALONE = 4


@dataclass(frozen=True)
class History:
    """Certificates up to the day of the work, oldest first."""

    own: Sequence[Certified]
    same_model: Sequence[Certified] = ()

    def renamed(self, name: Callable[[str], str]) -> "History":
        return History(*([each.renamed(name) for each in past] for past in (self.own, self.same_model)))


def mean_correction(certified: Certified, quantity: str, unit: str) -> float | None:
    lines = [
        line for line in certified.lines if same_name(line.quantity, quantity) and line.correction is not None
    ]
    with certified.named_in_refusals():
        return (
            mean((line.correction or 0.0) * scale(line.figure_unit, unit) for line in lines)
            if lines
            else None
        )


def stability(history: History, quantity: str, unit: str) -> ComponentSpec:
    """The component, as one type A observation.

    Eight certificates or more give s, and fewer the range method. With fewer than four, those of other
    standards of the same model are added.
    """

    def corrections(certificates: Sequence[Certified]) -> list[float]:
        found = (mean_correction(each, quantity, unit) for each in certificates)
        return [correction for correction in found if correction is not None]

    standard, series = history.own[-1], corrections(history.own)
    borrowed = corrections(history.same_model) if len(series) < ENOUGH_ALONE else []
    statement = _("Mean corrections of %(own)d certificates") % {"own": len(series)}
    if borrowed:
        statement = _(
            "Mean corrections of %(own)d certificates, and of %(others)d of other standards of the same model"
        ) % {"own": len(series), "others": len(borrowed)}
    series += borrowed
    if len(series) < 2:
        raise Refusal(
            _("The stability of %(standard)s needs corrections of %(quantity)s on two certificates or more.")
            % {"standard": standard.standard, "quantity": word(quantity)}
        )
    component: ComponentSpec = {"kind": "type_a", "series": [series], "averaged": 1}
    if len(series) < ENOUGH_FOR_S:
        component["method"] = "range"
        statement = _("%(statement)s, by the range method") % {"statement": statement}
    component["origin"] = {"source": "history", "standard_id": standard.standard_id, "statement": statement}
    return component
