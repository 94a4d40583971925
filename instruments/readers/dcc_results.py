"""The tables of a Digital Calibration Certificate, as lines that hold at the indicated values."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from budgets.engine import Refusal
from budgets.engine.messages import _
from budgets.engine.units import convertible, same_zero
from instruments.readers.dsi import MOST_VALUES, Element, Real, converted, text_of, values_of

# The endings of the refTypes that tell a table's columns apart.
_COLUMNS = {
    "indicated": ("measuredValue", "indicationValue", "indicatedValue"),
    "reference": ("referenceValue",),
    "nominal": ("nominalValue",),
    "error": ("measurementError",),
    "correction": ("correction", "measurementCorrection", "correctionValue"),
}
# Procedures ask for quantities by these names, so they are not translated.
_QUANTITIES = {
    "K": "temperature", "Pa": "pressure", "S/m": "conductivity", "kg": "mass", "m": "length", "L": "volume",
    "V": "voltage", "A": "current", "Ω": "resistance", "Hz": "frequency", "s": "time", "N": "force",
}  # fmt: skip
HUMIDITY = "relative humidity"
_BEFORE = ("beforeAdjustment", "beforeRepair")
Value = tuple[Real, ...]  # one value, in each unit that the file gives it in


@dataclass(frozen=True)
class Point:
    at: Real
    error: Real  # indication − reference, whichever sign was printed


def has_type(element: Element, *names: str) -> bool:
    """`basic_measuredValue` has the type `measuredValue`. An element may have several."""
    types = {each.rpartition("_")[2].casefold() for each in element.get("refType", "").split()}
    return any(name.casefold() in types for name in names)


def name_of(element: Element) -> str:
    contents = element.findall("{*}name/{*}content")
    contents.sort(key=lambda content: content.get("lang") != "en")
    return " ".join((contents[0].text or "").split()) if contents else ""


def _title(table: Element) -> str:
    return next(filter(None, map(name_of, [table, *table.iterancestors()])), _("Results"))[:80]


def _tables(holder: Element) -> list[Element]:
    """A `data` or a `list` with quantities of its own. Those of conditions and metadata are not reached."""
    own = [holder] if holder.find("{*}quantity") is not None else []
    return own + [table for inner in holder.iterchildren("{*}list") for table in _tables(inner)]


def _holds_results(condition: Element) -> bool:
    return any(has_type(each, *_COLUMNS["error"], *_COLUMNS["correction"]) for each in condition.iter())


def _is_before_adjustment(element: Element) -> bool:
    """The nearest mark decides. A condition with results of its own speaks only of those."""
    for owner in [element, *element.iterancestors()]:
        conditions = owner.iterfind("{*}influenceConditions/{*}influenceCondition")
        states = {text_of(each, "status") for each in conditions if not _holds_results(each)}
        if states & {"afterAdjustment", "afterRepair"} or has_type(owner, "afterAdjustment", "asLeft"):
            return False
        if states & set(_BEFORE) or has_type(owner, *_BEFORE, "asFound"):
            return True
    return False


def _columns(table: Element) -> dict[str, list[Value]]:
    columns = {}
    for quantity in table.iterchildren("{*}quantity"):
        role = next((role for role, types in _COLUMNS.items() if has_type(quantity, *types)), None)
        if role is None or _is_before_adjustment(quantity):
            continue
        if role in columns:
            raise Refusal(
                _("“%(table)s” has two columns of the type %(type)s, and LabCal cannot tell which holds.")
                % {"table": _title(table), "type": quantity.get("refType")}
            )
        if values := values_of(quantity):
            columns[role] = values
    if len({len(values) for values in columns.values()}) > 1:
        raise Refusal(
            _("The lists of “%(table)s” are of unequal length: %(lengths)s values.")
            % {"table": _title(table), "lengths": ", ".join(str(len(each)) for each in columns.values())}
        )
    return columns


def _preferred(value: Value) -> Real:
    return next((real for unit in ("°C", "%") for real in value if real.unit == unit), value[0])


def _in_unit(value: Value, unit: str) -> Real:
    """In `unit` if the file offers it. A hybrid may state its uncertainty in only one of its units."""
    real = next((each for each in value if each.unit == unit), value[0])
    for other in (real, *value):
        if other.uncertainty is not None:
            return replace(real, uncertainty=converted(other.uncertainty, other.unit, real.unit), k=other.k)
    return real


def _difference(at: Real, reference: Value) -> tuple[Decimal, Decimal] | None:
    """Indication − reference in the indication's unit, and the coarser of their last digits."""
    for real in sorted(reference, key=lambda real: real.unit != at.unit):
        if convertible(real.unit, at.unit) and same_zero(real.unit, at.unit):
            value = converted(real.value, real.unit, at.unit)
            return at.value - value, max(_last_digit(at.value), _last_digit(value))
    return None


def _last_digit(number: Decimal) -> Decimal:
    return Decimal(1).scaleb(int(number.as_tuple().exponent))


def _point(row: dict[str, Value], table: Element, notes: list[str]) -> Point:
    at = _preferred(row.get("indicated") or row["reference"])
    worked_out = _difference(at, row["reference"]) if {"indicated", "reference"} <= row.keys() else None
    if "error" in row:
        error = _in_unit(row["error"], at.unit)
    elif "correction" in row:
        error = _in_unit(row["correction"], at.unit)
        error = replace(error, value=-error.value)
    elif worked_out:
        error = replace(_in_unit(row["indicated"], at.unit), value=worked_out[0])
        notes.append(_("The file prints no errors: they are worked out as indication − reference value."))
    else:
        raise Refusal(
            _(
                "“%(table)s” gives values in %(indicated)s against reference values in %(reference)s, so it "
                "holds no error of indication. Type the certificate's lines instead, with its uncertainty "
                "in the unit in which you use the standard."
            )
            % {
                "table": _title(table),
                "indicated": at.unit or "1",
                "reference": _preferred(row["reference"]).unit or "1",
            }
        )
    size = converted(error.value, error.unit, at.unit)
    if "indicated" not in row:
        notes.append(_("The file prints no indications: they are worked out as reference value + error."))
        return Point(replace(at, value=at.value + size), error)
    rounding = converted(_last_digit(error.value), error.unit, at.unit)
    if worked_out and abs(size - worked_out[0]) > worked_out[1] + rounding:
        notes.append(
            _("Check the sign and size at %(at)s: indication − reference value is %(difference)s there.")
            % {"at": f"{at.value:f} {at.unit}", "difference": f"{worked_out[0]:f} {at.unit}"}
        )
    return Point(at, error)


def _merged(points: Sequence[Point], notes: list[str]) -> list[Point]:
    """A certificate holds one line for a point, but a run up and down may come back to the same one."""
    values = [point.at.value for point in points]
    if len({point.at.unit for point in points}) == 1 and values not in (sorted(values), sorted(values)[::-1]):
        notes.append(
            _(
                "The points run up and down. Any hysteresis shows as steps between neighbouring deviations, "
                "and is not added to U."
            )
        )
    visits: dict[tuple[object, ...], list[Point]] = {}
    for point in points:
        visits.setdefault((point.at.value, point.at.unit, point.error.unit), []).append(point)
    merged = []
    for same in visits.values():
        worst = max(same, key=lambda point: (point.error.uncertainty or 0) / (point.error.k or Decimal(1)))
        errors = [point.error.value for point in same]
        if len(same) > 1:
            mean = (sum(errors, Decimal(0)) / len(errors)).quantize(min(map(_last_digit, errors)) / 10)
            worst = replace(worst, error=replace(worst.error, value=mean))
            notes.append(
                _("%(at)s occurs more than once, with errors of %(all)s: its line has the mean and larger U.")
                % {"at": f"{worst.at.value:f} {worst.at.unit}", "all": ", ".join(f"{e:f}" for e in errors)}
            )
        merged.append(worst)
    return merged


def _quantity(table: Element, unit: str) -> str:
    words = [each.get("refType", "") + name_of(each) for each in [*table, table, *table.iterancestors()]]
    if unit in ("", "%") and "humidity" in " ".join(words).casefold():
        return HUMIDITY
    return next((name for own, name in _QUANTITIES.items() if convertible(own, unit)), _title(table))


def _line(quantity: str, point: Point, sign: str) -> dict[str, str]:
    at, error = point.at, point.error
    line = {
        "quantity": quantity,
        "low": f"{at.value:f}",
        "unit": at.unit,
        "deviation": f"{error.value if sign == 'error' else -error.value:f}",
        # An empty unit would be taken for the line's own.
        "figure_unit": "" if error.unit == at.unit else error.unit or "1",
    }
    if error.uncertainty is not None:
        line |= {"absolute": f"{error.uncertainty:f}", "k": f"{error.k:f}"}
    return line


def _is_readable(roles: set[str]) -> bool:
    """Beside a nominal value alone, as for a weight, the "measured" value is the true one: the sign turns."""
    if "reference" in roles:
        return bool(roles & {"indicated", "error", "correction"})
    return "indicated" in roles and "nominal" not in roles and bool(roles & {"error", "correction"})


def read_results(root: Element) -> tuple[str, list[dict[str, str]], list[str]]:
    """The sign of the deviations, the lines, and notes of what was assumed or left out."""
    notes = [_("Each line holds at the value that the standard indicated.")]
    series: dict[tuple[str, Element], list[Point]] = {}
    signs = set()
    adjusted = any((status.text or "").strip() in _BEFORE for status in root.iter("{*}status"))
    for result in root.iterfind("{*}measurementResults/{*}measurementResult"):
        for table in (t for data in result.iterfind("{*}results/{*}result/{*}data") for t in _tables(data)):
            before = [_is_before_adjustment(each) for each in table.iterchildren("{*}quantity")]
            adjusted |= any(before)
            columns = _columns(table)
            if not _is_readable(set(columns)):
                if not all(before):
                    notes.append(
                        _("“%(table)s” was left out: it is not a table of indications and their errors.")
                        % {"table": _title(table)}
                    )
                continue
            signs.add("correction" if "correction" in columns and "error" not in columns else "error")
            rows = zip(*columns.values(), strict=True)
            points = [_point(dict(zip(columns, row, strict=True)), table, notes) for row in rows]
            # Two tables may be two sensors, and are kept apart; single values together make one table.
            key = _quantity(table, points[0].at.unit), table if len(points) > 1 else result
            series.setdefault(key, []).extend(points)
            if sum(map(len, series.values())) > MOST_VALUES:
                raise Refusal(_("The file has more than %(most)d points.") % {"most": MOST_VALUES})
    if not series:
        raise Refusal(
            _("The file has no results from after the adjustment or repair.")
            if adjusted
            else _("The file has no table of indications and their errors. Type its lines instead.")
        )
    if adjusted:
        notes.append(_("The results after adjustment or repair were taken; those before it were left out."))
    if len(signs) > 1:
        notes.append(_("The file has both errors and corrections: the corrections were turned into errors."))
    sign = "error" if "error" in signs else "correction"
    return sign, _lines(series, sign, notes), notes


def _lines(
    series: dict[tuple[str, Element], list[Point]], sign: str, notes: list[str]
) -> list[dict[str, str]]:
    lines: list[dict[str, str]] = []
    seen: list[str] = []
    for (quantity, holder), points in series.items():
        seen.append(quantity)
        name = quantity if seen.count(quantity) == 1 else f"{quantity} {seen.count(quantity)}"
        notes.append(
            _("The quantity of “%(table)s” was named “%(name)s”. Procedures find it by that name.")
            % {"table": _title(holder), "name": name}
        )
        if any(point.error.uncertainty is None for point in points):
            notes.append(
                _("No uncertainty was read for some lines of “%(name)s”: add it from the certificate.")
                % {"name": name}
            )
        lines += [_line(name, point, sign) for point in _merged(points, notes)]
    return lines
