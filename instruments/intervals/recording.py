"""Copying an issued certificate's results into its instrument's history."""

from decimal import Decimal

from budgets.fields import number
from instruments.models import PastResult, Submission
from instruments.snapshot.schema import PointCopy, TableCopy


def _limits(point: PointCopy) -> tuple[float | None, float | None]:
    judged = point.conformity
    return (number(judged.lower or ""), number(judged.upper or "")) if judged else (None, None)


def _row(submission: Submission, table: TableCopy, point: PointCopy) -> PastResult:
    assert point.result
    reported, (lower, upper) = point.result["reported"], _limits(point)
    error = reported["value"]
    if table.calibrates and table.calibrates.result == "correction":
        error = f"{Decimal(error).copy_negate():f}" if Decimal(error) else error
        lower, upper = None if upper is None else -upper, None if lower is None else -lower
    return PastResult(
        submission=submission,
        item=table.item,
        as_left=table.stage == "as_left",
        nominal=point.nominal,
        nominal_unit=table.setting.unit,
        unit=point.result["unit"] or "",
        error=error,
        expanded=reported["U"],
        lower=lower,
        upper=upper,
        quantity=table.calibrates.quantity if table.calibrates else "",
        indication=point.indication,
        indication_unit=table.calibrates.unit if table.calibrates else "",
    )


def record_results(submission: Submission) -> None:
    PastResult.objects.bulk_create(
        _row(submission, table, point)
        for table in submission.snapshot.tables
        for point in table.points
        if point.result
    )
