"""A budget as a workbook whose cells recompute it, so that an assessor can check it without LabCal."""

from collections import defaultdict

from django.utils.translation import gettext as _
from openpyxl import Workbook

from budgets.engine.results import BudgetResult
from budgets.engine.specs import BudgetDocument
from budgets.templatetags.budgets import distribution, equations
from labcal.core.workbooks import Formula, Sheet, as_bytes

Result = BudgetResult  # its name in release 0.1.0
WIDTHS = (22, 30, 13, 13, 13, 11, 13, 10, 13, 13, 11, 9, 13, 9)


def _components(sheet: Sheet, result: BudgetResult, total: str) -> dict[str, list[int]]:
    """Writes a row for each component, and answers with the rows of each input."""
    heads = [_("Input"), _("Source"), _("Type"), _("Distribution"), _("Stated"), _("Divisor"), "u", _("Unit")]
    heads += [_("Sensitivity"), _("Contribution"), "ν", _("Counted"), _("Variance"), _("Share")]
    sheet.add(heads, bold=True)
    rows = defaultdict(list)
    for line in result["components"]:
        n = sheet.next_row
        cells = [
            line["input"],
            line["name"],
            line["type"],
            distribution(line["distribution"]),
            line["stated"],
        ]
        cells += [
            line["divisor"],
            Formula(f"E{n}/F{n}"),
            line["unit"],
            line["sensitivity"],
            Formula(f"ABS(G{n}*I{n})"),
        ]
        cells += [line["dof"] or "∞", int(line["counted"]), Formula(f"L{n}*J{n}^2"), _share(n, total)]
        sheet.add(cells)
        rows[line["input"]].append(n)
    return rows


def _share(row: int, total: str) -> Formula:
    return Formula(f"IF({total}>0,M{row}/{total}^2,0)", "0.0%")


def _correlations(sheet: Sheet, result: BudgetResult, rows: dict[str, list[int]], total: str) -> None:
    sheet.add([])
    heads = [_("Input"), _("Correlated with"), "r", None, "u₁", "c₁", "u₂", None, "c₂", None, None, None]
    sheet.add([*heads, _("Variance"), _("Share")], bold=True)
    for pair in result["correlations"]:
        n, (first, second) = sheet.next_row, pair["inputs"]
        u: list[Formula | float] = list(pair["u"])
        if not pair["from_readings"]:
            whole = ("+".join(f"L{row}*G{row}^2" for row in rows[name]) or "0" for name in (first, second))
            u = [Formula(f"SQRT({squares})") for squares in whole]
        c = pair["sensitivities"]
        term = Formula(f"2*C{n}*E{n}*F{n}*G{n}*I{n}")
        sheet.add(
            [
                first,
                second,
                pair["r"],
                None,
                u[0],
                c[0],
                u[1],
                None,
                c[1],
                None,
                None,
                None,
                term,
                _share(n, total),
            ]
        )


def _totals(sheet: Sheet, document: BudgetDocument, result: BudgetResult, rows: list[int], span: str) -> None:
    """Rows 3 to 7, with the formulas in column B and LabCal's own figures beside them."""
    dof: Formula | float | str = result["dof_eff"] or "∞"
    finite = [row for row, line in zip(rows, result["components"], strict=True) if line["dof"]]
    # With correlations the components no longer enter Welch–Satterthwaite one by one.
    if result["dof_eff"] and not result["correlations"] and len(finite) <= 200:
        dof = Formula(f"B4^4/({'+'.join(f'M{row}^2/K{row}' for row in finite)})")
    k: Formula | float = result["k"]
    by_t = result["probability"] and not (document.get("coverage") or {}).get("method")
    if by_t and result["dof_eff"] is None:
        k = Formula(f"NORMSINV((1+{result['probability']!r})/2)")
    elif by_t and result["dof_eff"] and 1 <= result["dof_eff"] < 1e9:
        k = Formula(f"TINV(1-{result['probability']!r},INT(ROUND(B5,9)))")
    unit, reported = result["unit"], result["reported"]
    sheet.put(2, [None, _("By the formulas"), "LabCal", _("Reported"), _("Unit")], bold=True)
    sheet.put(3, [result["name"], None, result["value"], reported["value"], unit])
    sheet.put(4, ["u_c", Formula(f"SQRT(MAX(0,SUM({span})))"), result["u_c"], None, unit])
    sheet.put(5, ["ν_eff", dof, result["dof_eff"] or "∞"])
    sheet.put(6, ["k", k, result["k"], reported["k"]])
    sheet.put(7, ["U", Formula("B6*B4"), result["U"], reported["U"], unit])


def budget_workbook(title: str, document: BudgetDocument, result: BudgetResult) -> bytes:
    book = Workbook()
    sheet = Sheet(book.active, _("Budget"), WIDTHS)
    sheet.add([title], bold=True)
    sheet.next_row = 9
    for equation in equations(document):
        sheet.add([equation])
    sheet.add([])
    first = sheet.next_row + 1
    rows = _components(sheet, result, "$B$4")
    if result["correlations"]:
        _correlations(sheet, result, rows, "$B$4")
    listed = sorted(row for each in rows.values() for row in each)
    _totals(sheet, document, result, listed, f"M{first}:M{max(first, sheet.next_row - 1)}")
    sheet.add([])
    sheet.add([_("Quantity"), _("Meaning"), _("Estimate"), "u", _("Unit")], bold=True)
    for each in [*result["inputs"], *result["intermediates"]]:
        sheet.add([each["name"], each.get("label"), each["value"], each["u"], each["unit"]])
    for warning in result["warnings"]:
        sheet.add([warning["message"]])
    return as_bytes(book)
