"""Recomputed results as the page and the export show them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal

from django.db.models import F, QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from budgets.engine import rounding
from certificates.impact.recalculation import Shifted, Study
from certificates.impact.verdicts import limits_of, rule_in_short, verdict_on
from instruments.conformity.words import outcome_words
from instruments.models import Customer, Submission

OWN = "own"  # stands for the customer of the lab's own equipment


@dataclass(frozen=True)
class Row:
    submission: int
    customer_key: str
    customer: str
    record: str
    url: str
    instrument: str
    performed_on: str
    point: str
    unit: str
    old: str
    new: str
    shift: str
    U: str
    ratio: str  # |shift| / U
    lower: str
    upper: str
    limit: str  # where the two are ± one figure
    judged_by: str
    old_outcome: str  # both are empty without a statement of conformity
    new_outcome: str
    changed: bool
    state: str
    verdict: str
    note: str
    severity: tuple[int, float]  # the greater, the sooner it is listed

    @property
    def overturns(self) -> bool:
        """Whether a printed verdict changes."""
        return self.changed and bool(self.old_outcome)

    @property
    def old_words(self) -> str:
        return self.old_outcome and outcome_words(self.old_outcome)

    @property
    def new_words(self) -> str:
        return self.new_outcome and outcome_words(self.new_outcome)


def _figures(shifted: Shifted) -> tuple[str, str, float | None]:
    """The new result and the shift as they are shown, and |shift| / U."""
    point, shift = shifted.point, shifted.shift
    assert point.result
    if shift is None:
        return "", "", None
    old, U = point.result["reported"]["value"], point.result["reported"]["U"]
    value = point.result["value"] + shift
    if not float(U):
        return rounding.significant(value, 10) if shift else old, rounding.significant(shift, 10), None
    # The decimals of U, unless it was rounded to tens or more, which its text does not show.
    rule = point.budget.get("rounding", {}) if point.budget else {}
    places = -int(Decimal(U).as_tuple().exponent) or min(
        rounding.report(0, float(U), rule.get("digits", 2)).places, 0
    )
    new = rounding.to_places(value, places) if shift else old
    return new, rounding.to_places(shift, places), abs(shift) / float(U)


def _row(submission: Submission, about: dict[str, str], shifted: Shifted) -> Row:
    table, point, rule = shifted.table, shifted.point, submission.snapshot.decision_rule
    assert point.result
    old, (new, shift, ratio) = point.result["reported"]["value"], _figures(shifted)
    stage = {"as_found": _("as found"), "as_left": _("as left")}[table.stage] if table.stage else ""
    lower, upper = limits_of(point)
    judged_by = _("The instrument's error limit") if upper else ""
    verdict = verdict_on(submission, shifted, old, new)
    return Row(
        **about,
        submission=submission.pk,
        point=", ".join(filter(None, [table.title, stage, table.setpoint(point).label])),
        unit=point.result["unit"],
        old=old,
        new=new,
        shift=shift,
        U=point.result["reported"]["U"],
        ratio="" if ratio is None else rounding.to_places(ratio, 2),
        lower=lower,
        upper=upper,
        limit=upper if lower and upper and Decimal(lower) == -Decimal(upper) else "",
        judged_by=rule_in_short(rule) if rule and point.conformity else judged_by,
        old_outcome=point.conformity.outcome if point.conformity else "",
        new_outcome=verdict.outcome,
        changed=verdict.is_changed,
        state=verdict.state,
        verdict=verdict.words,
        note=shifted.note,
        severity=(verdict.rank, ratio or 0.0),
    )


def rows(study: Study, submissions: QuerySet[Submission], customer: str = "") -> Iterator[Row]:
    found = submissions.select_related("session").annotate(
        certificate_pk=F("certificate__pk"), number=F("certificate__number"), ended=F("certificate__ending")
    )
    merged = dict(Customer.every.filter(merged_into__isnull=False).values_list("pk", "merged_into"))
    for submission in found.iterator(100):
        copy = submission.snapshot
        key = str(merged.get(copy.customer.id or 0) or copy.customer.id or OWN)
        if customer not in ("", key):
            continue
        if submission.certificate_pk:
            record, url = submission.number, reverse("certificate", args=[submission.certificate_pk])
            if submission.ended:
                record = _("%(number)s, replaced or withdrawn") % {"number": record}
        else:
            record = _("Session %(number)s, submitted") % {"number": submission.session_id}
            url = reverse("session", args=[submission.session_id])
        about = {
            "customer_key": key,
            "customer": copy.customer.name,
            "record": record,
            "url": url,
            "instrument": _("%(name)s, no. %(serial)s")
            % {"name": copy.instrument.name, "serial": copy.instrument.serial},
            "performed_on": copy.performed_on.isoformat(),
        }
        for shifted in study.results(submission.pk, copy):
            yield _row(submission, about, shifted)


def export_columns() -> dict[str, str]:
    return {
        "customer": _("Customer"),
        "record": _("Certificate"),
        "instrument": _("Instrument"),
        "performed_on": _("Calibrated"),
        "point": _("Point"),
        "unit": _("Unit"),
        "old": _("Old"),
        "new": _("New"),
        "shift": _("Shift"),
        "U": "U",
        "ratio": _("|Shift| / U"),
        "limit": _("Error limit, ±"),
        "verdict": _("Verdict"),
        "note": _("Note"),
        "lower": _("Lower limit"),
        "upper": _("Upper limit"),
        "judged_by": _("Judged by"),
        "old_words": _("Printed verdict"),
        "new_words": _("New verdict"),
    }


def by_customer(found: Iterable[Row]) -> list[Row]:
    """Printed verdicts that change come before the rest, and each customer's other changes lead its rows."""
    return sorted(
        found, key=lambda row: (not row.overturns, row.customer.casefold(), row.customer_key, not row.changed)
    )
