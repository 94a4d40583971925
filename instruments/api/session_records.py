"""A session as the API shows it."""

from typing import Any, Literal

from pydantic import BaseModel, Field
from rest_framework import serializers

from instruments.api.results import PointResult, Stage, point_results
from instruments.conformity import rule_of
from instruments.models import Instrument, ReadingImport, Session, SessionNote, Standard
from instruments.sessions import services as sessions
from instruments.sessions.findings import Finding, Level
from instruments.sessions.worksheet import worksheet
from instruments.snapshot.schema import Figure, FitCopy, Outcome, RuleCopy
from labcal.core.api.fields import Related, Shaped, StrictKeys


class SessionPoint(PointResult):
    budget_id: int | None
    lacks: list[str] = Field(description="What the point still needs for a result.")


class SummaryFigure(Figure):
    item: str


class ItemFit(FitCopy):
    item: str


class ItemOutcome(BaseModel):
    item: str
    stage: Stage
    outcome: Outcome


class SessionCheck(BaseModel):
    level: Literal["blocks", "reason", "informs"]
    text: str
    key: str = Field(description="Names a deviation's reason when the session is submitted.")
    point: int | None
    needs_acknowledgement: bool = Field(
        description="The reviewer must tick it to approve. It holds up no submission."
    )


class ItemLimits(BaseModel):
    instrument: bool = Field(default=False, description="Use the instrument's own error limit.")
    lower: str = ""
    lower_percent: str = ""
    upper: str = ""
    upper_percent: str = ""


class ConformityStatement(BaseModel):
    rule: Literal["simple", "guard_band", "ilac_g8"] | None = None
    factor: str | None = Field(default=None, description="The guard band, in multiples of U.")
    items: dict[str, ItemLimits] = {}


def as_check(finding: Finding) -> dict[str, object]:
    point = finding.point.pk if finding.point else None
    return {
        # To a program it only informs, since approval is not in the API.
        "level": Level.INFORMS if finding.needs_acknowledgement else finding.level,
        "text": finding.text,
        "key": finding.key,
        "point": point,
        "needs_acknowledgement": finding.needs_acknowledgement,
    }


class NoteSerializer(serializers.ModelSerializer[SessionNote]):
    class Meta:
        model = SessionNote
        fields = ["id", "text", "photograph", "by", "at"]


class ImportSerializer(serializers.ModelSerializer[ReadingImport]):
    count = serializers.IntegerField(source="choices.count")

    class Meta:
        model = ReadingImport
        fields = ["id", "file", "count", "by", "at", "undone_at"]


class SessionSummarySerializer(StrictKeys, serializers.ModelSerializer[Session]):
    class Meta:
        model = Session
        fields = ["id", "state", "instrument", "procedure", "operator", "visit", *sessions.DETAILS]
        read_only_fields = ["state", "operator", "visit"]
        extra_kwargs = {"performed_on": {"required": False}}


class Roles(serializers.DictField):
    def get_attribute(self, session: Session) -> dict[str, Instrument]:
        return {use.role: use.standard for use in session.roles.select_related("standard")}


class Worked(Shaped):
    """A part of the worksheet, which is worked out once for all of them."""

    def __init__(self, shape: Any, **options: Any) -> None:
        super().__init__(shape, read_only=True, **options)

    def get_attribute(self, session: Any) -> Any:
        return self.context["worked"][self.field_name]


def _worked(session: Session) -> dict[str, object]:
    """The value of each `Worked` field, by its name."""
    sheet = worksheet(session)
    rule = sheet.frozen.decision_rule if sheet.frozen else rule_of(session)
    budgets = dict(session.points.values_list("pk", "budget"))
    return {
        "points": [
            {**point, "budget_id": budgets.get(point["id"]), "lacks": sheet.lacks.get(point["id"], [])}
            for point in point_results(sheet.tables)
        ],
        "summary": [
            {"item": table.item, **dict(figure)} for table in sheet.tables for figure in table.summary
        ],
        "fits": [{"item": table.item, **table.fit.model_dump()} for table in sheet.tables if table.fit],
        "decision_rule": rule.model_dump() if rule else None,
        "outcomes": [
            {"item": table.item, "stage": table.stage, "outcome": table.conformity}
            for table in sheet.tables
            if table.conformity
        ],
        "checks": [as_check(finding) for finding in sheet.findings],
        "submission": session.submissions.values_list("pk", flat=True).last(),
        "amends": session.amends.certificate.pk if session.amends else None,
        "certificate": session.certificates.values_list("pk", flat=True).last(),
    }


class SessionSerializer(SessionSummarySerializer):
    standards = Roles(
        child=Related(queryset=Standard.every.all(), allow_null=True),
        required=False,
        help_text="By role. A role that is not named stays as it is, and null empties it.",
    )
    conformity = Shaped(
        ConformityStatement,
        required=False,
        help_text="The decision rule and each item's limits, replaced whole; {} for none.",
    )
    points = Worked(list[SessionPoint])
    summary = Worked(list[SummaryFigure])
    fits = Worked(list[ItemFit])
    decision_rule = Worked(RuleCopy | None)
    outcomes = Worked(list[ItemOutcome])
    checks = Worked(list[SessionCheck])
    reasons = Shaped(dict[str, str], read_only=True, help_text="For deviations, by their checks' keys.")
    submission = Worked(int | None, help_text="The id of the latest.")
    amends = Worked(int | None, help_text="The certificate that this session corrects.")
    amendment_reason = serializers.CharField(
        required=False, allow_blank=True, help_text="An amendment's can be changed until it is submitted."
    )
    certificate = Worked(int | None)
    notes = NoteSerializer(many=True, read_only=True)
    imports = ImportSerializer(many=True, read_only=True)
    always_answered = ("amendment_reason",)

    class Meta(SessionSummarySerializer.Meta):
        fields = [
            *SessionSummarySerializer.Meta.fields,
            *["standards", "conformity", "points", "summary", "fits", "decision_rule", "outcomes", "checks"],
            *["reasons", "submission", "amends", "amendment_reason", "certificate", "notes", "imports"],
        ]

    def to_representation(self, session: Session) -> dict[str, Any]:
        self.context["worked"] = _worked(session)
        return dict(super().to_representation(session))
