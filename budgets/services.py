"""Writes to budgets that stand alone. A point's budget is written only by its session."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from budgets.evaluated import Evaluated
from budgets.fields import refusal_beside
from budgets.models import Budget
from labcal.core import audit
from labcal.core.models import User
from labcal.core.permissions import require_recorder


def why_not_edit(budget: Budget) -> str:
    if budget.stands_alone:
        return ""
    return _("This budget follows from a session's readings. Change those, or copy it.")


def evaluated_for(document: Any, budget: Budget | None) -> Evaluated:
    """For a caller that has a transaction of its own to begin, and passes this as the document."""
    if budget and (why := why_not_edit(budget)):
        raise ValidationError(why)
    with refusal_beside("document"):
        return document if isinstance(document, Evaluated) else Evaluated(document)


def save_budget(*, actor: User, title: str, document: Any, budget: Budget | None = None) -> Budget:
    require_recorder(actor)
    evaluated = evaluated_for(document, budget)
    values = {"title": title, "document": evaluated.document, "evaluated": evaluated}
    with transaction.atomic():
        return audit.save_record(actor, budget or Budget(), values)
