"""What is known of a part of a model before any value is: its dimension, and the unit natural to it."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from budgets.engine import dimensions
from budgets.engine.dimensions import TEMPERATURE, Dimension
from budgets.engine.messages import _
from budgets.engine.refusal import Refusal
from budgets.engine.rotation import NO_ROTATION, Rotation
from budgets.engine.unit_table import CELSIUS, FAHRENHEIT, KELVIN
from budgets.engine.units import PURE, Unit, coherent_unit, parse_unit


class Term(NamedTuple):
    """One summand of a temperature or of a number in %, as it was given. A sum hides its terms' units."""

    slot: int
    unit: Unit
    weight: float = 1.0
    from_kelvin: bool = False  # the value of kelvin(), so certainly thermodynamic

    @property
    def scale(self) -> str:
        return scale_of(self.unit.temperature_scales)


@dataclass(frozen=True, slots=True)
class Quantity:
    slot: int
    dimension: Dimension = ()
    unit: Unit | None = PURE  # None once a product has left no unit to carry
    terms: tuple[Term, ...] = ()
    scales: frozenset[str] = frozenset()  # of the temperatures that are in its dimension
    constant: float | None = None  # its value, if it is made of literals alone
    rotation: Rotation = NO_ROTATION
    # The temperatures that are factors of it, each with whether it multiplies or divides.
    temperatures: frozenset[tuple[tuple[Term, ...], bool]] = frozenset()

    @property
    def shown_unit(self) -> Unit:
        return self.unit or coherent_unit(self.dimension)


def scale_of(scales: frozenset[str]) -> str:
    """The scale of a temperature derived from these. K also serves for differences, so it says least."""
    return FAHRENHEIT if FAHRENHEIT in scales else CELSIUS if CELSIUS in scales else KELVIN


def given(slot: int, unit: Unit, from_kelvin: bool = False) -> Quantity:
    """An input, or the value of a function."""
    followed = unit.dimension == TEMPERATURE or (not unit.dimension and unit.factor != 1)
    terms = (Term(slot, unit, 1.0, from_kelvin),) if followed else ()
    return Quantity(slot, unit.dimension, unit, terms, unit.temperature_scales, rotation=unit.rotation)


def added(slot: int, a: Quantity, b: Quantity, sign: int) -> Quantity:
    """a ± b, of one dimension."""
    if not a.dimension and (a.constant is not None or b.constant is not None):
        # 1 + x is a plain factor, whether x is in % or in ppm; an angle stays one.
        angles = [q.unit for q in (a, b) if q.unit and q.unit.has_angle]
        return Quantity(slot, (), angles[0] if angles else PURE, a.terms + b.terms)
    terms = {term.slot: term for term in a.terms}
    for term in b.terms:
        earlier = terms[term.slot].weight if term.slot in terms else 0.0
        terms[term.slot] = term._replace(weight=earlier + sign * term.weight)
    unit = b.unit if _precedence(b) > _precedence(a) else a.unit
    return Quantity(slot, a.dimension, unit, tuple(terms.values()), a.scales | b.scales)


def multiplied(slot: int, a: Quantity, b: Quantity, exponent: int) -> Quantity:
    """a·b, or a/b with an exponent of −1."""
    if _is_plain_factor(b, a):
        return scaled(slot, a, b.constant, exponent)
    if exponent == 1 and _is_plain_factor(a, b):
        return scaled(slot, b, a.constant)
    dimension = dimensions.multiply(a.dimension, dimensions.power(b.dimension, exponent))
    return _derived(slot, dimension, a.scales | b.scales)


def temperature_factors(a: Quantity, exponent: float = 1) -> frozenset[tuple[tuple[Term, ...], bool]]:
    """Those of `a` raised to `exponent`."""
    own = a.temperatures or ({(a.terms, True)} if a.dimension == TEMPERATURE else set())
    return frozenset((terms, above == (exponent > 0)) for terms, above in own)


def scaled(slot: int, a: Quantity, factor: float | None, exponent: int = 1) -> Quantity:
    """`a` times or over a pure number, which is None if only the inputs' values will tell it."""
    if factor is None:
        terms = a.terms if a.dimension else ()
    else:
        weight = factor if exponent == 1 or factor == 0 else 1 / factor
        terms = tuple(term._replace(weight=term.weight * weight) for term in a.terms)
    return Quantity(slot, a.dimension, a.unit, terms, a.scales)


def raised(slot: int, base: Quantity, exponent: float | None) -> Quantity:
    if not base.dimension:
        return Quantity(slot)
    ratio = None if exponent is None or abs(exponent) > 100 else Fraction(exponent).limit_denominator(100)
    if exponent is None or ratio is None or abs(ratio - exponent) > 1e-12:
        raise Refusal(
            _("A quantity in %(unit)s can only be raised to a power written out, such as 2 or (1/3).")
            % {"unit": base.shown_unit.text}
        )
    return _derived(slot, dimensions.power(base.dimension, ratio), base.scales)


def _derived(slot: int, dimension: Dimension, scales: frozenset[str]) -> Quantity:
    if not dimension:
        return Quantity(slot)
    if dimension == TEMPERATURE:
        return given(slot, parse_unit(scale_of(scales)))
    return Quantity(slot, dimension, None, (), scales if "K" in dict(dimension) else frozenset())


def _is_plain_factor(factor: Quantity, other: Quantity) -> bool:
    return not factor.dimension and (factor.unit == PURE or bool(other.dimension))


def _precedence(quantity: Quantity) -> int:
    """Whose unit a sum takes; among equals, the first term's."""
    unit = quantity.unit
    if unit is None:
        return 0
    if any(term.from_kelvin for term in quantity.terms):
        return 3
    # A correction in mK leaves a reading in °C in °C, whichever is written first.
    return 1 if unit.dimension == TEMPERATURE and unit.factor < Fraction(1, 2) else 2
