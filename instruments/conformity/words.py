"""The outcomes in words, for page and PDF."""

from budgets.engine.messages import _


def outcome_words(outcome: str) -> str:
    return {
        "pass": _("Pass"),
        "conditional_pass": _("Conditional pass"),
        "conditional_fail": _("Conditional fail"),
        "fail": _("Fail"),
    }[outcome]
