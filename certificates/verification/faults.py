"""Shared by the checks of a certificate: naming a fault's place, and the errors of malformed content."""

from budgets.engine.messages import _
from instruments.snapshot.schema import PointCopy, TableCopy

# Documents and results are free-form JSON, and a file may hold anything in their place.
ODD_CONTENT = (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError)


def place(table: TableCopy, point: PointCopy | None = None) -> str:
    stage = {"": "", "as_found": _("as found"), "as_left": _("as left")}[table.stage]
    setting = table.setpoint(point).label if point else ""
    return ", ".join(filter(None, [table.title, stage, setting]))
