"""The decision rule, as the certificate states it (ISO/IEC 17025 7.8.6.2)."""

from budgets.engine.messages import _, figure
from instruments.conformity.statement import ConformityStatement, HasStatement
from instruments.snapshot.schema import RuleCopy


def _text(rule: str, factor: str) -> str:
    if rule == "simple":
        return _(
            "Simple acceptance (ILAC G8:09/2019, 4.2.1), with no guard band: a result passes if it lies "
            "within the limits, and otherwise fails."
        )
    band = {"w": "U" if float(factor) == 1 else f"{figure(factor)} × U"}
    if rule == "guard_band":
        text = _(
            "Binary statement with a guard band w = %(w)s (ILAC G8:09/2019, 4.2.2): a result passes if it "
            "lies at least w inside the limits. It fails otherwise, or if the guard bands leave no "
            "acceptance zone."
        )
    else:
        text = _(
            "Non-binary statement with a guard band w = %(w)s (ILAC G8:09/2019, 4.2.3). Pass: at least w "
            "inside the limits; conditional pass: within the limits, but in the guard band; conditional "
            "fail: outside them by no more than w; fail: outside them by more than w."
        )
    return text % band


def decision_rule(statement: ConformityStatement) -> RuleCopy | None:
    if not statement:
        return None
    rule, factor = statement["rule"], statement.get("factor", "")
    return RuleCopy(rule=rule, factor=factor, text=_text(rule, factor))


def rule_of(session: HasStatement) -> RuleCopy | None:
    return decision_rule(session.conformity)
