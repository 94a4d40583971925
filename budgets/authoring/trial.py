"""A procedure tried on sample figures, by the same assembly that serves a session."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from budgets.assembly.certified import Certified, Line
from budgets.assembly.outcomes import ItemOutcome, work_out
from budgets.assembly.procedure import Derived, Item, ProcedureFile
from budgets.assembly.session_data import Bench, Measured, Range
from budgets.assembly.stability import History
from budgets.editor import BETWEEN_NUMBERS
from budgets.engine import Refusal
from budgets.engine.schema import finite

BETWEEN_POINTS = "|"
MOST_POINTS = 30


@dataclass(frozen=True)
class Sample:
    """A field of the trial pane. Its name holds its unit, so a figure never passes to another unit."""

    name: str
    group: str
    label: str
    placeholder: str = ""
    choices: tuple[tuple[str, str], ...] = ()


class Trial:
    """Reading the samples is also how it learns which to ask for, so the two cannot disagree."""

    def __init__(self, file: ProcedureFile, typed: Mapping[str, object]) -> None:
        self.file, self.typed = file, typed
        self.samples: dict[str, Sample] = {}
        self.faults: dict[str, str] = {}
        self.measured = {item.key: self._points(item) for item in file.items}
        self.bench = self._bench()

    def outcomes(self) -> list[ItemOutcome]:
        return [] if self.faults else work_out(self.file, self.bench, self.measured)

    def _ask(
        self, key: tuple[str, ...], group: str, label: str, unit: str, default: str = ""
    ) -> tuple[Sample, list[list[float]]]:
        """The field, and the numbers in it for each point."""
        label = f"{label}, {unit}" if unit else label
        name = ".".join(["trial", *key, unit])
        sample = self.samples.setdefault(name, Sample(name, group, label, default))
        parts = (str(self.typed.get(name, "")).strip() or default).split(BETWEEN_POINTS)
        try:
            return sample, [[finite(word) for word in BETWEEN_NUMBERS.split(part) if word] for part in parts]
        except Refusal as refusal:
            self.faults[name] = f"{label}: {refusal}"
            return sample, [[]]

    def _one(
        self, key: tuple[str, ...], group: str, label: str, unit: str, *, signed: bool = False
    ) -> float | None:
        sample, parts = self._ask(key, group, label, unit)
        numbers = [number for part in parts for number in part]
        if len(numbers) > 1:
            self.faults[sample.name] = _("%(field)s: Enter one number.") % {"field": sample.label}
        elif numbers and numbers[0] < 0 and not signed:
            self.faults[sample.name] = _("%(field)s: It cannot be negative.") % {"field": sample.label}
        return numbers[0] if numbers else None

    def _points(self, item: Item) -> list[Measured]:
        planned = [] if item.points.percent_of_range else item.points.values
        default = f"{planned[0]:.12g}" if planned else "0"
        sample, parts = self._ask(
            ("nominal", item.key), item.title, _("Nominal value"), item.points.unit, default
        )
        nominals = [number for part in parts for number in part]
        columns = {
            name: self._ask(("readings", item.key, name), item.title, column.label, column.unit)[1]
            for name, column in item.columns.items()
        }
        count = max(len(nominals), *map(len, columns.values()))
        if not str(self.typed.get(sample.name, "")).strip():
            nominals = planned[:count] or nominals
        if count > MOST_POINTS:
            self.faults[sample.name] = _("A trial takes at most %(most)d points.") % {"most": MOST_POINTS}
        elif len(nominals) < count:
            self.faults.setdefault(sample.name, _("Give a nominal value for each point of the trial."))
        return [
            Measured(
                id=index + 1,
                nominal=nominal,
                kept={
                    name: dict(enumerate(points[index], 1))
                    for name, points in columns.items()
                    if index < len(points) and points[index]
                },
            )
            for index, nominal in enumerate(nominals)
        ]

    def _line(self, derived: Derived, unit: str) -> Line | None:
        """A line that holds at any value, so that no sample reading falls outside it."""
        group, what = (
            self.file.roles[derived.role].label,
            f"{self.file.word(derived.quantity)} {self.file.word(derived.part)}".strip(),
        )
        key = ("step" if derived.resolution else "size", derived.role, what)
        label = _("Resolution of %(what)s") if derived.resolution else _("U or limit of %(what)s")
        size, kind = self._one(key, group, label % {"what": what}, unit), "resolution"
        if not derived.resolution:
            name = ".".join(["trial", "kind", derived.role, what, unit])
            choices = (("expanded", "U (k = 2)"), ("limit", _("a limit")))
            self.samples[name] = Sample(name, group, _("Stated for %(what)s") % {"what": what}, "", choices)
            kind = "limit" if self.typed.get(name) == "limit" else "expanded"
        if size is None:
            return None
        return Line(0, derived.quantity, derived.part, unit, kind=kind, absolute=size, figure_unit=unit, k=2)

    def _past(self, derived: Derived, unit: str) -> list[Line]:
        label = _("Past corrections of %(what)s") % {"what": self.file.word(derived.quantity)}
        group = self.file.roles[derived.role].label
        _sample, parts = self._ask(("past", derived.role, derived.quantity), group, label, unit)
        return [
            Line(0, derived.quantity, correction=each, figure_unit=unit) for part in parts for each in part
        ]

    def _bench(self) -> Bench:
        ranges, coefficients = [], {}
        lines: dict[str, list[Line | None]] = defaultdict(list)
        past: dict[str, dict[str, list[Line]]] = defaultdict(dict)
        for item in self.file.items:
            # With no record to name a form of the equation, the assembly takes the first.
            fixed = next(iter(item.coefficients.forms.values()), {}) if item.coefficients else {}
            for name, source in item.inputs.items():
                unit = item.unit_of(name)
                if (wanted := source.coefficient) and wanted not in fixed:
                    value = self._one(("coefficient", wanted), _("Coefficients"), wanted, "", signed=True)
                    if value is not None:
                        coefficients[wanted] = value
                for derived in source.derived:
                    if derived.source == "instrument":
                        step = self._one(("resolution", item.key), item.title, _("Resolution"), unit)
                        ranges.append(Range(item.key, unit, resolution=step, only_for=item.key))
                    elif derived.source == "certificate":
                        lines[derived.role].append(self._line(derived, unit))
                    elif derived.source == "history":
                        past[derived.role][derived.quantity] = self._past(derived, unit)
        standards: dict[str, Certified | str] = {}
        histories = {}
        for key, role in self.file.roles.items():
            # No record has the id 0, so the budget links to none.
            blank = Certified(standard_id=0, standard=role.label, certificate_id=0, number="", lines=[])
            given = [line for line in dict.fromkeys(lines[key]) if line]
            standards[key] = self._certificate(blank, given, position=len(standards))
            if None in lines[key] or not all(past[key].values()):
                standards[key] = _("Enter sample figures for “%(role)s”.") % {"role": role.label}
            histories[key] = History(
                [replace(blank, lines=[line]) for each in past[key].values() for line in each]
            )
        return Bench(
            instrument_id=0,
            ranges=ranges,
            coefficients=coefficients,
            standards=standards,
            histories=histories,
        )

    @staticmethod
    def _certificate(blank: Certified, lines: list[Line], position: int) -> Certified:
        """Equal ids would make two standards, or two lines, pass for one shared error."""
        numbered = [replace(line, id=number) for number, line in enumerate(lines, 1)]
        return replace(blank, certificate_id=-position, lines=numbered)
