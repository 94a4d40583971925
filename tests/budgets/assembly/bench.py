"""A procedure of one item, tried without a database."""

from budgets.assembly.certified import Certified, Line
from budgets.assembly.consistency import check_procedure
from budgets.assembly.outcomes import work_out
from budgets.assembly.session_data import Bench, Measured


def certified(*lines, certificate_id=1, **more):
    made = [
        Line(id=number, **{"figure_unit": line.get("unit", ""), **line})
        for number, line in enumerate(lines, 1)
    ]
    return Certified(1, "Standard", certificate_id, "C-1", made, **more)


def procedure(*items, roles=("standard",)):
    usual = {"key": "item", "title": "Item", "points": {"label": "Point", "values": [1]}}
    usual["report"] = [{"label": "Result", "formula": "y"}]
    items = [usual | item for item in items]
    return check_procedure(
        {"key": "p", "title": "P", "roles": {role: {"label": role} for role in roles}, "items": items}
    )


def point(nominal=1, *, left_out=None, skipped=False, **columns):
    left_out = left_out or {}
    kept = {
        name: {row: x for row, x in enumerate(xs, 1) if x is not None and row not in left_out.get(name, ())}
        for name, xs in columns.items()
    }
    return Measured(int(nominal * 1000), nominal, kept, left_out, skipped)


def worked(item, *points, standard=None, **bench):
    """The outcome of each point."""
    standards = {"standard": standard} if standard else {}
    return work_out(procedure(item), Bench(1, standards=standards, **bench), {"item": points})[-1].points


def lines_of(outcome):
    assert outcome.lacks == []
    return {(line["input"], line["name"]): line for line in outcome.result["components"]}
