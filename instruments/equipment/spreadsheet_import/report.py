"""What an import did, or would do."""

import hashlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _

from instruments.equipment.spreadsheet_import.headers import folded
from instruments.equipment.spreadsheet_import.sheet import Row


@dataclass(frozen=True, order=True)
class Fault:
    line: int
    column: str
    reason: str


@dataclass(frozen=True)
class Outcome:
    line: int
    kind: str
    name: str
    remarks: Sequence[str] = ()
    address: str = ""


@dataclass
class Report:
    heads: Mapping[str, str]  # by field: its column's head in the file, or else its label
    faults: list[Fault] = field(default_factory=list)
    new: list[Outcome] = field(default_factory=list)
    present: list[Outcome] = field(default_factory=list)
    saved: bool = False
    seal: str = ""

    def fault(self, row: Row, key: str, reason: str) -> None:
        """One reason to a cell is enough: later ones follow from the first."""
        column = self.heads.get(key, "")
        if not (column and any((row.line, column) == (each.line, each.column) for each in self.faults)):
            self.faults.append(Fault(row.line, column, reason))

    @contextmanager
    def catching(
        self, row: Row, parts: Sequence[Row] = (), column: Callable[[Row, str], str] | None = None
    ) -> Iterator[None]:
        """Note a refusal. A key such as `lines.2.unit` belongs to the third of `parts`."""
        try:
            yield
        except ValidationError as refusal:
            for key, errors in refusal.update_error_dict({}).items():
                place = row
                if key.count(".") == 2:
                    _table, index, key = key.split(".")
                    place = parts[int(index)]
                    key = column(place, key) if column else key
                self.fault(place, key, " ".join(ValidationError(errors).messages))

    def merged(self, rows: Sequence[Row], keys: Sequence[str]) -> dict[str, str]:
        """The cells of one record. Its later rows may repeat them or leave them empty."""
        values = {}
        for key in keys:
            filled = [row for row in rows if row[key]]
            values[key] = filled[0][key] if filled else ""
            for row in filled:
                if folded(row[key]) != folded(values[key]):
                    reason = _("Line %(line)d gives “%(text)s” for the same record.")
                    self.fault(row, key, reason % {"line": filled[0].line, "text": values[key]})
        return values

    def differences(self, record: models.Model, values: Mapping[str, object]) -> list[str]:
        words = _("%(column)s: the file has “%(theirs)s”, LabCal keeps “%(ours)s”.")
        return [
            words % {"column": self.heads.get(key, key), "theirs": value, "ours": getattr(record, key) or ""}
            for key, value in values.items()
            if value and folded(str(value)) != folded(str(getattr(record, key) or ""))
        ]

    def close(self, *inputs: object) -> None:
        """The seal is the same only if the same input has the same effect."""
        self.faults.sort()
        self.seal = hashlib.sha256(repr((inputs, self.new, self.present)).encode()).hexdigest()
