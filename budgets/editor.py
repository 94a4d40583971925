"""Between a budget document and the fields of the editor. The engine alone judges the document.

Fields are named `input.N.key`, `component.N.key` and `pair.N.key`, where N is any number that the page
has not used yet; a component names its input's N.
"""

import json
import re
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext_lazy as _

from budgets.engine import Refusal
from budgets.engine.decimals import is_beyond_float, parse_decimal
from budgets.engine.formula import free_names

Fields = dict[str, str]
KINDS = {
    "type_a": (_("Repeated readings (type A)"), ["averaged", "method"], ["s", "n", "series"]),
    "normal": (_("Expanded uncertainty (normal)"), ["U", "k", "probability"], []),
    "standard": (_("Standard uncertainty"), ["u"], []),
    "rectangular": (_("Limits (rectangular)"), ["half_width"], []),
    "resolution": (_("Resolution"), ["step"], []),
    "triangular": (_("Limits (triangular)"), ["half_width"], []),
    "arcsine": (_("Limits (arcsine)"), ["half_width"], []),
    "trapezoidal": (_("Limits (trapezoidal)"), ["half_width", "beta"], []),
}
ANY_KIND = ["unit", "relative", "dof", "reliability", "times", "larger_of"]
LABELS = {
    "averaged": _("Readings averaged"),
    "method": _("By the range method"),
    "series": _("Series, one to a line"),
    "probability": _("or probability"),
    "half_width": _("Half-width"),
    "beta": "β",
    "step": _("Step"),
    "unit": _("Unit, if another"),
    "relative": _("A fraction of the value"),
    "dof": _("Degrees of freedom"),
    "reliability": _("or reliability"),
    "times": _("Times used"),
    "larger_of": _("Larger of (label)"),
}
SWITCHES = {"relative": True, "method": "range"}
WORDS = {"name", "kind", "label", "unit", "larger_of"}
# A comma inside a number is a decimal mark; one followed by a space parts two numbers.
BETWEEN_NUMBERS = re.compile(r"[\s;]+|,(?:\s+|$)")


def number_or_text(text: str) -> Any:
    """What is not a number goes on as text, for the engine to refuse in its place. So do long numbers."""
    with suppress(Refusal):
        plain = parse_decimal(text)
        if is_beyond_float(plain):
            return plain
        return float(plain) if "." in plain else int(plain)
    return text


def _numbers(text: str) -> list[Any]:
    return [number_or_text(word) for word in BETWEEN_NUMBERS.split(text) if word]


def _value(key: str, text: str) -> Any:
    if key in WORDS:
        return text
    if key in SWITCHES:
        return SWITCHES[key]
    if key == "readings":
        return _numbers(text)
    if key == "series":
        return [_numbers(line) for line in text.splitlines() if line.strip()]
    if key == "origin":
        with suppress(ValueError, RecursionError):
            return json.loads(text)
    return number_or_text(text)


def values_of(fields: Fields, *without: str) -> dict[str, object]:
    return {
        key: _value(key, text.strip()) for key, text in fields.items() if text.strip() and key not in without
    }


def _text(key: str, value: Any) -> str:
    if key == "readings":
        return " ".join(map(str, value))
    if key == "series":
        return "\n".join(" ".join(map(str, series)) for series in value)
    return json.dumps(value) if key == "origin" else str(value)


def fields_of(entry: Mapping[str, object], *without: str) -> Fields:
    kept = {key: value for key, value in entry.items() if value is not None and value is not False}
    return {key: _text(key, value) for key, value in kept.items() if key not in without}


@dataclass
class Draft:
    """Everything on the page, as typed."""

    top: Fields = field(default_factory=lambda: {"coverage": "k", "coverage_value": "2"})
    inputs: dict[str, Fields] = field(default_factory=dict)
    components: dict[str, Fields] = field(default_factory=dict)
    pairs: dict[str, Fields] = field(default_factory=dict)

    @classmethod
    def posted(cls, data: Mapping[str, Any]) -> "Draft":
        groups: dict[str, dict[str, Fields]] = defaultdict(lambda: defaultdict(dict))
        top = {}
        for name, text in data.items():
            if match := re.fullmatch(r"(input|component|pair)\.(\d+)\.(\w+)", name):
                groups[match[1]][match[2]][match[3]] = str(text)
            else:
                top[name] = str(text)
        return cls(top, dict(groups["input"]), dict(groups["component"]), dict(groups["pair"]))

    @classmethod
    def of(cls, title: str, document: Mapping[str, Any]) -> "Draft":
        """For a document that the engine accepts."""
        model, coverage = document["model"], document.get("coverage") or {}
        way = coverage.get("method") or ("probability" if coverage.get("probability") else "k")
        size = (coverage.get("k") or 2) if way == "k" else (coverage.get("probability") or 0.95)
        top = {
            "title": title,
            "model": model if isinstance(model, str) else "\n".join(" ".join(each.split()) for each in model),
        }
        top |= fields_of(
            {
                "unit": document.get("unit"),
                "cmc": document.get("cmc"),
                "coverage": way,
                "coverage_value": size,
            }
        )
        top |= fields_of(document.get("rounding") or {})
        if document.get("monte_carlo") is not None:
            top |= {"keep_monte_carlo": "on", **fields_of(document["monte_carlo"])}
        draft = cls(top)
        for number, (name, entry) in enumerate(document["inputs"].items()):
            draft.inputs[str(number)] = {"name": name, **fields_of(entry, "components")}
            for component in entry.get("components") or ():
                draft.components[str(len(draft.components))] = {"input": str(number), **fields_of(component)}
        for number, (first, second, r) in enumerate(document.get("correlations") or ()):
            draft.pairs[str(number)] = {"first": first, "second": second, "r": str(r)}
        return draft

    @property
    def model(self) -> list[str]:
        return [line.strip() for line in self.top.get("model", "").splitlines() if line.strip()]

    def names(self) -> list[str] | None:
        """The inputs that the model needs; None while it cannot be read."""
        with suppress(Refusal):
            return free_names(self.model) + [
                each["name"] for each in self.inputs.values() if each.get("name") == "pi"
            ]
        return None

    def components_of(self, number: str) -> dict[str, Fields]:
        return {
            key: each
            for key, each in self.components.items()
            if each.get("input") == number and each.get("kind") in KINDS
        }

    def _inputs(self) -> dict[str, dict[str, object]]:
        """Rows that the model no longer names stay on the page, hidden, in case it names them again."""
        names, inputs = self.names() or [], {}
        for number, fields in self.inputs.items():
            if fields.get("name") in names:
                components = [values_of(each, "input") for each in self.components_of(number).values()]
                inputs[fields["name"]] = values_of(fields, "name") | (
                    {"components": components} if components else {}
                )
        return inputs | {name: {} for name in names if name not in inputs}

    def _some(self, *keys: str) -> dict[str, object]:
        return values_of({key: self.top.get(key, "") for key in keys})

    def document(self, *, simulate: bool) -> dict[str, Any]:
        way, size = self.top.get("coverage", "k"), number_or_text(self.top.get("coverage_value", "").strip())
        document: dict[str, Any] = {"model": self.model, **self._some("unit"), "inputs": self._inputs()}
        pairs = [
            [each.get(key, "").strip() for key in ("first", "second", "r")] for each in self.pairs.values()
        ]
        if any(map(any, pairs)):
            document["correlations"] = [[*pair[:2], number_or_text(pair[2])] for pair in pairs if any(pair)]
        document["coverage"] = {"k" if way == "k" else "probability": size}
        if way == "monte_carlo":
            document["coverage"]["method"] = way
        document |= {"rounding": self._some("digits", "mode"), **self._some("cmc")}
        if simulate or way == "monte_carlo":
            document["monte_carlo"] = self._some("trials", "seed", "probability")
        return document

    def field_at(self, path: tuple[str | int, ...]) -> str:
        """The name of the field in which a refusal's fault was typed, or the start of several names."""
        match path:
            case ("inputs", name, *rest):
                number = next((key for key, each in self.inputs.items() if each.get("name") == name), "")
                listed = list(self.components_of(number))
                if rest[:1] == ["components"] and len(rest) > 1 and isinstance(rest[1], int):
                    return ".".join(["component", listed[rest[1]], *map(str, rest[2:3])])
                return f"input.{number}.{rest[0] if rest else 'value'}"
            case ("coverage", *_rest):
                return "coverage_value"
            case ("monte_carlo", key):
                return str(key)
        return str(path[0]) if path else ""
