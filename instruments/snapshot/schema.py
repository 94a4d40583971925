"""The shape of a frozen session: all that a reviewer sees and a certificate prints.

Figures are text, already rounded, so that no later software can print them differently.
"""

from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING, Any, Literal, Self

from pydantic import BaseModel, ConfigDict

from budgets.assembly.vocabulary import word
from budgets.engine import messages
from instruments.snapshot.setpoints import Setpoint as Setpoint
from instruments.snapshot.translations import Wording, reworded

if TYPE_CHECKING:
    from budgets.engine.results import BudgetResult, FitResult
    from budgets.engine.specs import BudgetDocument, FitDocument
else:
    # pydantic would drop a TypedDict's unknown keys and write 2 as 2.0, which would change an issued copy.
    BudgetDocument = BudgetResult = FitDocument = FitResult = dict[str, Any]


def capitalised(kind: str) -> str:
    """A first word with capitals of its own, such as pH or mV, is a symbol and stays as it is."""
    first = kind.partition(" ")[0].partition("-")[0]
    return kind[0].upper() + kind[1:] if first.islower() else kind


def _name(kind: str, maker: str, model: str) -> str:
    return " ".join(filter(None, [capitalised(kind), maker, model]))


def instrument_name(kind: str, maker: str, model: str) -> str:
    """A kind that a shipped procedure names is given in the active language."""
    return _name(word(kind), maker, model)


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class LabCopy(Frozen):
    name: str
    address: str = ""
    accreditation: str = ""
    paper: Literal["A4", "letter"] = "A4"
    specimen: bool = False
    logo_sha256: str = ""


class CustomerCopy(Frozen):
    id: int | None = None  # None for the lab's own equipment
    name: str
    address: str = ""
    contact: str = ""


class InstrumentCopy(Frozen):
    id: int
    kind: str
    maker: str = ""
    model: str = ""
    serial: str
    ranges: list[str] = []

    @property
    def name(self) -> str:
        return _name(self.kind, self.maker, self.model)


class ReceiptCopy(Frozen):
    received_on: date
    condition: str = ""
    order_number: str = ""  # the customer's


class MethodCopy(Frozen):
    id: int
    key: str
    version: int
    title: str
    description: str = ""


class RoomCopy(Frozen):
    """Each list holds the values at the start and at the end, as far as they were recorded."""

    temperature: list[str] = []  # °C
    humidity: list[str] = []  # %RH


class StandardCopy(Frozen):
    id: int
    role: str
    name: str
    serial: str
    certificate_id: int
    certificate_number: str
    issuer: str
    valid_until: date


class Heading(Frozen):
    name: str
    label: str
    unit: str = ""


class Figure(Heading):
    text: str


@dataclass(slots=True)  # several times quicker to make than a model, and a session may have thousands
class ReadingCopy:
    column: str
    row: int
    text: str
    left_out_because: str = ""


class UseCopy(Frozen):
    """An input of the point's budget that is a standard's reading, or the sum of `steps` of them."""

    input: str
    standard_id: int
    certificate_id: int
    quantity: str
    steps: int = 1
    corrected: bool = False


Outcome = Literal["pass", "conditional_pass", "conditional_fail", "fail"]


class RuleCopy(Frozen):
    rule: Literal["simple", "guard_band", "ilac_g8"]
    factor: str = ""  # the guard band, in multiples of U
    text: str


class ConformityCopy(Frozen):
    lower: str | None  # in the result's unit
    upper: str | None
    outcome: Outcome
    probability: str  # of conformity, in %
    ratio: str  # of the limit to U


class AmendmentCopy(Frozen):
    replaces: str  # the certificate's number
    reason: str
    changes: list[str]


class PointCopy(Frozen):
    id: int
    nominal: str
    skipped_because: str = ""
    unreported: bool = False  # it was skipped after it had been measured
    cells: list[str] = []  # one for each heading of its table; none if skipped
    readings: list[ReadingCopy] = []
    budget: BudgetDocument | None = None
    result: BudgetResult | None = None
    uses: list[UseCopy] = []
    from_items: dict[str, str] = {}  # the inputs that are an earlier item's result, with its key
    range: str = ""  # the instrument's range that was used
    indication: float | None = None  # in the unit of the table's `calibrates`
    error_limit: float | None = None  # the instrument's own, ± in the result's unit
    conformity: ConformityCopy | None = None

    @property
    def printed_U(self) -> str:
        """The expanded uncertainty as it is reported. It is empty if the point has no result."""
        return self.result["reported"]["U"] if self.result else ""

    @property
    def printed_k(self) -> str:
        return self.result["reported"]["k"] if self.result else ""


class CalibratesCopy(Frozen):
    quantity: str
    unit: str
    result: Literal["error", "correction"] = "error"
    as_limit: bool = False


class FitRowCopy(Frozen):
    point: int | None  # None for a row that is no point, such as the dry cell
    label: str
    cells: list[str]
    left_out_because: str = ""


class FitCopy(Frozen):
    channel: str
    form: str
    equation: list[str]
    coefficients: dict[str, str]
    starts_history: bool
    document: FitDocument
    result: FitResult
    headings: list[Heading]
    rows: list[FitRowCopy]
    figures: list[Figure]
    note: str
    curves: list[
        tuple[str, list[tuple[float, float]]]
    ]  # the results by these coefficients and by earlier ones


class TableCopy(Frozen):
    """The results of one item of the procedure, at one stage."""

    item: str
    title: str
    stage: Literal["", "as_found", "as_left"] = ""
    model: list[str]
    symbols: list[Figure] = []  # the model's inputs; only an exact constant has a figure
    setting: Heading  # heads the column of nominal values
    headings: list[Heading]  # the procedure's own figures, then U and k
    points: list[PointCopy]
    summary: list[Figure] = []
    note: str = ""
    calibrates: CalibratesCopy | None = None
    fit: FitCopy | None = None
    conformity: Outcome | None = None  # the worst of its points

    def column_of(self, name: Literal["U", "k"]) -> int:
        """The later of two namesakes counts, since a procedure may call a figure of its own U or k."""
        return max(index for index, heading in enumerate(self.headings) if heading.name == name)

    @property
    def report_headings(self) -> list[Heading]:
        """The headings of the procedure's own figures, without U and k. A point's cells begin with these."""
        added = self.column_of("U"), self.column_of("k")
        return [heading for index, heading in enumerate(self.headings) if index not in added]

    @property
    def result_unit(self) -> str:
        """The unit that heads the column of U."""
        return self.headings[self.column_of("U")].unit

    def unit_at(self, point: PointCopy) -> str:
        """The unit of the point's result, U and tolerance limits. All points of a table have the same."""
        return self.result_unit

    def setpoint(self, point: PointCopy) -> Setpoint:
        return Setpoint(point.nominal, self.setting.unit)


class Deviation(Frozen):
    text: str
    reason: str


class Snapshot(Frozen):
    engine_version: str
    lab: LabCopy
    customer: CustomerCopy
    instrument: InstrumentCopy
    method: MethodCopy
    receipt: ReceiptCopy | None = None  # None where the instrument was not received
    performed_on: date
    site: str = ""  # empty for work in the lab
    room: RoomCopy
    standards: list[StandardCopy]
    tables: list[TableCopy]
    deviations: list[Deviation] = []
    remarks: str = ""
    measured_by: list[str]
    decision_rule: RuleCopy | None = None
    due_on: date | None = None  # only as agreed with the customer
    annex: bool = False
    amendment: AmendmentCopy | None = None
    language: str = "en"  # of the certificate
    beside_english: bool = False
    wording: dict[str, Wording] = {}  # by language; the fields above are in English

    def in_language(self, code: str, decimal_mark: str = ".") -> Self:
        """With its texts as they were frozen in that language. Ask the stored copy, not what this returns.

        `decimal_mark` is for the figures inside LabCal's own sentences. Bare figures never change.
        """
        copy: Self = reworded(self, self.wording.get(code, {}), decimal_mark)
        return copy.model_copy(update={"wording": {}})

    def as_read(self) -> Self:
        """In the language that is active."""
        return self.in_language(messages.language(), messages.decimal_mark())
