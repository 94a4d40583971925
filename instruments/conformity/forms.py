"""The statement as a form. Fields bear the document's paths, so a refusal finds its field."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from budgets.assembly.procedure import Item
from instruments.conformity.statement import LIMITS, has_indication
from instruments.models import Session

RULE, FACTOR = "conformity.rule", "conformity.factor"


def _name(item: Item, key: str) -> str:
    return f"conformity.items.{item.key}.{key}"


def _item_fields(item: Item) -> dict[str, forms.Field]:
    labels = {"lower": _("Lower limit"), "upper": _("Upper limit")}
    labels = {side: ", ".join(filter(None, [label, item.unit])) for side, label in labels.items()}
    if has_indication(item):
        labels["lower_percent"] = _("Lower limit, plus percent of the indication")
        labels["upper_percent"] = _("Upper limit, plus percent of the indication")
    # No decimal keypad is asked for: a tablet's has no minus sign.
    fields: dict[str, forms.Field] = {
        key: forms.CharField(label=labels[key], required=False) for key in LIMITS if key in labels
    }
    if item.calibrates:
        label = _("Use the instrument's own error limit")
        fields["instrument"] = forms.BooleanField(label=label, required=False)
    return fields


class ConformityForm(forms.Form):
    def __init__(self, data: Any, session: Session) -> None:
        super().__init__(data)
        stored, self.items = session.conformity, session.procedure.file.items
        rules = [
            ("", _("No statement of conformity")),
            ("simple", _("Simple acceptance: pass or fail")),
            ("guard_band", _("Guard band: pass or fail")),
            ("ilac_g8", _("Guard band: the four outcomes of ILAC G8")),
        ]
        self.fields[RULE] = forms.ChoiceField(label=_("Decision rule"), choices=rules, required=False)
        self.fields[FACTOR] = forms.CharField(
            label=_("Guard band, in multiples of U"),
            required=False,
            help_text=_("Simple acceptance has none."),
        )
        self.initial = {RULE: stored.get("rule", ""), FACTOR: stored.get("factor", "1")}
        self.headings = {}  # items have fields of the same label
        for item in self.items:
            for key, field in _item_fields(item).items():
                field.initial = stored.get("items", {}).get(item.key, {}).get(key)
                self.fields[_name(item, key)] = field
                self.headings[_name(item, key)] = item.title
        self.had_statement = bool(stored)

    def _fields_of(self, item: Item, *keys: str) -> dict[str, forms.BoundField]:
        return {key: self[_name(item, key)] for key in keys if _name(item, key) in self.fields}

    def rule_fields(self) -> list[forms.BoundField]:
        return [self[RULE], self[FACTOR]]

    def sections(self) -> list[tuple[Item, forms.BoundField | None, list[forms.BoundField]]]:
        return [
            (
                item,
                self._fields_of(item, "instrument").get("instrument"),
                list(self._fields_of(item, *LIMITS).values()),
            )
            for item in self.items
        ]

    def _limits(self, item: Item) -> dict[str, str | bool]:
        fields = self._fields_of(item, "instrument", *LIMITS).items()
        return {key: value for key, field in fields if (value := self.cleaned_data.get(field.name))}

    def clean(self) -> None:
        # Limits typed with no rule are a slip, unless the person is taking an earlier statement back.
        if (
            self.cleaned_data.get(RULE) == ""
            and not self.had_statement
            and any(map(self._limits, self.items))
        ):
            self.add_error(RULE, _("Choose the rule by which these limits are applied."))

    def statement(self) -> dict[str, object]:
        """As it was typed. `statement.checked` makes a `ConformityStatement` of it."""
        rule = self.cleaned_data[RULE]
        if not rule:
            return {}
        factor = None if rule == "simple" else self.cleaned_data[FACTOR]
        return {
            "rule": rule,
            "factor": factor,
            "items": {item.key: self._limits(item) for item in self.items},
        }
