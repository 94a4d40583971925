"""From equations and the inputs' units to a tape. Every dimension is checked here, once."""

import math
from dataclasses import replace
from functools import lru_cache

from budgets.engine import formula, quantities, temperature
from budgets.engine.dimensions import TEMPERATURE
from budgets.engine.formula import Equation, Node
from budgets.engine.messages import _
from budgets.engine.operations import FUNCTIONS, OPERATORS, OWN_UNITS, Operation, apply
from budgets.engine.quantities import Quantity, Term
from budgets.engine.refusal import Refusal, excerpt, suggestion
from budgets.engine.rotation import ANGLE, Factor, Rotation
from budgets.engine.tape import Output, Step, Tape
from budgets.engine.units import PURE, Unit, describe, parse_unit

_MOST_TEMPERATURES = 8  # followed through one product


@lru_cache(maxsize=256)
def compile_model(
    model: str | tuple[str, ...], inputs: tuple[tuple[str, str], ...], result_unit: str | None
) -> Tape:
    """The tape of a model, given each input's name and unit. With no `result_unit`, the natural one."""
    wanted = None if result_unit is None else parse_unit(result_unit)
    return _Compiler({name: parse_unit(unit) for name, unit in inputs}, wanted).compile(
        formula.parse_model(model)
    )


class _Compiler:
    equation: Equation

    def __init__(self, inputs: dict[str, Unit], result_unit: Unit | None) -> None:
        self.inputs = inputs
        self.result_unit = result_unit
        self.uses_units = any(unit != PURE for unit in [*inputs.values(), result_unit or PURE])
        self.names = {name: quantities.given(slot, inputs[name]) for slot, name in enumerate(inputs)}
        self.used: set[str] = set()
        self.blank = [0.0] * len(inputs)
        self.steps: list[Step] = []
        self.temperature_sums: list[tuple[Equation, tuple[Term, ...]]] = []
        self.sea_temperatures: list[tuple[Equation, int]] = []
        self.temperature_ratios: dict[tuple[tuple[Term, ...], tuple[Term, ...]], Equation] = {}
        self.turns_as_angles: list[Equation] = []

    def compile(self, equations: tuple[Equation, ...]) -> Tape:
        outputs = []
        for equation in equations:
            quantity = self.define(equation)
            unit = self.natural_unit(quantity)
            if equation is equations[-1] and self.result_unit is not None:
                unit = self.fitted(self.result_unit, unit)
            terms = quantity.terms if quantity.dimension == TEMPERATURE else ()
            slot = self.turned(quantity, unit.rotation).slot
            outputs.append(Output(equation, slot, unit, float(unit.factor), terms))
        return Tape(
            factors=tuple(float(unit.factor) for unit in self.inputs.values()),
            used=frozenset(self.used & self.inputs.keys()),
            blank=tuple(self.blank),
            steps=tuple(self.steps),
            outputs=tuple(outputs),
            temperature_sums=tuple(self.temperature_sums),
            sea_temperatures=tuple(self.sea_temperatures),
            temperature_ratios=tuple((equation, *pair) for pair, equation in self.temperature_ratios.items()),
            turns_as_angles=tuple(self.turns_as_angles),
        )

    def define(self, equation: Equation) -> Quantity:
        self.equation = equation
        try:
            if equation.name in self.names:
                raise Refusal(
                    _("“%(name)s” is already an input or the name of an earlier equation.")
                    % {"name": excerpt(equation.name)}
                )
            self.names[equation.name] = self.visit(equation.expression)
        except Refusal as refusal:
            raise equation.locate(refusal) from None
        return self.names[equation.name]

    def natural_unit(self, quantity: Quantity) -> Unit:
        alike = (unit for unit in self.inputs.values() if unit.dimension == quantity.dimension)
        return quantity.unit or next(alike, quantity.shown_unit)

    def fitted(self, wanted: Unit, natural: Unit) -> Unit:
        if wanted.dimension != natural.dimension:
            raise Refusal(
                _("The model gives %(name)s as %(natural)s, which cannot be converted to %(wanted)s.")
                % {
                    "name": excerpt(self.equation.name),
                    "natural": describe(natural),
                    "wanted": describe(wanted),
                }
            ).within("unit", ("unit",))
        return wanted

    def turned(self, quantity: Quantity, wanted: Rotation) -> Quantity:
        """From turns to angles or back, unless the model may have done so itself."""
        if not (gap := quantity.rotation.gap(wanted)):
            return quantity
        factor = max(quantity.rotation.factor, wanted.factor)
        if factor == Factor.UNKNOWN:
            self.turns_as_angles.append(self.equation)
        if factor != Factor.NONE:
            return quantity
        step = self.emit(OPERATORS["*"], quantity, self.literal(math.tau ** max(min(gap, 100), -100)))
        return replace(quantity, slot=step.slot, rotation=wanted)

    def literal(self, value: float) -> Quantity:
        self.blank.append(value)
        return Quantity(len(self.blank) - 1, constant=value)

    def emit(self, operation: Operation, *arguments: Quantity) -> Quantity:
        """Add a step, as a pure number. Literals alone are worked out now, so that x^(1/2) has a unit."""
        constants = [argument.constant for argument in arguments if argument.constant is not None]
        if len(constants) == len(arguments) and operation.name not in OWN_UNITS:
            return self.literal(apply(operation, constants))
        slot = len(self.blank)
        self.blank.append(0.0)
        self.steps.append(
            Step(slot, operation, tuple(argument.slot for argument in arguments), self.equation)
        )
        return Quantity(slot)

    def visit(self, node: Node) -> Quantity:
        match node:
            case formula.Literal():
                return self.literal(node.value)
            case formula.Name():
                return self.look_up(node.name)
            case formula.Negation():
                operand = self.visit(node.operand)
                step = self.emit(OPERATORS["negate"], operand)
                negated = quantities.scaled(step.slot, operand, -1.0)
                return replace(negated, constant=step.constant, rotation=operand.rotation)
            case formula.Sum():
                return self.add(node)
            case formula.Product():
                return self.multiply(node)
            case formula.Power():
                base, exponent = self.visit(node.base), self.visit(node.exponent)
                _require_pure(exponent, node.exponent)
                step = self.emit(OPERATORS["^"], base, exponent)
                return _raised(step, base, exponent.constant)
        assert isinstance(node, formula.Call)
        return self.call(node)

    def look_up(self, name: str) -> Quantity:
        if name in self.names:
            self.used.add(name)
            return self.names[name]
        if name in formula.CONSTANTS:
            rotation = Rotation(factor=Factor.PI if formula.CONSTANTS[name] == math.pi else Factor.NONE)
            return replace(self.literal(formula.CONSTANTS[name]), rotation=rotation)
        raise Refusal(
            _("“%(name)s” is neither an input nor defined by an earlier equation.") % {"name": excerpt(name)}
            + suggestion(name, self.names)
        )

    def add(self, node: formula.Sum) -> Quantity:
        total = self.visit(node.first)
        for mark, term_node in node.rest:
            term = self.visit(term_node)
            if term.dimension != total.dimension:
                raise self.mismatch(node.first, total, term_node, term)
            if total.rotation.turns:
                total = self.turned(total, term.rotation)
            else:
                term = self.turned(term, total.rotation)
            step = self.emit(OPERATORS[mark], total, term)
            summed = quantities.added(step.slot, total, term, 1 if mark == "+" else -1)
            total = replace(summed, constant=step.constant, rotation=total.rotation.plus(term.rotation))
        if total.dimension == TEMPERATURE and len(total.scales) > 1:
            self.temperature_sums.append((self.equation, total.terms))
        return total

    def multiply(self, node: formula.Product) -> Quantity:
        product = self.visit(node.first)
        for mark, factor_node in node.rest:
            factor = self.visit(factor_node)
            if mark == "/" and factor.dimension == product.dimension != ():
                factor = self.turned(factor, product.rotation)
            step = self.emit(OPERATORS[mark], product, factor)
            exponent = 1 if mark == "*" else -1
            product = replace(
                quantities.multiplied(step.slot, product, factor, exponent),
                constant=step.constant,
                rotation=_as_factor(product).times(_as_factor(factor), exponent),
                temperatures=self.temperatures_in(product, factor, exponent),
            )
        return product

    def temperatures_in(
        self, a: Quantity, b: Quantity, exponent: int
    ) -> frozenset[tuple[tuple[Term, ...], bool]]:
        """Those of a product. Where one divides another, the pair is kept to be judged by its values."""
        first, second = quantities.temperature_factors(a), quantities.temperature_factors(b, exponent)
        for terms, above in first:
            for others, also_above in second:
                if above != also_above and terms != others:
                    self.temperature_ratios.setdefault((terms, others), self.equation)
        return first | second if len(first) + len(second) <= _MOST_TEMPERATURES else second

    def call(self, node: formula.Call) -> Quantity:
        name, operation = node.function, _function(node)
        arguments = [self.visit(argument) for argument in node.arguments]
        if name in OWN_UNITS:
            return self.call_in_own_units(node, arguments)
        if name in ("sin", "cos", "tan"):
            arguments = [self.turned(arguments[0], ANGLE)]
        step, first = self.emit(operation, *arguments), arguments[0]
        if name == "sqrt":
            return _raised(step, first, 0.5)
        if name == "abs":
            return replace(first, slot=step.slot, constant=step.constant)
        if name != "atan2":
            _require_pure(first, node.arguments[0])
        elif first.dimension != arguments[1].dimension:
            raise self.mismatch(node.arguments[0], first, node.arguments[1], arguments[1])
        if self.uses_units and name in ("asin", "acos", "atan", "atan2"):
            return replace(step, unit=parse_unit("rad"), rotation=ANGLE)
        return step

    def call_in_own_units(self, node: formula.Call, arguments: list[Quantity]) -> Quantity:
        name = node.function
        argument_units, value_unit = OWN_UNITS[name]
        converted = []
        for argument, source, text in zip(arguments, node.arguments, argument_units, strict=True):
            unit = parse_unit(text)
            if not _can_stand_for(argument, unit):
                raise self.wrong_argument(name, source, argument, unit)
            converted.append(self.rescale("/", argument, unit) if argument.dimension else argument)
        if name in ("conductivity", "salinity"):
            self.sea_temperatures.append((self.equation, converted[1].slot))
        unit = parse_unit(value_unit) if self.uses_units else PURE
        value = self.rescale("*", self.emit(FUNCTIONS[name], *converted), unit)
        return quantities.given(value.slot, unit, from_kelvin=name == "kelvin")

    def rescale(self, mark: str, quantity: Quantity, unit: Unit) -> Quantity:
        if unit.factor == 1:
            return quantity
        return self.emit(OPERATORS[mark], quantity, self.literal(float(unit.factor)))

    def mismatch(self, first: Node, a: Quantity, second: Node, b: Quantity) -> Refusal:
        message = _("“%(first)s” (%(a)s) and “%(second)s” (%(b)s) have different dimensions.") % {
            "first": excerpt(first.text),
            "a": describe(self.natural_unit(a)),
            "second": excerpt(second.text),
            "b": describe(self.natural_unit(b)),
        }
        if a.constant is not None or b.constant is not None:
            message += " " + _("A number in a formula has no unit: make it an input that has one.")
        return Refusal(message)

    def wrong_argument(self, function: str, node: Node, argument: Quantity, unit: Unit) -> Refusal:
        found = dict.fromkeys(describe(term.unit) for term in argument.terms)
        message = _("%(function)s() needs %(wanted)s where it has “%(text)s” (%(found)s).") % {
            "function": function,
            "wanted": describe(unit),
            "text": excerpt(node.text),
            "found": excerpt(", ".join(found)) or describe(self.natural_unit(argument)),
        }
        if argument.dimension == unit.dimension == TEMPERATURE:
            message += " " + _("kelvin() converts from °C to K, and celsius() from K to °C.")
        return Refusal(message)


def _raised(step: Quantity, base: Quantity, exponent: float | None) -> Quantity:
    return replace(
        quantities.raised(step.slot, base, exponent),
        constant=step.constant,
        rotation=Rotation().times(base.rotation, exponent or 0),
        temperatures=quantities.temperature_factors(base, exponent or 1),
    )


def _as_factor(quantity: Quantity) -> Rotation:
    """Any plain number may be there to turn turns into angles."""
    plain = not quantity.dimension and quantity.rotation == Rotation()
    return Rotation(factor=Factor.UNKNOWN) if plain else quantity.rotation


def _function(call: formula.Call) -> Operation:
    if call.function not in FUNCTIONS:
        raise Refusal(
            _("There is no function “%(name)s”.") % {"name": excerpt(call.function)}
            + suggestion(call.function, FUNCTIONS)
        )
    operation = FUNCTIONS[call.function]
    if len(call.arguments) != operation.arity:
        raise Refusal(
            _("The number of arguments of %(function)s() is %(wanted)s, not %(found)s.")
            % {"function": call.function, "wanted": operation.arity, "found": len(call.arguments)}
        )
    return operation


def _require_pure(quantity: Quantity, node: Node) -> None:
    if quantity.dimension:
        raise Refusal(
            _("“%(text)s” must be a pure number here, but is in %(unit)s.")
            % {"text": excerpt(node.text), "unit": quantity.shown_unit.text}
        )


def _can_stand_for(argument: Quantity, unit: Unit) -> bool:
    if not argument.dimension:
        # A pure number is taken in the function's own unit, but 35 ‰ would be 0.035, and 20° would be 0.35.
        return argument.shown_unit.factor == 1 and not argument.terms
    if argument.dimension != unit.dimension:
        return False
    return unit.dimension != TEMPERATURE or temperature.is_on_scale(argument.terms, unit.text)
