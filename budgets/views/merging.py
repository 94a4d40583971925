"""How two people's changes to one procedure draft, or to one budget, are put together."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from budgets.editor import LABELS, SWITCHES, Draft, Fields
from budgets.engine import Refusal
from budgets.engine.loading import dump_yaml, load
from budgets.models import Budget
from labcal.core.editing.conflicts import Edit, State
from labcal.core.editing.form_state import DocumentText, as_text
from labcal.core.editing.merging import Difference, Path, differences, merged

# The editor's fields outside its rows, with what each holds if a document does not say.
TOP = dict.fromkeys(["title", "unit", "model", "coverage", "coverage_value", "cmc"], "")
TOP |= {"digits": "2", "mode": "nearest"} | dict.fromkeys(
    ["keep_monte_carlo", "trials", "seed", "probability"], ""
)


class ProcedureText(DocumentText):
    """Judged by what the file says, since the editor's forms lay its text out anew."""

    def merged(self, base: str, mine: str, theirs: str) -> str:
        by_line = super().merged(base, mine, theirs)
        try:
            data = merged(load(base), load(mine), load(theirs))
        except Refusal:
            return by_line
        with suppress(Refusal):
            if load(by_line) == data:
                return by_line  # with its comments
        return dump_yaml(data)

    def differences(self, before: str, after: str, path: Path) -> Iterator[Difference]:
        with suppress(Refusal):
            if (old := load(before)) != (new := load(after)):
                return differences(old, new, path)
        return super().differences(before, after, path)


def _filled(fields: Fields, *without: str) -> Fields:
    texts = {key: text.replace("\r\n", "\n").strip() for key, text in fields.items() if key not in without}
    return {key: str(SWITCHES.get(key, text)) for key, text in sorted(texts.items()) if text}


def _state_of(draft: Draft) -> State:
    """Inputs by name and without the page's row numbers, which differ from one browser to the next."""
    inputs = {
        fields.get("name", ""): {
            **_filled(fields, "name"),
            "components": [_filled(each, "input") for each in draft.components_of(number).values()],
        }
        for number, fields in draft.inputs.items()
    }
    return {
        **_filled({key: draft.top.get(key, default) for key, default in TOP.items()}),
        "inputs": inputs,
        "correlations": [pair for pair in map(_filled, draft.pairs.values()) if pair],
    }


def _draft_of(state: Any) -> Draft:
    draft, numbers = Draft({key: state[key] for key in TOP if key in state}), map(str, count())
    for name, fields in state["inputs"].items():
        number = next(numbers)
        draft.inputs[number] = {"name": name, **{key: fields[key] for key in fields if key != "components"}}
        for component in fields["components"]:
            draft.components[next(numbers)] = {"input": number, **component}
    draft.pairs = {next(numbers): pair for pair in state["correlations"]}
    return draft


def stored_budget(budget: Budget) -> State:
    return _state_of(Draft.of(budget.title, budget.document))


def _worded(difference: Difference) -> tuple[str, str, str]:
    words = {
        **LABELS,
        "title": _("Title"),
        "unit": _("Unit"),
        "model": pgettext("of a measurement", "Model"),
        "inputs": _("Inputs"),
        "value": _("Value"),
        "correlations": _("Correlations"),
        "coverage": _("Coverage"),
        "coverage_value": _("k or probability"),
        "digits": _("Digits of U"),
        "mode": _("Rounded"),
        "cmc": _("CMC"),
        "keep_monte_carlo": _("Save a run with the budget"),
        "trials": _("Trials"),
        "seed": _("Seed"),
    }
    path = difference.path
    # The step after "inputs" is the laboratory's own name.
    steps = [step if at == 1 else words.get(str(step), step) for at, step in enumerate(path)]
    place = " › ".join(str(step) for step in steps if step != "components")
    return place, as_text(difference.before), as_text(difference.after)


def updated_draft(edit: Edit[Budget], stored: State, typed: Draft) -> Draft:
    """The editor's fields with the other person's changes, wherever this one typed nothing."""
    both = merged(edit.opened, _state_of(typed), stored)
    edit.report(stored, differences(edit.opened, stored), differences(stored, both), _worded)
    return _draft_of(both)
