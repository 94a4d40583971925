"""The plot of a table's errors, each with its U, against the stated limits or else the instrument's own."""

from django.utils.translation import gettext as _

from instruments.snapshot.schema import TableCopy
from labcal.core.charts import ALARM, PALETTE, Chart, Series, qualified


def _limit_lines(table: TableCopy) -> list[Series]:
    measured = [(float(point.nominal), point) for point in table.points if point.result]
    if stated := [(x, point.conformity) for x, point in measured if point.conformity]:
        label = _("Limits of conformity")
        upper = {(x, float(each.upper)) for x, each in stated if each.upper is not None}
        lower = {(x, float(each.lower)) for x, each in stated if each.lower is not None}
    else:
        label = _("The instrument's limits")
        upper = {(x, point.error_limit) for x, point in measured if point.error_limit}
        lower = {(x, -limit) for x, limit in upper}
    lines: list[Series] = []
    for side in filter(None, (sorted(upper), sorted(lower))):
        level = len({limit for _x, limit in side}) == 1
        points, name = side[:1] if level else side, "" if lines else label
        lines.append(Series(name, points, "levels" if level else "line", ALARM, dashed=True))
    return lines


def error_chart(table: TableCopy) -> Chart | None:
    """None until a point has a result, and for a table whose result is no error or correction."""
    results = [(float(point.nominal), point.result["reported"]) for point in table.points if point.result]
    if not table.calibrates or not results:
        return None
    name = _("Correction") if table.calibrates.result == "correction" else _("Error")
    values = [(x, float(reported["value"])) for x, reported in results]
    series = [Series(f"{name} ± U", values, errors=[float(reported["U"]) for _x, reported in results])]
    series += _limit_lines(table)
    stage = {"as_found": _("as found"), "as_left": _("as left")}.get(table.stage, "")
    return Chart(
        qualified(_("%(result)s and U") % {"result": name}, stage),
        qualified(table.setting.label, table.setting.unit),
        qualified(name, table.result_unit),
        series,
        height=240,
    )


def comparison_chart(table: TableCopy) -> Chart:
    """The errors that each set of coefficients gives on today's readings."""
    assert table.fit
    series = [
        Series(label, points, "joined", colour)
        for (label, points), colour in zip(table.fit.curves, PALETTE, strict=False)
    ]
    across = (
        qualified(_("Indication"), table.calibrates.unit)
        if table.calibrates
        else qualified(table.setting.label, table.setting.unit)
    )
    title = (
        _("This calibration against earlier ones")
        if len(series) > 1
        else _("The errors with the new coefficients")
    )
    return Chart(title, across, qualified(_("Error"), table.result_unit), series)
