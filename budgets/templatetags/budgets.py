"""Template filters for a budget's figures. All rounding is the engine's."""

from collections.abc import Mapping
from typing import TypedDict

from django import template
from django.urls import reverse
from django.utils.translation import gettext as _

from budgets import editor
from budgets.assembly.procedure import Derived, ProcedureFile
from budgets.assembly.vocabulary import word
from budgets.engine import rounding
from budgets.engine.document import Component
from budgets.engine.results import BudgetResult
from budgets.engine.specs import BudgetDocument, Origin
from budgets.presentation.histogram import histogram
from budgets.presentation.mathml import as_mathml
from labcal.core.charts import Chart

register = template.Library()
SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Measurement(TypedDict):
    """What an input and an intermediate result have in common."""

    value: float
    u: float


@register.filter
def digits(number: float | None, count: int = 3) -> str:
    """To so many significant digits, with a power of ten where a plain decimal would be hard to read."""
    if number is None:
        return "—"
    text = rounding.significant(number, count)
    if number == 0 or 1e-5 <= abs(number) < 1e9:
        return text
    mantissa, exponent = f"{float(text):.{count - 1}e}".split("e")
    return f"{mantissa}×10{str(int(exponent)).translate(SUPERSCRIPT)}"


@register.filter
def trimmed(number: float | None, count: int = 4) -> str:
    """For a figure that is often exact, such as a divisor of 2."""
    mantissa, times, power = digits(number, count).partition("×")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + times + power


@register.filter
def estimate(quantity: Measurement) -> str:
    """A value to the place of the third digit of its own uncertainty."""
    if not quantity["u"]:
        return trimmed(quantity["value"], 12)
    places = rounding.report(quantity["value"], quantity["u"]).places + 1
    return rounding.to_places(quantity["value"], places) if places <= 12 else digits(quantity["value"], 10)


@register.filter
def dof(number: float | None) -> str:
    if number is None:
        return "∞"
    return (
        digits(number, 2)
        if number >= 1e9
        else rounding.to_places(number, 0 if number >= 30 else 1).removesuffix(".0")
    )


@register.filter
def percent(share: float) -> str:
    return rounding.to_places(share * 100, 1)


@register.filter
def distribution(name: str) -> str:
    names = {
        "normal": _("normal"),
        "t": _("Student's t"),
        "rectangular": _("rectangular"),
        "triangular": _("triangular"),
        "arcsine": _("arcsine"),
        "trapezoidal": _("trapezoidal"),
    }
    return names[name]


@register.filter
def source_address(origin: Origin | None) -> str:
    """Where a derived component came from. A document can say anything here, so only whole ids count."""
    given: Mapping[str, object] = origin or {}
    for key, route in (
        ("certificate_id", "standard-certificate"),
        ("standard_id", "standard"),
        ("instrument_id", "instrument"),
    ):
        if type(pk := given.get(key)) is int and pk > 0:
            line = f"#line-{given['line']}" if type(given.get("line")) is int else ""
            return reverse(route, args=[pk]) + line
    return ""


register.filter(word)


@register.filter
def is_number(value: object) -> bool:
    return type(value) in (int, float)


@register.filter
def equations(document: BudgetDocument) -> list[str]:
    model = document["model"]  # a person may give a single equation as text
    return [model] if isinstance(model, str) else list(model)


@register.filter
def comes_from(component: Component | Derived, file: ProcedureFile) -> str:
    if isinstance(component, Component):
        figures = component.model_dump(exclude={"name", "kind"}, exclude_unset=True)
        if component.kind == "type_a" and not figures:
            return _("The readings")
        stated = (
            str(editor.LABELS.get(key, key)) + ("" if key in editor.SWITCHES else f": {value}")
            for key, value in figures.items()
        )
        return "; ".join([str(editor.KINDS[component.kind][0]), *stated])
    role = (
        {"role": file.roles[component.role].label, "quantity": file.word(component.quantity)}
        if component.role
        else {}
    )
    sources = {
        "instrument": _("The instrument's resolution"),
        "certificate": _("%(role)s: its certificate's lines for %(quantity)s"),
        "history": _("%(role)s: the scatter of its past corrections for %(quantity)s"),
        "readings": _("The readings"),
        "rows": _("The results of the rows"),
    }
    if component.correct:
        sources["certificate"] = _(
            "%(role)s: its certificate's lines for %(quantity)s, with their correction"
        )
    elif not (component.resolution or component.at):
        sources["certificate"] = _(
            "%(role)s: its certificate's lines for %(quantity)s; no correction is applied"
        )
    return sources[component.source] % role


@register.filter
def mathematics(model: str | list[str]) -> str:
    return as_mathml(model)


@register.filter
def histogram_of(result: BudgetResult) -> Chart | None:
    return histogram(result)


@register.filter
def to_place_of(value: float, u: float) -> str:
    return estimate({"value": value, "u": u}).replace("-", "−")


@register.inclusion_tag("budgets/editor_component.html")
def component_fields(
    number: str, input_number: str, kind: str, typed: dict[str, str] | None = None
) -> dict[str, object]:
    typed = typed or {}
    title, main, rarer = editor.KINDS[kind]

    def described(keys: list[str]) -> list[dict[str, object]]:
        return [
            {
                "key": key,
                "label": editor.LABELS.get(key, key),
                "text": typed.get(key, ""),
                "switch": key in editor.SWITCHES,
            }
            for key in keys
        ]

    more = described([*rarer, *editor.ANY_KIND])
    context = {"number": number, "input": input_number, "kind": kind, "title": title, "typed": typed}
    return {**context, "main": described(main), "more": more, "open": any(each["text"] for each in more)}
