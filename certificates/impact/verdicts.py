"""A shifted result, judged again: as its certificate judged it, or else by the instrument's own limit."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from django.utils.translation import gettext as _

from budgets.engine import rounding
from budgets.engine.conformity import OUTCOMES
from certificates.impact.recalculation import Shifted
from instruments.conformity.judging import judged_again
from instruments.conformity.words import outcome_words
from instruments.models import Submission
from instruments.snapshot.schema import PointCopy, RuleCopy

# "leaves" is any verdict that is worse than it was, and "enters" any that is better.
State = Literal["leaves", "enters", "unknown", "within", "outside", "no_limit"]


@dataclass(frozen=True)
class Verdict:
    state: State
    words: str
    outcome: str = ""  # the new one, where the certificate states conformity

    @property
    def is_changed(self) -> bool:
        return self.state in ("leaves", "enters")

    @property
    def rank(self) -> int:
        """The greater, the sooner it is listed. A printed verdict that changes comes before all else."""
        rank = {"leaves": 3, "enters": 2, "unknown": 1}.get(self.state, 0)
        return rank + 2 if self.is_changed and self.outcome else rank


def limits_of(point: PointCopy) -> tuple[str, str]:
    """The lower and the upper one that the point is judged by; empty where there is none."""
    if point.conformity:
        return point.conformity.lower or "", point.conformity.upper or ""
    if point.error_limit is None:
        return "", ""
    return rounding.report(-point.error_limit, 0).value, rounding.report(point.error_limit, 0).value


def rule_in_short(rule: RuleCopy) -> str:
    return {
        "simple": _("Simple acceptance"),
        "guard_band": _("Binary, with a guard band of %(factor)s × U"),
        "ilac_g8": _("Non-binary, with a guard band of %(factor)s × U"),
    }[rule.rule] % {"factor": rule.factor}


def _as_certified(submission: Submission, shifted: Shifted) -> Verdict:
    point, rule = shifted.point, submission.snapshot.decision_rule
    assert rule
    assert point.conformity
    assert point.result
    old = new = point.conformity.outcome
    if shifted.shift:
        value = point.result["value"] + shifted.shift
        new = judged_again(submission.session.conformity, rule, shifted.table, point, value)
    named = {"old": outcome_words(old), "new": outcome_words(new)}
    if new == old:
        state: State = "within" if new in ("pass", "conditional_pass") else "outside"
        return Verdict(state, _("Unchanged: %(new)s") % named, new)
    state = "leaves" if OUTCOMES.index(new) > OUTCOMES.index(old) else "enters"
    return Verdict(state, _("Was %(old)s, now %(new)s") % named, new)


def _against_limit(old: str, new: str, limit: float | None) -> Verdict:
    """Judged on the figures as printed, so that the verdict agrees with what stands beside it."""
    if limit is None:
        return Verdict("no_limit", _("No limit"))
    was, now = (abs(Decimal(figure)) <= Decimal(repr(limit)) for figure in (old, new))
    if was == now:
        return Verdict("within", _("Still within")) if now else Verdict("outside", _("Still outside"))
    if was:
        return Verdict("leaves", _("Now outside its limit"))
    return Verdict("enters", _("Now within its limit"))


def verdict_on(submission: Submission, shifted: Shifted, old: str, new: str) -> Verdict:
    """`old` and `new` are the results as they are shown."""
    if shifted.shift is None:
        return Verdict("unknown", _("Not recomputed"))
    if shifted.point.conformity:
        return _as_certified(submission, shifted)
    return _against_limit(old, new, shifted.point.error_limit)
