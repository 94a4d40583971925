"""Frozen budgets worked out again, with the error that was found taken out of the standard's readings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from django.utils.translation import gettext as _

from budgets.assembly.scope import Scope, Value, run
from budgets.assembly.vocabulary import same_name
from budgets.engine import Refusal
from budgets.engine.specs import InputSpec, Origin
from budgets.engine.statistics import mean
from budgets.engine.units import same_zero, scale
from certificates.impact.affected_work import Reach, Working
from instruments.models import Submission
from instruments.snapshot.schema import PointCopy, Snapshot, TableCopy, UseCopy


@dataclass(frozen=True)
class FoundError:
    """Reading − true value, beyond what the budgets allowed for: positive if the standard read high."""

    quantity: str
    size: float
    unit: str = ""
    relative: bool = False  # `size` is in % of reading

    def of(self, reading: Value, steps: int) -> float:
        """The error of a sum of `steps` readings, in the unit of the readings."""
        if self.relative:
            return reading.number * self.size / 100
        return self.size * scale(self.unit, reading.unit) * steps


@dataclass(frozen=True)
class Shifted:
    table: TableCopy
    point: PointCopy
    shift: float | None  # new − old in the result's unit; None if it cannot be worked out
    note: str = ""


def _reading(point: PointCopy, name: str) -> Value:
    """As it was read, with no correction."""
    assert point.budget
    entry = point.budget["inputs"][name]
    number = mean(entry["readings"]) if "readings" in entry else entry["value"]
    return Value(number, entry.get("unit", ""))


def _steps(table: TableCopy, point: PointCopy, use: UseCopy) -> list[float]:
    """The readings that a running total was summed from: the differences between its points."""
    if use.steps == 1:
        return [_reading(point, use.input).number]
    totals = {
        other.steps: _reading(each, other.input).number
        for each in table.points
        for other in each.uses
        if other.model_copy(update={"steps": use.steps}) == use and other.steps <= use.steps
    }
    if len(totals) < use.steps:
        raise Refusal(_("The steps of the running total %(name)s are not all known.") % {"name": use.input})
    return [after - before for before, after in pairwise([0.0, *(totals[n] for n in sorted(totals))])]


def _interpolated(points: Sequence[tuple[float, float | None]], at: float) -> float | None:
    """Linear between points and level beyond the ends, as a certificate's corrections are applied."""
    if at <= points[0][0]:
        return points[0][1]
    for (start, below), (end, above) in pairwise(points):
        if at == end:
            return above
        if at < end:
            if below is None or above is None:
                return None
            return below + (above - below) * (at - start) / (end - start)
    return points[-1][1]


def _origins(entry: InputSpec) -> Iterator[Origin]:
    origins = (component.get("origin") for component in entry.get("components", ()))
    return (origin for origin in origins if origin and origin.get("source") == "certificate")


def _shift(point: PointCopy, moves: dict[str, float]) -> float:
    assert point.budget
    assert point.result
    result, model = point.result, point.budget["model"]
    scope: Scope = {each["name"]: Value(each["value"], each["unit"]) for each in result["inputs"]}
    old = run(model, scope, result["unit"])[result["name"]].number
    # A later engine that read the model differently would otherwise pass its difference off as a shift.
    if abs(old - result["value"]) > 1e-6 * result["U"] + 1e-12 * abs(old):
        raise Refusal(_("Its frozen budget no longer gives the frozen result."))
    moved = {name: Value(scope[name].number + move, scope[name].unit) for name, move in moves.items()}
    return run(model, scope | moved, result["unit"])[result["name"]].number - old


class Study:
    def __init__(self, reach: Reach, error: FoundError):
        self.reach, self.error = reach, error
        self._sources: dict[int, list[Shifted]] = {}

    def results(self, submission_id: int, snapshot: Snapshot) -> list[Shifted]:
        """One for each measured point, whether it shifts or not."""
        direct = self.reach.is_direct(submission_id)
        found: list[Shifted] = []
        for table in snapshot.tables:
            earlier = list(found)
            for point in (point for point in table.points if point.result):
                try:
                    found.append(self._point(table, point, direct, earlier))
                except Refusal as refusal:
                    found.append(Shifted(table, point, None, str(refusal)))
        return found

    def _point(self, table: TableCopy, point: PointCopy, direct: bool, earlier: list[Shifted]) -> Shifted:
        self._check_recorded(point, direct)
        moves: dict[str, float] = {}
        notes: list[str] = []
        for name, move in [
            *(self._own_moves(point) if direct else ()),
            *self._working_moves(table, point, notes),
            *self._item_moves(table, point, earlier),
        ]:
            moves[name] = moves.get(name, 0.0) + move
        if getattr(table, "fit", None):
            raise Refusal(_("Its table has a fitted curve, which is not fitted again here."))
        if not moves and not notes:
            notes.append(_("It uses no reading that the error affects."))
        shift = _shift(point, moves) if any(moves.values()) else 0.0
        return Shifted(table, point, shift, " ".join(dict.fromkeys(notes)))

    def _check_recorded(self, point: PointCopy, direct: bool) -> None:
        """A certificate can enter a budget with no reading to move; a shift of zero would be a guess."""
        assert point.budget
        for name, entry in point.budget["inputs"].items():
            for origin in _origins(entry):
                working = origin["certificate_id"] in self.reach.working
                if not (working or (direct and origin["standard_id"] in self.reach.standard_ids)):
                    continue
                read = [use.input for use in point.uses if use.standard_id == origin["standard_id"]]
                if not read or (working and entry.get("correction") and name not in read):
                    raise Refusal(
                        _("%(name)s draws on the certificate of %(standard)s, but is not its reading.")
                        % {"name": name, "standard": origin["standard"]}
                    )

    def _own_moves(self, point: PointCopy) -> Iterator[tuple[str, float]]:
        # By input, since a standard that fills two roles is still read once.
        steps = {
            use.input: use.steps
            for use in point.uses
            if use.standard_id in self.reach.standard_ids and same_name(use.quantity, self.error.quantity)
        }
        for name, count in steps.items():
            yield name, -self.error.of(_reading(point, name), count)

    def _item_moves(
        self, table: TableCopy, point: PointCopy, earlier: list[Shifted]
    ) -> Iterator[tuple[str, float]]:
        assert point.budget
        inputs = point.budget["inputs"]
        for name, item in point.from_items.items():
            found = [each for each in earlier if each.table.item == item]
            found = [each for each in found if each.table.stage == table.stage] or found
            if len(found) != 1 or found[0].shift is None:
                raise Refusal(
                    _("It takes the result of “%(item)s”, which is not recomputed.") % {"item": item}
                )
            if found[0].shift:
                # An input that shares an error with another is renamed in the document.
                read = name if name in inputs else f"{name}_read"
                assert found[0].point.result
                yield read, found[0].shift * scale(found[0].point.result["unit"], _reading(point, read).unit)

    def _working_moves(
        self, table: TableCopy, point: PointCopy, notes: list[str]
    ) -> Iterator[tuple[str, float]]:
        for use in point.uses:
            if not (working := self.reach.working.get(use.certificate_id)):
                continue
            named = {"standard": working, "name": use.input}
            if not use.corrected:
                notes.append(_("%(name)s does not shift: no correction of %(standard)s was applied.") % named)
                continue
            points = self._correction_shifts(working, use.quantity, _reading(point, use.input).unit)
            if not points:
                notes.append(_("%(name)s does not shift: %(standard)s has a limit, not corrections.") % named)
                continue
            for at in _steps(table, point, use):
                if (move := _interpolated(points, at)) is None:
                    raise Refusal(_("It rests on a result of %(standard)s that is not recomputed.") % named)
                yield use.input, move

    def _correction_shifts(
        self, working: Working, quantity: str, unit: str
    ) -> list[tuple[float, float | None]]:
        """Each certified point, and how far its correction moves, both in `unit`."""
        if not any(same_name(name, quantity) for name in working.corrected_quantities):
            return []
        if working.source_id not in self._sources:
            source = Submission.objects.get(pk=working.source_id)
            self._sources[source.pk] = self.results(source.pk, source.snapshot)
        results = self._sources[working.source_id]
        # Of an item's stages the last was adopted.
        final = {each.table.item: each.table for each in results}
        points, certified = [], False
        for each in results:
            calibrates, result = each.table.calibrates, each.point.result
            if not (calibrates and result and same_name(calibrates.quantity, quantity)):
                continue
            certified = True
            if each.table is not final[each.table.item]:
                continue
            if each.point.indication is None or not same_zero(calibrates.unit, unit):
                certified = False
                break
            factor = scale(result["unit"], unit) * (-1 if calibrates.result == "error" else 1)
            at = each.point.indication * scale(calibrates.unit, unit)
            points.append((at, None if each.shift is None else each.shift * factor))
        if not certified:
            raise Refusal(
                _("The corrections of %(standard)s for %(quantity)s do not match its calibration here.")
                % {"standard": working, "quantity": quantity}
            )
        return sorted(points, key=lambda point: point[0])
