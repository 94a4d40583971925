"""What the printed columns of a table mean. A heading does not say, so the points' results are asked."""

from decimal import Decimal

from budgets.assembly.figures import quantities
from budgets.engine import rounding
from budgets.engine.results import BudgetResult
from budgets.engine.units import convertible, scale
from instruments.snapshot.schema import PointCopy, TableCopy


def measured(table: TableCopy) -> list[PointCopy]:
    return [point for point in table.points if point.result]


def result_of(point: PointCopy) -> BudgetResult:
    assert point.result
    return point.result


def result_column(table: TableCopy) -> int | None:
    """The column that prints the reported value, if one does."""
    pairs = [(point, result_of(point)) for point in measured(table)]
    for index, heading in enumerate(table.report_headings):
        if all(
            (heading.name, heading.unit, point.cells[index])
            == (result["name"], result["unit"], result["reported"]["value"])
            for point, result in pairs
        ):
            return index
    return None


def indication_column(table: TableCopy) -> int | None:
    """The column that prints the quantity at which the errors hold, if one does."""
    if table.calibrates is None:
        return None
    points = measured(table)
    known = [quantities(result_of(point)) for point in points]
    for name in known[0]:
        if any(
            name not in each or each[name]["value"] != point.indication
            for point, each in zip(points, known, strict=True)
        ):
            continue
        for index, heading in enumerate(table.report_headings):
            is_named = heading.name in (name, f"mean({name})") and heading.unit == table.calibrates.unit
            if is_named and index != result_column(table) and all(_shows(each, index) for each in points):
                return index
    return None


def _shows(point: PointCopy, index: int) -> bool:
    """A mean of the rows need not be the value at the columns' means."""
    try:
        cell = Decimal(point.cells[index])
        return abs(cell - Decimal(repr(point.indication))) <= Decimal(1).scaleb(int(cell.as_tuple().exponent))
    except ArithmeticError:
        return False


def rounded_indications(table: TableCopy) -> list[str]:
    """For a table that prints none: to the last place of U, in the indication's own unit."""
    assert table.calibrates
    texts, unit = [], table.calibrates.unit
    for point in measured(table):
        result = result_of(point)
        assert point.indication is not None
        if result["U"] and convertible(result["unit"], unit):
            shift = Decimal(f"{scale(result['unit'], unit):.12g}").adjusted()
            places = len(point.printed_U.partition(".")[2]) - shift
            texts.append(rounding.to_places(point.indication, places))
        else:
            texts.append(rounding.significant(point.indication, 9))
    return texts


def result_type(table: TableCopy) -> str:
    """An error in per cent of a volume is not typed as an error, lest it be subtracted from a reading."""
    if table.calibrates is None or not convertible(table.result_unit, table.calibrates.unit):
        return "labcal_result"
    return "basic_measurementError" if table.calibrates.result == "error" else "labcal_correction"
