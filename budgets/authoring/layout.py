"""The editor's forms, as data for its script to draw. A key that is not listed is carried untouched."""

from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from budgets.assembly.procedure import KEYS_OF_SOURCE
from budgets.editor import ANY_KIND, KINDS, LABELS, SWITCHES, WORDS

Node = dict[str, Any]


def _field(widget: str, key: str, label: object, **options: Any) -> Node:
    """`offers` names the mapping or list, of the item or of the file, whose keys are suggested."""
    return {"widget": widget, "key": key, "label": str(label), **options}


def _choice(key: str, label: str, choices: dict[Any, str]) -> Node:
    return _field("choice", key, label, choices=list(choices.items()))


def _group(key: str, label: str, *fields: Node) -> Node:
    """With no key, a group only gathers fields of its parent under a heading."""
    return _field("group", key, label, fields=fields)


def _many(widget: str, key: str, label: str, one: str, add: str, *fields: Node, **options: Any) -> Node:
    return _field(widget, key, label, one=one, add=add, fields=fields, **options)


def _stated_field(key: str, *, rare: bool) -> Node:
    label = LABELS.get(key, key)
    if key in SWITCHES:
        return _field("switch", key, label, on=SWITCHES[key], rare=rare)
    return _field(
        "series" if key == "series" else "text" if key in WORDS else "number", key, label, rare=rare
    )


def _derived_fields() -> list[Node]:
    uses = {"": "—", "shared": _("share one error"), "independent": _("are independent")}
    return [
        _field("text", "role", pgettext("of a standard", "Role"), offers="roles"),
        _field("text", "quantity", _("Quantity")),
        _field("number", "margin", _("Margin")),
        _field("switch", "correct", _("Apply the correction")),
        _field("text", "part", _("Only the part"), rare=True),
        _field("text", "at", _("At the input"), offers="inputs", rare=True),
        _choice("uses", _("Several uses"), uses) | {"rare": True},
        _field("switch", "together", _("All parts as one"), rare=True),
        _field("switch", "interpolate", _("Only at certified points"), on=False, rare=True),
        _field("switch", "resolution", _("Its resolution instead"), rare=True),
        _field("words", "columns", _("Columns, with commas between")),
        _stated_field("averaged", rare=False),
        _stated_field("method", rare=False),
        _field("switch", "pool_points", _("Pool over all points")),
        _field("switch", "borrow", _("Borrow the nearest run")),
        _field("text", "unless", _("Unless this column is filled"), offers="columns"),
    ]


def _components() -> Node:
    name = _field("text", "name", _("Name"), grow=True)
    sources = {
        "certificate": _("From a standard's certificate"),
        "instrument": _("The instrument's resolution"),
        "history": _("From a standard's history"),
        "readings": _("From readings in other columns"),
        "rows": _("From the scatter of the rows"),
    }
    variants = [
        {
            "tag": ["from", source],
            "label": label,
            "fields": [
                name,
                *(field for field in _derived_fields() if field["key"] in KEYS_OF_SOURCE[source]),
                *(_stated_field(key, rare=True) for key in ("dof", "reliability", "times", "larger_of")),
            ],
        }
        for source, label in sources.items()
    ]
    variants += [
        {
            "tag": ["kind", kind],
            "label": str(label),
            "fields": [
                name,
                *(_stated_field(key, rare=False) for key in usual),
                *(_stated_field(key, rare=True) for key in [*rare, *ANY_KIND]),
            ],
        }
        for kind, (label, usual, rare) in KINDS.items()
    ]
    return _many(
        "list",
        "components",
        "",
        _("Component"),
        _("Add the component"),
        name,
        variants=variants,
        choose=_("Kind of component"),
    )


def _inputs() -> Node:
    return _many(
        "map",
        "inputs",
        _("Inputs"),
        _("Input"),
        _("Add an input"),
        _field("text", "label", _("Label"), grow=True),
        _field("text", "column", _("From the column"), offers="columns"),
        _field("number", "value", _("or a constant")),
        _field("text", "unit", _("in the unit")),
        _field("switch", "nominal", _("The nominal value"), rare=True),
        _field("switch", "total", _("A running total"), rare=True),
        _field("text", "coefficient", _("The coefficient"), rare=True),
        _field("text", "item", _("The result of the item"), offers="items", rare=True),
        _components(),
    )


def _figures(key: str, label: str, add: str) -> Node:
    statistics = {
        "": "—",
        "mean": _("mean"),
        "min": _("least"),
        "max": _("greatest"),
        "s": "s",
        "s_by_range": _("s by the range"),
        "each": _("each row"),
        "u": "u",
    }
    return _many(
        "list",
        key,
        label,
        _("Figure"),
        add,
        _field("text", "label", _("Label"), grow=True),
        _field("text", "formula", _("Formula"), grow=True),
        _choice("statistic", _("Statistic"), statistics),
        _field("number", "decimals", _("Decimals")),
        _field("number", "digits", _("or digits"), rare=True),
        _field("switch", "round_up", _("Round up"), rare=True),
        _field("text", "unit", _("Unit, if another"), rare=True),
    )


def _item() -> list[Node]:
    return [
        _field("text", "key", _("Key")),
        _field("text", "title", _("Title"), grow=True),
        _group(
            "points",
            _("Points"),
            _field("text", "label", _("Label")),
            _field("text", "unit", _("Unit")),
            _field("numbers", "values", _("Values"), grow=True),
            _choice("order", _("Order"), {"": _("any"), "one_direction": _("one direction")}),
            _field("switch", "percent_of_range", _("In % of the range")),
        ),
        _many(
            "map",
            "columns",
            _("Columns"),
            _("Column"),
            _("Add a column"),
            _field("text", "label", _("Label"), grow=True),
            _field("text", "unit", _("Unit")),
            _field("number", "readings", _("Readings"), placeholder="1"),
            _field("switch", "optional", _("Optional")),
            _field("switch", "once", _("Entered once")),
        ),
        _group(
            "",
            pgettext("of a measurement", "Model"),
            _field("lines", "model", _("One equation to a line, and the result last"), code=True),
            _field("text", "unit", _("Unit of the result")),
            _field("switch", "row_by_row", _("Work it out row by row")),
        ),
        _inputs(),
        _many(
            "map",
            "bounds",
            _("Possible values of inputs, results and columns"),
            _("Bound"),
            _("Add a bound"),
            _field("number", "min", _("At least")),
            _field("number", "above", _("or above")),
            _field("number", "max", _("At most")),
            _field("number", "below", _("or below")),
            _field("text", "unit", _("Unit, if another"), rare=True),
        ),
        _group(
            "calibrates",
            _("If the result is the instrument's error"),
            _field("text", "quantity", _("Quantity")),
            _field("text", "indication", _("At the indication"), offers="inputs"),
            _choice("result", _("The result is"), {"": _("an error"), "correction": _("a correction")}),
            _field("switch", "as_limit", _("Serves as one limit for a working standard")),
        ),
        _figures("report", _("Figures at each point"), _("Add a figure")),
        _figures("summary", _("Figures over all points"), _("Add a summary figure")),
        _group(
            "",
            _("Limits"),
            _field("number", "cmc", _("CMC")),
            _field("number", "required_U", _("Required U")),
        ),
        _group(
            "coverage",
            _("Coverage"),
            _field("number", "k", "k"),
            _field("number", "probability", _("or probability")),
            _field("switch", "method", _("By Monte Carlo"), on="monte_carlo"),
        ),
        _group(
            "rounding",
            _("Rounding"),
            _choice("digits", _("Digits of U"), {"": "2", 1: "1", "auto": _("auto")}),
            _choice("mode", _("Rounded"), {"": _("to nearest"), "up": _("up")}),
        ),
        _field("paragraph", "note", _("Note under the table")),
    ]


def layout() -> list[Node]:
    limits = [_field("number", "min", _("Least")), _field("number", "max", _("Most"))]
    return [
        _group(
            "",
            _("General"),
            _field("text", "key", _("Key")),
            _field("text", "title", _("Title"), grow=True),
            _field("text", "instrument_kind", _("Kind of instrument"), grow=True),
            _field("switch", "on_site", _("On site")),
            _field("paragraph", "description", _("Description")),
            _field("lines", "instructions", _("Instructions, one to a line")),
        ),
        _group(
            "room",
            _("Room"),
            _group("temperature", _("Temperature, °C"), *limits),
            _group("humidity", _("Humidity, %RH"), *limits),
        ),
        _many(
            "map",
            "roles",
            _("Roles of standards"),
            pgettext("of a standard", "Role"),
            _("Add a role"),
            _field("text", "label", _("Label"), grow=True),
        ),
        _many("list", "items", _("Items"), _("Item"), _("Add an item"), *_item()),
    ]


def can_show(data: Any, node: Node) -> bool:
    """Whether the forms can hold the data. It may be faulty, but a list must not stand for a mapping."""
    if data is None:
        return True
    match node["widget"]:
        case "group":
            return _has_fields(data, node)
        case "list":
            return isinstance(data, list) and all(_has_fields(each, node) for each in data)
        case "map":
            return isinstance(data, dict) and all(_has_fields(each, node) for each in data.values())
    return not isinstance(data, dict)


def _has_fields(data: Any, node: Node) -> bool:
    return isinstance(data, dict) and all(
        can_show(data.get(field["key"]) if field["key"] else data, field) for field in node["fields"]
    )


def fits_the_forms(data: Any) -> bool:
    if not _has_fields(data, {"fields": layout()}):
        return False
    translations = data.get("translations") or {}
    return isinstance(translations, dict) and all(isinstance(each, dict) for each in translations.values())
