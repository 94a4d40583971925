"""The budget document: which keys there are, and which belong together."""

import math
from contextlib import suppress
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator, field_validator, model_validator

from budgets.engine import limits
from budgets.engine.coverage import DEFAULT_PROBABILITY
from budgets.engine.messages import _
from budgets.engine.refusal import Refusal
from budgets.engine.schema import Count, NonNegative, Number, Positive, Strict, Text, finite
from budgets.engine.unit_slips import refuse_slips
from budgets.engine.units import parse_unit

Kind = Literal[
    "standard", "normal", "rectangular", "triangular", "arcsine", "trapezoidal", "resolution", "type_a"
]

# For each kind: the keys that it needs, and those that it may have besides.
_KEYS: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "standard": (("u",), ()),
    "normal": (("U",), ("k", "probability")),
    "rectangular": (("half_width",), ()),
    "triangular": (("half_width",), ()),
    "arcsine": (("half_width",), ()),
    "trapezoidal": (("half_width", "beta"), ()),
    "resolution": (("step",), ()),
    "type_a": ((), ("series", "s", "n", "averaged", "method")),
}
_ALL_KEYS = frozenset(key for needed, optional in _KEYS.values() for key in needed + optional)
_FOREIGN_KEYS = {kind: _ALL_KEYS - {*needed, *optional} for kind, (needed, optional) in _KEYS.items()}


def _readable_unit(text: str) -> str:
    refuse_slips(text)
    return parse_unit(text).text


def _fraction(probability: float) -> float:
    if not 0 < probability < 1:
        raise Refusal(_("A probability lies between 0 and 1: write 0.95 for ninety-five per cent."))
    return probability


def _enough_trials(trials: int) -> int:
    if not limits.LEAST_TRIALS <= trials <= limits.TRIALS:
        message = _("The number of trials must be from %(least)s to %(most)s.")
        raise Refusal(message % {"least": limits.LEAST_TRIALS, "most": limits.TRIALS})
    return trials


def _seed(seed: Any) -> int:
    """Never by way of a float, which would make one seed of all those that share sixteen digits."""
    if isinstance(seed, str) and seed.isascii() and seed.isdigit() and len(seed) <= limits.NUMBER_CHARACTERS:
        return int(seed)
    if isinstance(seed, float) and seed.is_integer() and 0 <= seed < 2**53:
        return int(seed)
    if type(seed) is int and 0 <= seed < 10**limits.NUMBER_CHARACTERS:
        return seed
    raise Refusal(_("It must be a whole number, 0 or more, written out in digits."))


def _pair(entry: Any) -> tuple[str, str, float | Literal["readings"]]:
    if not (isinstance(entry, list | tuple) and len(entry) == 3):
        raise Refusal(_("Write a correlation as [a, b, r] or [a, b, readings]."))
    first, second, r = entry
    if not (isinstance(first, str) and isinstance(second, str)):
        raise Refusal(_("A correlation begins with the names of two inputs."))
    if r == "readings":
        return first, second, "readings"
    with suppress(Refusal):
        if abs(number := finite(r)) <= 1:
            return first, second, number
    raise Refusal(_("A correlation coefficient is a number from −1 to 1, or the word “readings”."))


Pair = Annotated[tuple[str, str, float | Literal["readings"]], PlainValidator(_pair)]
UnitText = Annotated[Text, AfterValidator(_readable_unit)]
Probability = Annotated[Number, AfterValidator(_fraction)]
Readings = Annotated[list[Number], Field(min_length=1, max_length=limits.READINGS, fail_fast=True)]


def _not_both(first: str, second: str) -> Refusal:
    return Refusal(_("Give “%(first)s” or “%(second)s”, not both.") % {"first": first, "second": second})


def _one_of(first: str, a: object, second: str, b: object) -> None:
    if a is None and b is None:
        raise Refusal(_("Give “%(first)s” or “%(second)s”.") % {"first": first, "second": second})
    if a is not None and b is not None:
        raise _not_both(first, second)


def _is_plain(value: object) -> bool:
    if isinstance(value, str):
        storable = not any(c == "\0" or "\ud800" <= c <= "\udfff" for c in value[: limits.TEXT_CHARACTERS])
        return storable and len(value) <= limits.TEXT_CHARACTERS
    return value is None or (isinstance(value, int | float) and abs(value) < 1e300)


class Component(Strict):
    """One source of uncertainty in an input. A key set to null counts as absent."""

    name: Text = ""
    kind: Kind

    u: NonNegative | None = None
    U: NonNegative | None = None
    k: Positive | None = None
    probability: Probability | None = None
    half_width: NonNegative | None = None
    beta: Annotated[NonNegative, Field(le=1)] | None = None
    step: NonNegative | None = None
    series: (
        Annotated[list[Readings], Field(min_length=1, max_length=limits.READINGS, fail_fast=True)] | None
    ) = None
    s: NonNegative | None = None
    n: Annotated[Count, Field(ge=2)] | None = None
    averaged: Count | None = None
    method: Literal["range"] | None = None

    unit: UnitText | None = None
    relative: bool = False
    dof: Positive | None = None
    reliability: Annotated[Positive, Field(le=1)] | None = None
    times: Count = 1
    larger_of: Text | None = None
    origin: dict[str, object] | None = None

    @field_validator("dof", mode="before")
    @classmethod
    def _infinite_is_absent(cls, dof: Any) -> Any:
        return None if dof in (math.inf, "inf", ".inf", "Infinity", "∞") else dof

    @field_validator("origin")
    @classmethod
    def _flat(cls, origin: dict[str, object] | None) -> dict[str, object] | None:
        if origin and (
            len(origin) > limits.ORIGIN_ENTRIES or not all(map(_is_plain, [*origin, *origin.values()]))
        ):
            raise Refusal(_("It must be a short mapping of keys to text or numbers."))
        return origin

    @model_validator(mode="after")
    def _keys_fit_the_kind(self) -> Self:
        foreign = _FOREIGN_KEYS[self.kind] & self.__pydantic_fields_set__
        for key in sorted(foreign) if foreign else ():
            if getattr(self, key) is not None:
                message = _("The key “%(key)s” does not belong to the kind %(kind)s.")
                raise Refusal(message % {"key": key, "kind": self.kind}, [key])
        for key in _KEYS[self.kind][0]:
            if getattr(self, key) is None:
                message = _("The kind %(kind)s needs the key “%(key)s”.")
                raise Refusal(message % {"key": key, "kind": self.kind}, [key])
        if self.dof is not None and self.reliability is not None:
            raise _not_both("dof", "reliability")
        if self.kind == "normal":
            _one_of("k", self.k, "probability", self.probability)
        elif self.kind == "type_a":
            self._check_type_a()
        return self

    def _check_type_a(self) -> None:
        if (self.s is None) != (self.n is None):
            raise Refusal(_("Give “s” and “n” together."), ["s" if self.s is None else "n"])
        if self.s is not None and self.series is not None:
            raise _not_both("s", "series")
        if self.s is not None and self.method is not None:
            raise _not_both("s", "method")


class Input(Strict):
    label: Text | None = None
    value: Number | None = None
    readings: Readings | None = None
    correction: Number | None = None
    unit: UnitText | None = None
    components: Annotated[list[Component], Field(max_length=limits.COMPONENTS, fail_fast=True)] | None = None

    @model_validator(mode="after")
    def _has_one_estimate(self) -> Self:
        _one_of("value", self.value, "readings", self.readings)
        return self


class Coverage(Strict):
    """A fixed coverage factor or a coverage probability. With neither, k is 2."""

    k: Positive | None = None
    probability: Probability | None = None
    method: Literal["monte_carlo"] | None = None

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if self.k is not None and self.probability is not None:
            raise _not_both("k", "probability")
        if self.k is not None and self.method is not None:
            raise _not_both("k", "method")
        return self


class MonteCarlo(Strict):
    """Settings for JCGM 101. The probability is by default the coverage's, else 0.95."""

    trials: Annotated[Count, AfterValidator(_enough_trials)] = 1_000_000
    seed: Annotated[int, BeforeValidator(_seed)] = 1
    probability: Probability | None = None


class Rounding(Strict):
    digits: Literal[1, 2, "auto"] = 2
    mode: Literal["nearest", "up"] = "nearest"

    @field_validator("digits", mode="before")
    @classmethod
    def _as_typed(cls, digits: Any) -> Any:
        if isinstance(digits, bool):
            return None  # True would pass for 1
        return int(digits) if digits in ("1", "2") else digits


class Document(Strict):
    title: Text | None = None
    model: str | tuple[str, ...]
    unit: UnitText | None = None
    inputs: dict[Text, Input]
    correlations: Annotated[list[Pair], Field(max_length=limits.CORRELATIONS, fail_fast=True)] | None = None
    coverage: Coverage = Coverage()
    rounding: Rounding = Rounding()
    cmc: NonNegative | None = None
    monte_carlo: MonteCarlo | None = None

    @property
    def coverage_probability(self) -> float | None:
        """The probability that U is to cover, or None for a fixed k."""
        if self.coverage.probability is None and self.coverage.method:
            return (self.monte_carlo and self.monte_carlo.probability) or DEFAULT_PROBABILITY
        return self.coverage.probability

    @model_validator(mode="after")
    def _one_probability(self) -> Self:
        simulated = self.monte_carlo and self.monte_carlo.probability
        if simulated and self.coverage.method and simulated != self.coverage_probability:
            message = _("U comes from this run, so its probability must be that of the coverage.")
            raise Refusal(message).within("monte_carlo.probability", ("monte_carlo", "probability"))
        return self

    @field_validator("model", mode="plain")
    @classmethod
    def _equations(cls, model: Any) -> str | tuple[str, ...]:
        if isinstance(model, str):
            return model
        if isinstance(model, list | tuple) and all(isinstance(equation, str) for equation in model):
            return tuple(model)
        raise Refusal(_("It must be an equation, or a list of equations."))

    @field_validator("inputs", mode="before")
    @classmethod
    def _within_limits(cls, inputs: Any) -> Any:
        """Counted before anything is read, so that an oversized document is refused at once."""
        if not isinstance(inputs, dict):
            return inputs
        if len(inputs) > limits.INPUTS:
            raise _too_large()
        components = readings = 0
        for entry in inputs.values():
            if not isinstance(entry, dict):
                continue
            listed = _listed(entry.get("components"))
            components += len(listed)
            if "readings" in entry:
                readings += len(_listed(entry["readings"]))
            if components > limits.COMPONENTS:
                raise _too_large()
            for component in listed:
                if isinstance(component, dict) and "series" in component:
                    readings += sum(len(_listed(series)) or 1 for series in _listed(component["series"]))
            if readings > limits.READINGS:
                raise _too_large()
        return inputs


def _listed(found: Any) -> list[Any] | tuple[Any, ...]:
    return found if type(found) is list or isinstance(found, list | tuple) else ()


def _too_large() -> Refusal:
    return Refusal(
        _("A budget may have at most %(inputs)s inputs, %(components)s components and %(readings)s readings.")
        % {"inputs": limits.INPUTS, "components": limits.COMPONENTS, "readings": limits.READINGS}
    )
