"""Reads a procedure file, and finds before it is saved whatever would fail at the bench."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from budgets.assembly import figures
from budgets.assembly.bounds import units_of_bounded
from budgets.assembly.fitting import DATA_KEYS
from budgets.assembly.observations import by_row
from budgets.assembly.procedure import Bound, Derived, Figure, Input, Item, ProcedureFile
from budgets.assembly.scope import needed_for
from budgets.assembly.translations import NAMES, texts_at
from budgets.engine import Refusal
from budgets.engine.document import Component
from budgets.engine.formula import free_names
from budgets.engine.loading import load
from budgets.engine.messages import _
from budgets.engine.refusal import suggestion
from budgets.engine.schema import locate, parse
from budgets.engine.units import convertible, same_zero, scale

# These go into a budget document or a record, which limit their length.
SHORT, LONGEST_NAME = [*NAMES, "items inputs * label"], 200


def read_procedure(source: str) -> ProcedureFile:
    return check_procedure(load(source))


def check_procedure(data: Any) -> ProcedureFile:
    file = parse(ProcedureFile, data)
    for index, item in enumerate(file.items):
        _ItemCheck(data, file, index, item).run()
    for code, texts in file.translations.items():
        try:
            file.in_language(code)
            _require(
                all(len(texts.get(text, "")) <= LONGEST_NAME for text in texts_at(data, SHORT)),
                _("The text is too long: the limit is %(max_length)s characters.")
                % {"max_length": LONGEST_NAME},
            )
        except Refusal as refusal:
            raise locate(Refusal(str(refusal)), data, ("translations", code)) from None
    return file


def _require(condition: object, message: str) -> None:
    if not condition:
        raise Refusal(message)


def _require_known(name: str, known: Mapping[str, object], message: str) -> None:
    if name not in known:
        raise Refusal(message % {"name": name} + suggestion(name, known))


class _ItemCheck:
    def __init__(self, data: Any, file: ProcedureFile, index: int, item: Item) -> None:
        self.data, self.file, self.index, self.item = data, file, index, item
        self.earlier = {earlier.key: earlier for earlier in file.items[:index]}

    @contextmanager
    def at(self, *path: str | int) -> Iterator[None]:
        try:
            yield
        except Refusal as refusal:
            raise locate(refusal, self.data, ("items", self.index, *path)) from None

    def run(self) -> None:
        item = self.item
        with self.at("key"):
            _require(item.key not in self.earlier, _("An earlier item has the same key."))
        with self.at("points", "values"):
            _require(len(set(item.points.values)) == len(item.points.values), _("A point is listed twice."))
        for name, source in item.inputs.items():
            with self.at("inputs", name):
                self.value(source)
        with self.at():
            units, used = figures.known_units(item), free_names(item.model)
        for name, source in item.inputs.items():
            with self.at("inputs", name):
                uncertain = source.components or source.item
                _require(name in used or not uncertain, _("The model does not use this input."))
            for position, component in enumerate(source.components):
                with self.at("inputs", name, "components", position):
                    self.component(name, component)
        if item.calibrates:
            with self.at("calibrates", "indication"):
                shown = item.calibrates.indication
                _require_known(shown, units, _("The model has no quantity “%(name)s”."))
                _require(convertible(units[shown], item.unit), _("It must have the result's dimension."))
        for name, bound in item.bounds.items():
            with self.at("bounds", name):
                self.bound(name, bound)
        self.hint_and_fit(units)
        with self.at("row_by_row"):
            _require(
                not item.row_by_row or any(by_row(item, name) for name in item.inputs),
                _("Rows need an input whose column asks for more than one reading."),
            )
        for key, listed in (("report", item.report), ("summary", item.summary)):
            for position, figure in enumerate(listed):
                with self.at(key, position):
                    self.figure(figure, units, over_points=key == "summary")

    def bound(self, name: str, bound: Bound) -> None:
        units = units_of_bounded(self.item)
        _require_known(name, units, _("The item has no quantity or column “%(name)s”."))
        lows = [end for end in (bound.min, bound.above) if end is not None]
        highs = [end for end in (bound.max, bound.below) if end is not None]
        _require(
            (lows or highs) and len(lows) < 2 and len(highs) < 2,
            _("Give a lower bound (“min” or “above”), an upper bound (“max” or “below”), or one of each."),
        )
        _require(not (lows and highs) or lows < highs, _("The upper bound must lie above the lower bound."))
        if bound.unit is not None:
            _require(
                convertible(units[name], bound.unit) and same_zero(units[name], bound.unit),
                _("The unit must have the dimension and the temperature scale of “%(unit)s”.")
                % {"unit": units[name] or _("a pure number")},
            )

    def hint_and_fit(self, units: Mapping[str, str]) -> None:
        item = self.item
        if item.hint:
            with self.at("hint"):
                self.column(item.hint.column)
                self.plain_figure(item.hint, units)
        if not item.fit:
            return
        with self.at("fit"):
            _require(item.coefficients, _("A fit needs “coefficients”, to say which channel it renews."))
            keys = DATA_KEYS[item.fit.curve]
            _require(
                set(item.fit.data) == set(keys), _("Its data must be: %(keys)s.") % {"keys": ", ".join(keys)}
            )
            count = 4 if item.fit.degree is None else item.fit.degree + 1
            _require(
                (item.fit.degree is None) != (item.fit.curve == "polynomial"),
                _("A polynomial, and only that, has a degree."),
            )
            _require(
                len(item.fit.coefficients) == count,
                _("The curve has %(count)d coefficients.") % {"count": count},
            )
            for name in item.fit.constants:
                _require_known(name, item.inputs, _("The item has no input “%(name)s”."))
            renewable = {name: source for name, source in item.inputs.items() if source.coefficient}
            for name in item.fit.coefficients:
                _require_known(name, renewable, _("“%(name)s” is not an input that has a “coefficient”."))
        for name, wanted in keys.items():
            figure = item.fit.data[name]
            with self.at("fit", "data", name):
                self.plain_figure(figure, units)
                circular = set(needed_for(figure.formula, tuple(item.model)).names) & set(
                    item.fit.coefficients
                )
                _require(not circular, _("The data cannot depend on the coefficients that are fitted to it."))
                _require(
                    wanted in (None, figures.heading(figure, units).unit),
                    _("The curve needs it in %(unit)s.") % {"unit": wanted},
                )
        for position, row in enumerate(item.fit.extra_rows):
            with self.at("fit", "extra_rows", position):
                _require(
                    set(row.data) == set(keys), _("Its data must be: %(keys)s.") % {"keys": ", ".join(keys)}
                )
                for key, column in row.data.items():
                    if isinstance(column, str):
                        self.column(column)
                        _require(item.columns[column].once, _("Its columns must be entered once."))
                        unit = figures.heading(item.fit.data[key], units).unit
                        _require(
                            item.columns[column].unit == unit,
                            _("The curve needs it in %(unit)s.") % {"unit": unit},
                        )

    def plain_figure(self, figure: Figure, units: Mapping[str, str]) -> None:
        """One that is worked out before there is a budget."""
        figures.heading(figure, {name: units[name] for name in units if name not in figures.ADDED_NAMES[1:]})
        _require(
            figure.has_rounding and not figure.statistic, _("Give “decimals” or “digits”, and no statistic.")
        )

    def column(self, name: str) -> None:
        _require_known(name, self.item.columns, _("The item has no column “%(name)s”."))

    def value(self, source: Input) -> None:
        ways = {key for key in ("column", "nominal", "coefficient", "item") if getattr(source, key)}
        ways |= {"value"} if source.value is not None else set()
        _require(
            len(ways) == 1 or ways in ({"column", "nominal"}, {"coefficient", "value"}),
            _("Give one source for the value: column, value, nominal, coefficient or item."),
        )
        _require(source.column or not source.total, _("A running total needs a column."))
        _require(
            not (source.unit and (source.column or source.nominal)),
            _("This input has the unit of its column or of the points. Leave “unit” out."),
        )
        if source.column:
            self.column(source.column)
            column = self.item.columns[source.column]
            _require(not (source.total and column.once), _("A column entered once has no running total."))
            _require(
                source.nominal or not column.optional,
                _("Its column is optional, so it needs “nominal: true”."),
            )
            _require(
                not source.nominal or column.unit == self.item.points.unit,
                _("To fall back on the nominal value, the column needs the unit of the points."),
            )
        if source.item:
            _require_known(source.item, self.earlier, _("No earlier item has the key “%(name)s”."))
            unit = self.earlier[source.item].unit
            _require(source.unit == unit, _("Its unit must be that item's: “%(unit)s”.") % {"unit": unit})
        _require(
            len({each.role for each in source.derived if each.correct})
            == sum(each.correct for each in source.derived),
            _("One standard's correction would be applied twice."),
        )

    def component(self, name: str, component: Component | Derived) -> None:
        item, unit = self.item, self.item.unit_of(name)
        if isinstance(component, Component):
            if component.unit is not None and not component.relative:
                scale(component.unit, unit)
            if component.kind == "type_a" and component.s is None and component.series is None:
                _require(
                    by_row(item, name), _("Repeatability needs a column that asks for two readings or more.")
                )
            return
        _require(not (component.dof and component.reliability), _("Give “dof” or “reliability”, not both."))
        if component.source in ("certificate", "history"):
            _require_known(component.role, self.file.roles, _("The procedure has no role “%(name)s”."))
            _require(component.quantity.strip(), _("Name the quantity whose lines are to be used."))
            if component.at:
                _require_known(component.at, item.inputs, _("The item has no input “%(name)s”."))
        elif component.source == "readings":
            _require(component.columns, _("Name the columns that hold the readings."))
            _require(component.averaged or item.inputs[name].column, _("Say how many readings are averaged."))
            for column in component.columns:
                self.column(column)
                scale(item.columns[column].unit, unit)
            _require(
                len({item.columns[each].unit for each in component.columns}) == 1,
                _("The columns need one unit."),
            )
        elif component.source == "rows":
            _require(item.row_by_row, _("This needs “row_by_row: true”."))
            _require(
                convertible(item.unit, unit),
                _("The scatter of the rows needs an input in the result's unit."),
            )
            if component.unless:
                self.column(component.unless)

    def figure(self, figure: Figure, units: Mapping[str, str], *, over_points: bool) -> None:
        unit = figures.heading(figure, units).unit
        _require(
            figure.has_rounding or convertible(self.item.unit, unit),
            _("Its unit does not convert to U's, so give “decimals” or “digits”."),
        )
        _require(figure.digits or not figure.round_up, _("Rounding up needs “digits”."))
        _require(
            figure.digits is None or figure.decimals is None, _("Give “decimals” or “digits”, not both.")
        )
        if over_points:
            _require(
                figure.statistic in figures.STATISTICS, _("A summary needs a statistic over the points.")
            )
        elif figure.statistic == "u":
            known = {name: unit for name, unit in units.items() if name not in figures.ADDED_NAMES}
            _require_known(
                figure.formula, known, _("u needs the bare name of an input or equation, not “%(name)s”.")
            )
