"""The write that names a session's limits and decision rule."""

from collections.abc import Mapping

from django.db import transaction

from instruments.conformity.statement import ConformityStatement, checked
from instruments.models import Session
from instruments.sessions.calculation import refresh
from instruments.sessions.services import held_open
from labcal.core import audit
from labcal.core.models import User


def _state(statement: ConformityStatement) -> dict[str, object]:
    """Flat, so that the history shows the one figure that changed."""
    state: dict[str, object] = {
        "decision rule": statement.get("rule"),
        "guard band in U": statement.get("factor"),
    }
    for key, limits in statement.get("items", {}).items():
        state |= {f"{key} limit, {name.replace('_', ' ')}": value for name, value in limits.items()}
    return state


@transaction.atomic
def set_conformity(*, actor: User, session: Session, statement: Mapping[str, object]) -> Session:
    """Replaces the whole statement; an empty one asks for none."""
    session = held_open(actor, session)
    before = _state(session.conformity)
    session.conformity = checked(session.procedure.file, statement)
    session.entered_for = {**session.entered_for, "conformity": session.customer_id}
    session.save(update_fields=["conformity", "entered_for"])
    audit.log_difference(actor, session, before, dict.fromkeys(before) | _state(session.conformity))
    refresh(session)
    return session
