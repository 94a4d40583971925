"""One table of results: its columns, uncertainty, conformity, summary and fit.

The `id` of each quantity names its place in the content. Issued files are checked by these ids: they stay.
"""

from collections.abc import Sequence
from decimal import ROUND_DOWN, Decimal

from budgets.assembly.figures import NO_FIGURE
from certificates.dcc.columns import (
    indication_column,
    measured,
    result_column,
    result_of,
    result_type,
    rounded_indications,
)
from certificates.dcc.elements import NOT_A_NUMBER, add, add_column, add_named, add_text
from certificates.wording.coverage import basis_and_probability
from instruments.readers.dsi import Element
from instruments.snapshot.schema import Figure, FitCopy, PointCopy, TableCopy

OUTCOMES = {
    "pass": "pass",
    "conditional_pass": "conditionalPass",
    "conditional_fail": "conditionalFail",
    "fail": "fail",
}


def coverage_probability(point: PointCopy) -> str:
    """Rounded down, so that it never claims more than k covers. One that was asked for keeps its digits."""
    exact = Decimal(repr(basis_and_probability(point.budget, result_of(point))[1]))
    if len(exact.as_tuple().digits) > 8:
        exact = exact.quantize(Decimal("0.0001"), ROUND_DOWN)
    return f"{exact:f}"


def add_table(parent: Element, table: TableCopy, key: str) -> None:
    results = add(parent, "results")
    data = add(add_named(results, "result", table.title), "data")
    if measured(table):
        _columns(add(data, "list"), table, key)
    for point in table.points:
        if not point.result:
            text = add(data, "text", refType="labcal_skipped")
            add_text(text, "name", table.setpoint(point).label)
            state = "Measured and not reported" if point.unreported else "Not measured"
            add(text, "content", f"{state}: {point.skipped_because}")
    if not table.points:
        add_text(data, "text", "Not measured")
    if table.summary:
        _figures(add(add_named(results, "result", "Summary"), "data"), table.summary, f"{key}.summary")
    if table.fit:
        _fit(results, table.fit, f"{key}.fit")
    if table.conformity:
        statements = add(parent, "measurementMetaData")
        whole = add_named(statements, "metaData", "Conformity at all points", refType="basic_conformity")
        add(whole, "conformity", OUTCOMES[table.conformity])


def _columns(columns: Element, table: TableCopy, key: str) -> None:
    points = measured(table)
    # Not a nominal value: a bath's setting in °C is no value of the conductivity.
    settings, setting = [point.nominal for point in points], table.setting
    add_column(columns, setting.label, settings, setting.unit, id=f"{key}.setting", refType="labcal_setting")
    indication, result = indication_column(table), result_column(table)
    for index, heading in enumerate(table.report_headings):
        kind = {indication: "basic_measuredValue", result: result_type(table)}.get(index, "")
        cells = [point.cells[index] for point in points]
        column = add_column(
            columns, heading.label, cells, heading.unit, id=f"{key}.column{index + 1}", refType=kind
        )
        if index == result:
            _qualify(column, table)
    if table.calibrates and indication is None and all(point.indication is not None for point in points):
        shown, unit = rounded_indications(table), table.calibrates.unit
        add_column(columns, "Indication", shown, unit, id=f"{key}.indication", refType="basic_measuredValue")
    if result is None:
        first, values = result_of(points[0]), [result_of(point)["reported"]["value"] for point in points]
        column = add_column(
            columns, first["name"], values, first["unit"], id=f"{key}.result", refType=result_type(table)
        )
        _qualify(column, table)
    factors = [point.printed_k for point in points]
    if any(Decimal(k) < 1 for k in factors):
        add_column(columns, "k", factors, "", id=f"{key}.k")


def _qualify(column: Element, table: TableCopy) -> None:
    points = measured(table)
    reported = [result_of(point)["reported"] for point in points]
    stated = add(column.find("{*}realListXMLList"), "si:measurementUncertaintyUnivariateXMLList")
    expanded = add(stated, "si:expandedMUXMLList")
    add(expanded, "si:valueExpandedMUXMLList", " ".join(each["U"] for each in reported))
    # D-SI has no coverage factor below 1; such a table gets a column of k as well.
    factors = (each["k"] if Decimal(each["k"]) >= 1 else NOT_A_NUMBER for each in reported)
    add(expanded, "si:coverageFactorXMLList", " ".join(factors))
    add(expanded, "si:coverageProbabilityXMLList", " ".join(map(coverage_probability, points)))
    judged = [point for point in points if point.conformity]
    if not judged:
        return
    statements = add(column, "measurementMetaData")
    if len(judged) == len(points):
        _conformity(statements, "Conformity", points, table.result_unit)
        return
    # A list of outcomes has no mark for a gap.
    for point in judged:
        _conformity(statements, f"Conformity at {table.setpoint(point).label}", [point], table.unit_at(point))


def _conformity(statements: Element, name: str, points: Sequence[PointCopy], unit: str) -> None:
    verdicts = [point.conformity for point in points if point.conformity]
    statement = add_named(statements, "metaData", name, refType="basic_conformity")
    add(statement, "conformityXMLList", " ".join(OUTCOMES[each.outcome] for each in verdicts))
    data = add(statement, "data")
    columns: list[tuple[str, str, Sequence[str | None], str]] = [
        ("Lower limit", "basic_toleranceLimitLower", [each.lower for each in verdicts], unit),
        ("Upper limit", "basic_toleranceLimitUpper", [each.upper for each in verdicts], unit),
        ("Probability of conformity", "labcal_probability", [each.probability for each in verdicts], "%"),
        ("Ratio of the limit to U", "labcal_ratio", [each.ratio for each in verdicts], ""),
    ]
    for label, kind, texts, own_unit in columns:
        if any(texts):
            add_column(data, label, [text or NO_FIGURE for text in texts], own_unit, refType=kind)


def _figures(data: Element, figures: Sequence[Figure], key: str) -> None:
    for number, figure in enumerate(figures, 1):
        add_column(data, figure.label, [figure.text], figure.unit, id=f"{key}{number}")


def _fit(results: Element, fit: FitCopy, key: str) -> None:
    result = add_named(results, "result", f"Coefficients of {fit.channel}", fit.form, *fit.equation, fit.note)
    data = add(result, "data")
    for name, text in fit.coefficients.items():
        # Their units follow from the equation, so none is claimed here.
        add(add_named(data, "quantity", name, refType="labcal_coefficient"), "charsXMLList", text)
    _figures(data, fit.figures, f"{key}.figure")
    left_out = [
        f"Left out of the fit, {row.label}: {row.left_out_because}"
        for row in fit.rows
        if row.left_out_because
    ]
    rows = add_named(data, "list", "Fit", *left_out)
    labels = add_named(rows, "quantity", "Point")
    add_text(labels, "noQuantity", *(row.label or NO_FIGURE for row in fit.rows))
    for index, heading in enumerate(fit.headings):
        cells = [row.cells[index] for row in fit.rows]
        add_column(rows, heading.label, cells, heading.unit, id=f"{key}.column{index + 1}")
