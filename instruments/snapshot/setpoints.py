"""Where a point is measured: what identifies it, and how it is named in a text."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Self

from budgets.engine import messages


@dataclass(frozen=True, slots=True)
class Setpoint:
    nominal: str
    unit: str

    @property
    def key(self) -> tuple[Decimal, str]:
        """Equal for the same setpoint, however it was typed: 20 and 20.0 are one. It sorts by value."""
        return Decimal(self.nominal), self.unit

    @property
    def label(self) -> str:
        return f"{self.nominal} {self.unit}".strip()

    @property
    def unbroken_label(self) -> str:
        """For running text, where a line must not end between the figure and its unit."""
        return "\xa0".join(filter(None, [self.nominal, self.unit]))

    def written(self, notation: Callable[[str], str]) -> Self:
        """With its figure in another notation. The copy is only for its label, and may have no key."""
        return replace(self, nominal=notation(self.nominal))

    def as_read(self) -> Self:
        """With the active language's decimal mark."""
        return self.written(messages.figure)
