"""What an import did, or would do."""

import hashlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _

from instruments.equipment.spreadsheet_import.headers import folded
from instruments.equipment.spreadsheet_import.layout import LeftOut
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
    lines: Sequence[int] = ()  # every row that the record is made of


@dataclass
class Report:
    heads: Mapping[str, str]  # by field: its column's head in the file, or else its label
    faults: list[Fault] = field(default_factory=list)
    new: list[Outcome] = field(default_factory=list)
    present: list[Outcome] = field(default_factory=list)
    saved: bool = False
    seal: str = ""
    left_out: list[LeftOut] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    faulty: dict[int, set[str]] = field(default_factory=dict)  # by line, the columns at fault

    def is_sound(self, rows: Sequence[Row]) -> bool:
        return not any(row.line in self.faulty for row in rows)

    def fault(self, row: Row, key: str, reason: str) -> None:
        """One reason to a cell is enough: later ones follow from the first."""
        column = self.heads.get(key, "")
        columns = self.faulty.setdefault(row.line, set())
        if not column or column not in columns:
            columns.add(column)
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
        if len(rows) == 1:
            return {key: rows[0][key] for key in keys}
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

    def note_repeats(self, rows: Sequence[Row], record: Outcome) -> None:
        """A row that only repeats another may have been meant for a second record."""
        seen: dict[tuple[str, ...], int] = {}
        for row in rows if len(rows) > 1 else ():
            if (line := seen.setdefault(tuple(map(folded, row.cells.values())), row.line)) != row.line:
                remark = _("It repeats line %(line)d, and adds nothing.") % {"line": line}
                self.present.append(Outcome(row.line, record.kind, record.name, [remark], "", [row.line]))

    def account_for(self, rows: Sequence[Row]) -> None:
        """Each row is then in a record, at fault, or left out with a reason."""
        placed = {line for outcome in [*self.new, *self.present] for line in outcome.lines} | set(self.faulty)
        reason = _("It belongs to a record that has a fault in another line.")
        self.left_out += [LeftOut(row.line, reason) for row in rows if row.line not in placed]
        self.left_out.sort(key=lambda each: each.line)

    def close(self, *inputs: object) -> None:
        """The seal is the same only if the same input has the same effect."""
        self.faults.sort()
        for outcomes in (self.new, self.present):
            outcomes.sort(key=lambda outcome: outcome.line)
        self.seal = hashlib.sha256(repr((inputs, self.new, self.present)).encode()).hexdigest()
