"""The document in `Session.conformity`, and its checks. docs/conformity.md explains each key."""

from collections.abc import Collection, Mapping
from decimal import Decimal
from typing import Any, Literal, Protocol, TypedDict

from django.core.exceptions import ValidationError

from budgets.assembly.figures import known_units
from budgets.assembly.procedure import Item, ProcedureFile
from budgets.engine import Refusal
from budgets.engine.conformity import RULES
from budgets.engine.decimals import parse_decimal
from budgets.engine.messages import _
from budgets.engine.units import convertible

Side = Literal["lower", "upper"]
Limit = Literal["lower", "lower_percent", "upper", "upper_percent"]

LIMITS: tuple[Limit, ...] = ("lower", "lower_percent", "upper", "upper_percent")
PERCENT_KEY: dict[Side, Limit] = {"lower": "lower_percent", "upper": "upper_percent"}
LARGEST_FACTOR = 10


class ItemLimits(TypedDict, total=False):
    """The instrument's own error limit, or tolerance limits as signed decimal text."""

    instrument: bool
    lower: str  # in the result's unit
    lower_percent: str  # of the indication, and added to `lower`
    upper: str
    upper_percent: str


class ConformityStatement(TypedDict, total=False):
    """Empty if no statement is asked for. Otherwise it has a rule and at least one item."""

    rule: Literal["simple", "guard_band", "ilac_g8"]
    factor: str  # the guard band, in multiples of U; simple acceptance has none
    items: dict[str, ItemLimits]  # by the item's key


class HasStatement(Protocol):
    """A session, as far as conformity needs it."""

    @property
    def conformity(self) -> ConformityStatement: ...


def has_indication(item: Item) -> bool:
    """Whether the result is an error or correction, at an indication of the same kind of quantity."""
    return bool(item.calibrates and convertible(known_units(item)[item.calibrates.indication], item.unit))


def _mapping(given: Any, keys: Collection[str], path: str) -> Mapping[str, Any]:
    expected = _("Expected an object with some of these keys: %(keys)s.") % {"keys": ", ".join(keys)}
    if not isinstance(given, Mapping) or any(key not in keys for key in given):
        raise ValidationError({path: expected})
    return {key: value for key, value in given.items() if value not in (None, "")}


def _number(given: Any, path: str) -> str:
    try:
        return parse_decimal(str(given))
    except Refusal as refusal:
        raise ValidationError({path: str(refusal)}) from None


def _check_stated(item: Item, limits: ItemLimits, path: str) -> None:
    sides = []
    for side, relative in PERCENT_KEY.items():
        absolute, percent = Decimal(limits.get(side, 0)), Decimal(limits.get(relative, 0))
        if relative in limits and not has_indication(item):
            raise ValidationError({f"{path}.{relative}": _("This item has no indication to take a part of.")})
        if absolute * percent < 0:
            fault = _("The two parts of a limit are added, so give both the same sign.")
            raise ValidationError({f"{path}.{relative}": fault})
        if side in limits or relative in limits:
            sides.append((absolute, percent))
    if len(sides) == 2 and all(lower >= upper for lower, upper in zip(*sides, strict=True)):
        fault = _("The lower limit must lie below the upper one. Limits have signs: ±0.2 is −0.2 and 0.2.")
        raise ValidationError({f"{path}.{'lower' if 'lower' in limits else 'lower_percent'}": fault})


def _limits(item: Item, given: Any) -> ItemLimits:
    path = f"conformity.items.{item.key}"
    given = _mapping(given, ("instrument", *LIMITS), path)
    limits: ItemLimits = {}
    for name in LIMITS:
        if name in given:
            limits[name] = _number(given[name], f"{path}.{name}")
    own = given.get("instrument", False)
    if own is False:
        _check_stated(item, limits, path)
        return limits
    if own is not True:
        fault = _("Give true or false.")
    elif limits:
        fault = _("Use the instrument's own error limit or state limits, but not both.")
    elif not item.calibrates:
        fault = _("This item's result is not the instrument's error. State its limits.")
    else:
        return {"instrument": True}
    raise ValidationError({f"{path}.instrument": fault})


def _factor(rule: str, given: object) -> ConformityStatement:
    if rule == "simple":
        if given is not None:
            raise ValidationError({"conformity.factor": _("Simple acceptance has no guard band.")})
        return {}
    factor = _number(1 if given is None else given, "conformity.factor")
    if not 0 < Decimal(factor) <= LARGEST_FACTOR:
        fault = _("The guard band must be more than 0 and at most %(most)s times U.")
        raise ValidationError({"conformity.factor": fault % {"most": LARGEST_FACTOR}})
    return {"factor": factor}


def checked(file: ProcedureFile, given: Any) -> ConformityStatement:
    """The statement as it is stored, with numbers as decimal text; empty if none is asked for."""
    given = _mapping(given, ("rule", "factor", "items"), "conformity")
    if not given:
        return {}
    if given.get("rule") not in RULES:
        fault = _("Choose a decision rule: %(rules)s.") % {"rules": ", ".join(RULES)}
        raise ValidationError({"conformity.rule": fault})
    factor = _factor(given["rule"], given.get("factor"))
    named = _mapping(given.get("items", {}), [item.key for item in file.items], "conformity.items")
    items = {item.key: limits for item in file.items if (limits := _limits(item, named.get(item.key, {})))}
    if not items:
        raise ValidationError({"conformity.items": _("Name the limits of at least one item.")})
    return {"rule": given["rule"], **factor, "items": items}


def _meaning(item: Item) -> tuple[str, str | None, bool]:
    return item.unit, item.calibrates.result if item.calibrates else None, has_indication(item)


def carried_over(
    statement: ConformityStatement, old: ProcedureFile, new: ProcedureFile
) -> ConformityStatement:
    """For another version of the procedure. Limits do not follow a result to another unit or sign."""
    meanings = {item.key: _meaning(item) for item in new.items}
    items = {
        key: limits
        for key, limits in statement.get("items", {}).items()
        if meanings.get(key) == _meaning(old.item(key))
    }
    return {**statement, "items": items} if items else {}
