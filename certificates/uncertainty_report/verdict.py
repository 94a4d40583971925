"""An item's reported U against the U that its procedure requires."""

from decimal import Decimal

from django.utils.translation import gettext as _

from budgets.assembly.procedure import Item
from budgets.engine.results import BudgetResult
from budgets.templatetags.budgets import digits, trimmed
from certificates.wording.punctuation import listed, marked
from instruments.snapshot.schema import PointCopy, TableCopy

UNROUNDED_DIGITS = 5


def with_unit(figure: str, unit: str) -> str:
    return f"{marked(figure)}\xa0{unit}" if unit else marked(figure)


def place(table: TableCopy, point: PointCopy) -> str:
    return table.setpoint(point).written(marked).unbroken_label


def meets(result: BudgetResult, required: float) -> bool:
    """The reported U counts, since that is what a certificate states. Decimals, so that a tie is a tie."""
    return Decimal(result["reported"]["U"]) <= Decimal(repr(required))


def verdict(item: Item, table: TableCopy) -> list[str]:
    """The verdict, and then whatever qualifies it."""
    results = [(point, point.result) for point in table.points if point.result]
    if not results:
        return [_("No point has a budget, so there is no verdict.")]
    point, largest = max(results, key=lambda each: (Decimal(each[1]["reported"]["U"]), each[1]["U"]))
    figures = {
        "U": with_unit(largest["reported"]["U"], item.unit),
        "unrounded": with_unit(digits(largest["U"], UNROUNDED_DIGITS), item.unit),
        "place": place(table, point),
    }
    sentences = [
        _("The largest reported U is %(U)s (%(unrounded)s before rounding), at %(place)s.") % figures
    ]
    if item.required_U is None:
        sentences.insert(0, _("The procedure requires no particular U."))
    else:
        required = {"U": with_unit(trimmed(item.required_U, 15), item.unit)}
        failed = [place(table, point) for point, result in results if not meets(result, item.required_U)]
        headline = (
            _("NOT MET: the reported U exceeds the required %(U)s at %(places)s.")
            % {**required, "places": listed(failed)}
            if failed
            else _("Met: the reported U is within the required %(U)s at every point evaluated.") % required
        )
        sentences.insert(0, headline)
        if not failed and any(result["U"] > item.required_U * (1 + 1e-12) for _point, result in results):
            sentences.append(_("It is met only after rounding."))
    if item.cmc:
        sentences.append(
            _("The laboratory's calibration and measurement capability (CMC) is %(cmc)s.")
            % {"cmc": with_unit(trimmed(item.cmc, 15), item.unit)}
        )
    if others := [place(table, point) for point in table.points if not point.result]:
        sentences.append(_("Not evaluated: %(places)s.") % {"places": listed(others)})
    return sentences
