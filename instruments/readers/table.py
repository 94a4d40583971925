"""What every reader gives, whatever the file."""

from dataclasses import dataclass, field
from typing import Literal

# A number, an ISO date or time, text, or None where the value is missing.
Cell = float | int | str | None


@dataclass
class Column:
    name: str
    unit: str = ""
    kind: Literal["number", "time", "text"] = "number"
    values: list[Cell] = field(default_factory=list)
    scale: str = ""  # "IPTS-68" or "ITS-90", where the file says so
    # The numbers as plain decimal text with their written digits ("49.770"), if `keep_text` was asked for.
    texts: list[str | None] | None = None


@dataclass
class Sensor:
    kind: str
    serial: str = ""
    date: str = ""  # ISO
    coefficients: dict[str, float] = field(default_factory=dict)
    form: str = ""  # of the equation, as in budgets.engine.families, where it is known


@dataclass
class Question:
    """What is truly ambiguous in a file. The first choice is the one that was taken."""

    key: str
    text: str
    choices: list[tuple[str, str]]  # the answer, and its words
    optional: bool = False  # an import may leave it unanswered


@dataclass
class Table:
    columns: list[Column] = field(default_factory=list)
    sensors: list[Sensor] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)  # for each row, its line or row in the file, from 1
