"""Results point by point, the same for a session and for its certificate."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal

from pydantic import BaseModel, Field

from instruments.snapshot.schema import ConformityCopy, Figure, ReadingCopy, TableCopy, UseCopy

if TYPE_CHECKING:  # mypy cannot follow a model that is made at run time
    from budgets.engine.results import BudgetResult
else:
    from budgets.result_shapes import BudgetResult

Stage = Literal["", "as_found", "as_left"]


class PointResult(BaseModel):
    item: str
    stage: Stage
    id: int
    position: int = Field(description="Its place in its table as printed, from 0.")
    nominal: str
    nominal_unit: str
    skipped_because: str
    unreported: bool = Field(description="It was skipped after it had been measured.")
    readings: list[ReadingCopy] = Field(description="Each as the exact text that was entered.")
    printed: list[Figure] = Field(description="The row of the certificate's table, as exact text.")
    budget: dict[str, object] | None = Field(description="A budget document.")
    result: BudgetResult | None
    uses: list[UseCopy]
    from_items: dict[str, str]
    range: str = Field(description="The instrument's range that was used; empty if none was needed.")
    indication: float | None
    error_limit: float | None
    conformity: ConformityCopy | None


def point_results(tables: Sequence[TableCopy]) -> list[dict[str, Any]]:
    """Each has the shape of `PointResult`. An added point comes last, so the others keep their index."""
    return [
        {
            "item": table.item,
            "stage": table.stage,
            "position": position,
            **point.model_dump(mode="json", exclude={"cells"}),
            "nominal_unit": table.setting.unit,
            "printed": [
                {**heading.model_dump(), "text": text}
                for heading, text in zip(table.headings, point.cells, strict=False)
            ],
        }
        for table in tables
        for position, point in sorted(enumerate(table.points), key=lambda each: each[1].id)
    ]
