"""The data behind each line of a budget, and where they came from, in words."""

from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from budgets.engine import statistics
from budgets.engine.messages import figure, figures
from budgets.engine.results import BudgetResult, ComponentResult
from budgets.engine.specs import BudgetDocument, ComponentSpec, InputSpec
from budgets.templatetags.budgets import digits, estimate, trimmed
from certificates.uncertainty_report.verdict import with_unit
from certificates.wording.punctuation import semicolon

MOST_LISTED = 30
Mapping = dict[str, object]  # release 0.1.0 had this one name for all the records here


class SourcedComponent(ComponentResult):
    data: str  # what the document states for it, in words
    own: bool  # it states no scatter, so a type A evaluation uses the input's own readings


def readings(values: list[float], unit: str) -> str:
    """Every digit of a short run; n, mean and s of a long one."""
    if len(values) > MOST_LISTED:
        s = statistics.standard_deviation(values)
        mean = estimate({"value": statistics.mean(values), "u": s / len(values) ** 0.5})
        return _("n = %(n)d, mean = %(mean)s, s = %(s)s") % {
            "n": len(values),
            "mean": with_unit(mean, unit),
            "s": with_unit(digits(s), unit),
        }
    # A budget keeps numbers, not text, so the zeros that ended a reading are put back.
    exact = [Decimal(trimmed(value, 12) if 1e-5 <= abs(value) < 1e9 else repr(value)) for value in values]
    places = max(0, *(-int(each.normalize().as_tuple().exponent) for each in exact))
    return with_unit(figures(f"{each:.{places}f}" for each in exact), unit)


def data(component: ComponentSpec, source: InputSpec) -> str:
    """What the budget document states for this component of the input `source`."""
    unit = component.get("unit") or ("" if component.get("relative") else source.get("unit") or "")
    sizes = [
        ("u = %s", component.get("u")),
        ("U = %s", component.get("U")),
        ("s = %s", component.get("s")),
        (_("half-width %s"), component.get("half_width")),
        (_("step %s"), component.get("step")),
    ]
    size = _("%s of the value") if component.get("relative") else "%s"
    parts = [
        words % (size % with_unit(trimmed(number, 6), unit)) for words, number in sizes if number is not None
    ]
    if component.get("series"):
        parts.append("\n".join(readings(series, unit) for series in component["series"]))
    if component["kind"] == "type_a" and not parts:
        parts.append(_("s of the input's %(n)d readings") % {"n": len(source["readings"])})
    options = [
        ("k = %s", component.get("k")),
        ("p = %s", component.get("probability")),
        ("β = %s", component.get("beta")),
        ("n = %s", component.get("n")),
        (_("readings averaged: %s"), component.get("averaged")),
        (_("relative uncertainty of u: %s"), component.get("reliability")),
    ]
    parts += [words % figure(trimmed(number, 6)) for words, number in options if number]
    if len(component.get("series") or []) > 1:
        parts.append(_("pooled"))
    if component.get("method") == "range":
        parts.append(_("by the range method"))
    if (component.get("times") or 1) > 1:
        parts.append(
            ngettext("enters %(times)d time", "enters %(times)d times", int(component["times"])) % component
        )
    if component.get("larger_of"):
        parts.append(_only_the_largest(component, source))
    return semicolon().join(parts)


def _only_the_largest(component: ComponentSpec, source: InputSpec) -> str:
    """A group's label is a key, which nobody translates, so it is given only to tell groups apart."""
    if len({each["larger_of"] for each in source["components"] if each.get("larger_of")}) > 1:
        return _("only the largest of the group “%(larger_of)s” counts") % component
    return _("of the sources marked so, only the largest counts")


def origin(line: SourcedComponent, item_titles: dict[str, str]) -> str:
    given = line["origin"] or {}
    sources = {
        "certificate": _("%(standard)s, certificate %(certificate)s")
        % {"standard": given.get("standard"), "certificate": given.get("certificate")},
        "instrument": _("The instrument's record"),
        "history": _("The standard's past certificates"),
        "item": _("The result of “%(item)s”") % {"item": item_titles.get(given.get("item", ""), "")},
        "readings": _("This session's readings"),
    }
    stated = sources["readings"] if line["type"] == "A" and line.get("own") else _("Stated in the procedure")
    parts = [sources.get(given.get("source", ""), stated), given.get("statement")]
    if given.get("correction") is not None:
        words = _("Correction of %s applied") if given.get("corrected") else _("Correction of %s not applied")
        parts.append(words % with_unit(trimmed(given["correction"], 6), line["unit"]))
    uses = {"shared": _("Its uses share one error"), "independent": _("Its uses are independent")}
    return "\n".join(filter(None, [*parts, uses.get(given.get("uses", ""))]))


def lines(budget: BudgetDocument, result: BudgetResult) -> list[SourcedComponent]:
    """The result's components, each with the `data` that the document states for it."""
    # By name, since a database may hand back the document's inputs in another order.
    stated = {name: iter(source.get("components") or []) for name, source in budget["inputs"].items()}
    found: list[SourcedComponent] = []
    for line in result["components"]:
        component = next(stated[line["input"]])
        own = component.get("s") is None and component.get("series") is None
        found.append({**line, "data": data(component, budget["inputs"][line["input"]]), "own": own})
    return found
