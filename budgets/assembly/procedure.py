"""The shape of a procedure file. docs/procedures.md explains each key."""

from functools import cached_property
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Discriminator, Field, PrivateAttr, Tag, model_validator

from budgets.assembly.translations import NAMES, texts_at, translated
from budgets.assembly.vocabulary import folded, same_name, word
from budgets.engine.document import Component, Coverage, Rounding, UnitText
from budgets.engine.messages import _, language
from budgets.engine.schema import Number, Strict, parse

MOST_READINGS = 5000
Key = Annotated[str, Field(pattern=r"^[a-z0-9][a-z0-9_-]*$", max_length=50)]
Name = Annotated[str, Field(min_length=1, max_length=50)]
Label = Annotated[str, Field(min_length=1, max_length=200)]
Language = Literal["en", "zh-hans", "ru"]
Translation = Annotated[str, Field(pattern=r"^[^\x00]*[^\s\x00][^\x00]*$")]
Texts = Annotated[list[str], BeforeValidator(lambda given: [given] if isinstance(given, str) else given)]


class Limits(Strict):
    min: Number | None = None
    max: Number | None = None


class Bound(Limits):
    """What a quantity can be at all. `min` and `max` are themselves allowed; `above` and `below` are not."""

    above: Number | None = None
    below: Number | None = None
    unit: UnitText | None = None


class Room(Strict):
    temperature: Limits = Limits()  # °C
    humidity: Limits = Limits()  # %RH


class Role(Strict):
    label: Label


class Points(Strict):
    label: Label
    unit: UnitText = ""
    values: list[Number] = Field(min_length=1, max_length=500)
    percent_of_range: bool = False
    order: Literal["any", "one_direction"] = "any"


class Column(Strict):
    label: Label
    unit: UnitText = ""
    readings: int = Field(1, ge=1, le=MOST_READINGS)
    optional: bool = False
    once: bool = False


SHARED_KEYS = {"name", "source", "larger_of", "dof", "reliability", "times"}
KEYS_OF_SOURCE = {
    "instrument": set(),
    "certificate": {
        "role",
        "quantity",
        "part",
        "resolution",
        "at",
        "margin",
        "correct",
        "interpolate",
        "together",
        "uses",
    },
    "history": {"role", "quantity"},
    "readings": {"columns", "averaged", "method", "pool_points", "borrow"},
    "rows": {"averaged", "method", "unless"},
}


class Derived(Strict):
    """A component whose size is looked up or worked out, where a plain one states it."""

    name: Label
    source: Literal["instrument", "certificate", "history", "readings", "rows"] = Field(alias="from")
    larger_of: str | None = None
    dof: Number | None = Field(None, gt=0)
    reliability: Number | None = Field(None, gt=0, le=1)
    times: int | None = Field(None, ge=1)

    role: str = ""
    quantity: str = ""
    part: str = ""
    resolution: bool = False
    at: str = ""
    margin: Number = Field(0, ge=0)
    correct: bool = False
    interpolate: bool = True
    together: bool = False
    uses: Literal["shared", "independent"] | None = None

    columns: Texts = []
    averaged: int | None = Field(None, ge=1)
    method: Literal["range"] | None = None
    pool_points: bool = False
    borrow: bool = False
    unless: str = ""

    @model_validator(mode="after")
    def _keys_suit_the_source(self) -> Self:
        for key in sorted(self.model_fields_set - SHARED_KEYS - KEYS_OF_SOURCE[self.source]):
            raise ValueError(
                _("'%(key)s' does not go with 'from: %(source)s'") % {"key": key, "source": self.source}
            )
        return self


def _stated_or_derived(given: Any) -> str:
    return (
        "derived" if isinstance(given, Derived) or (isinstance(given, dict) and "from" in given) else "stated"
    )


AnyComponent = Annotated[
    Annotated[Component, Tag("stated")] | Annotated[Derived, Tag("derived")],
    Discriminator(_stated_or_derived),
]


class Input(Strict):
    label: str = ""
    unit: UnitText = ""
    value: Number | None = None
    column: str = ""
    total: bool = False
    nominal: bool = False
    coefficient: str = ""
    item: str = ""
    components: list[AnyComponent] = []

    @property
    def derived(self) -> list[Derived]:
        return [component for component in self.components if isinstance(component, Derived)]


class Figure(Strict):
    """A number to print: a formula, and if there are many values of it, a statistic of them."""

    label: Label
    formula: str
    unit: UnitText | None = None
    statistic: Literal["mean", "min", "max", "s", "s_by_range", "each", "u"] | None = None
    decimals: int | None = Field(None, ge=0, le=15)
    digits: int | None = Field(None, ge=1, le=15)
    round_up: bool = False

    @property
    def has_rounding(self) -> bool:
        return self.decimals is not None or self.digits is not None


class Calibrates(Strict):
    """Says that the result is the instrument's error, or correction, at what it indicated."""

    quantity: Annotated[str, Field(min_length=1, max_length=100)]
    indication: Name
    result: Literal["error", "correction"] = "error"
    as_limit: bool = False


class Hint(Figure):
    """A figure shown beside each row's cell of a column, before it is filled."""

    column: Name


class Coefficients(Strict):
    """Which of the instrument's sets the item uses. A form of the equation may fix some constants."""

    channel: Key
    forms: dict[Key, dict[Name, Number]] = {}


class ExtraRow(Strict):
    """A row of the fit that is no point, and so has no standard and no budget."""

    label: Label
    data: dict[str, Number | Name]  # a number, or a column that is entered once


class Fit(Strict):
    curve: Literal["polynomial", "seabird_conductivity"]
    degree: int | None = Field(None, ge=0, le=20)
    equation: dict[str, Texts] = {}  # as it is printed, for each form
    data: dict[str, Figure]  # by the fit document's key
    constants: list[Name] = []  # inputs whose values go into the fit document under their names in lower case
    coefficients: list[Name] = Field(min_length=1)  # the inputs that the fit renews, in the curve's order
    extra_rows: list[ExtraRow] = []


class Item(Strict):
    key: Key
    title: Label
    calibrates: Calibrates | None = None
    points: Points
    columns: dict[Name, Column] = Field(min_length=1)
    row_by_row: bool = False
    model: Texts = Field(min_length=1)
    unit: UnitText = ""
    inputs: dict[Name, Input]
    bounds: dict[Name, Bound] = {}
    coverage: Coverage | None = None
    rounding: Rounding | None = None
    cmc: Number | None = Field(None, gt=0)
    required_U: Number | None = Field(None, gt=0)
    hint: Hint | None = None
    coefficients: Coefficients | None = None
    fit: Fit | None = None
    report: list[Figure] = Field(min_length=1)
    summary: list[Figure] = []
    note: str = ""
    _range_names: tuple[str, ...] = PrivateAttr(())

    @property
    def range_names(self) -> tuple[str, ...]:
        """What the instrument's range for this item may be called, the key first. No language changes it."""
        return self._range_names

    @property
    def result(self) -> str:
        return self.model[-1].partition("=")[0].strip()

    def unit_of(self, name: str) -> str:
        """An input's unit: its column's, or the points' for a nominal value, or else its own."""
        source = self.inputs[name]
        if source.column:
            return self.columns[source.column].unit
        return self.points.unit if source.nominal else source.unit


class ProcedureFile(Strict):
    key: Key
    title: Label
    description: str = ""
    instrument_kind: str = Field("", max_length=100)
    on_site: bool = False
    room: Room = Room()
    instructions: list[str] = []
    roles: dict[Key, Role] = {}
    items: list[Item] = Field(min_length=1, max_length=20)
    translations: dict[Language, dict[str, Translation]] = {}  # from a text as it is written

    def model_post_init(self, _context: Any) -> None:
        for item in self.items:
            name = item.calibrates.quantity if item.calibrates else item.title
            item._range_names = (item.key, name, *self.translations_of(name).values())

    def translations_of(self, text: str) -> dict[str, str]:
        return {code: texts[text] for code, texts in self.translations.items() if text in texts}

    def data(self) -> dict[str, Any]:
        return self.model_dump(mode="json", by_alias=True, exclude_unset=True)

    def in_language(self, code: str) -> "ProcedureFile":
        """Only its texts differ: see `translations.TEXTS`."""
        texts = next((texts for known, texts in self.translations.items() if known == code), None)
        if not texts:
            return self
        file = parse(ProcedureFile, translated(self.data(), texts))
        for item, written in zip(file.items, self.items, strict=True):
            item._range_names = written.range_names
        return file

    @cached_property
    def _names(self) -> dict[str, str]:
        names = texts_at(self.data(), NAMES)
        own = {folded(name) for name in names}
        forms = {folded(form): name for name in names for form in self.translations_of(name).values()}
        return {form: name for form, name in forms.items() if form not in own}

    def as_written(self, name: str) -> str:
        """A quantity, part or kind that a record has in another language, as this file calls it."""
        return self._names.get(folded(name), name)

    def is_for(self, kind: str) -> bool:
        return same_name(self.as_written(kind), self.instrument_kind)

    def word(self, name: str) -> str:
        """One of this file's quantities, parts or kinds in the active language."""
        return self.translations_of(name).get(language()) or word(name)

    def item(self, key: str) -> Item:
        return next(item for item in self.items if item.key == key)

    def derived(self) -> list[Derived]:
        return [
            derived for item in self.items for source in item.inputs.values() for derived in source.derived
        ]

    def needs_of(self, role: str) -> list[tuple[str, str]]:
        """The quantities, each with a unit, that a standard in this role must be certified for."""
        return [
            (derived.quantity, item.unit_of(name))
            for item in self.items
            for name, source in item.inputs.items()
            for derived in source.derived
            if derived.role == role
        ]
