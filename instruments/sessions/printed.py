"""All that a frozen copy prints, as a flat list that can be compared with another's."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from budgets.engine.messages import figure, figures
from budgets.engine.rounding import significant
from instruments.conformity.words import outcome_words
from instruments.sessions.languages import printed_language
from instruments.snapshot.schema import Figure, FitCopy, PointCopy, Snapshot, TableCopy
from instruments.snapshot.translations import is_figure

FACT, READING, FIGURE, OF_TABLE = range(4)


class Entry(NamedTuple):
    kind: int
    place: str  # a point; empty for what belongs to none
    label: str
    text: str
    decisive: bool = False  # an approval must not be given on a copy in which this is out of date
    private: bool = False  # it is the customer's own, and is shown to no other
    unseen: str = ""  # compared with the text, but not fit to show: an id, a hash, a whole budget


def _joined(*parts: str) -> str:
    return ", ".join(filter(None, parts))


def _parties(copy: Snapshot) -> Iterator[Entry]:
    lab, customer, receipt = copy.lab, copy.customer, copy.receipt
    yield Entry(FACT, "", _("Laboratory"), _joined(lab.name, lab.address, lab.accreditation))
    yield Entry(FACT, "", _("Logo"), "", unseen=lab.logo_sha256)
    yield Entry(FACT, "", _("Paper size"), _joined(lab.paper, _("specimen") * lab.specimen))
    yield Entry(FACT, "", _("Customer"), customer.name, decisive=True, unseen=str(customer.id))
    own = [
        (_("Customer's address"), customer.address),
        (_("Contact"), customer.contact),
        (_("Order number"), receipt.order_number if receipt else ""),
        (_("Date of receipt"), receipt.received_on.isoformat() if receipt else ""),
        (_("Condition on receipt"), receipt.condition if receipt else ""),
        (_("Next calibration"), copy.due_on.isoformat() if copy.due_on else ""),
        (_("Place"), copy.site),
        (_("Remarks"), copy.remarks),
    ]
    yield from (Entry(FACT, "", *pair, private=True) for pair in own)


def _facts(copy: Snapshot) -> Iterator[Entry]:
    instrument, method = copy.instrument, copy.method
    yield from _parties(copy)
    identity = repr((instrument.maker, instrument.model))  # the name runs them together
    yield Entry(FACT, "", _("Instrument"), instrument.name, decisive=True, unseen=identity)
    yield Entry(FACT, "", _("Serial number"), instrument.serial, decisive=True)
    title = _("%(title)s, version %(version)d") % {"title": method.title, "version": method.version}
    yield Entry(FACT, "", _("Method"), title, unseen=method.description)
    plain = [
        (_("Range"), "; ".join(instrument.ranges)),
        (_("Date of calibration"), copy.performed_on.isoformat()),
        (_("Room temperature, °C"), figures(copy.room.temperature)),
        (_("Room humidity, %RH"), figures(copy.room.humidity)),
        (_("Decision rule"), copy.decision_rule.text if copy.decision_rule else ""),
        (_("Deviations"), " ".join(f"{each.text} ({each.reason})" for each in copy.deviations)),
        (_("Measured by"), _joined(*copy.measured_by)),
        (_("Budgets annexed"), _("yes") if copy.annex else _("no")),
        (_("Language"), printed_language(copy)),
    ]
    yield from (Entry(FACT, "", *pair) for pair in plain)
    for each in copy.standards:
        yield Entry(FACT, "", f"{_('Standard')}, {each.role}", _joined(each.name, each.serial))
        until = _("valid until %(day)s") % {"day": each.valid_until.isoformat()}
        certificate = _joined(each.certificate_number, each.issuer, until)
        label = _("Standard's certificate, %(role)s") % {"role": each.role}
        yield Entry(FACT, "", label, certificate, decisive=True, unseen=str(each.certificate_id))


def _budget(point: PointCopy) -> str:
    """To the four digits that the annex prints, since the last ones vary between processors."""
    if not point.result:
        return ""
    numbers: list[float | None] = []
    for line in point.result["components"]:
        numbers += line["stated"], line["divisor"], line["u"], line["sensitivity"]
        numbers += line["contribution"], line["dof"]
    numbers += [point.result["u_c"], point.result["dof_eff"]]
    return " ".join("-" if number is None else significant(number, 4) for number in numbers)


def _figures(table: TableCopy, point: PointCopy) -> Iterator[tuple[str, str]]:
    for heading, text in zip(table.headings, point.cells, strict=False):
        yield heading.label, f"{figure(text)} {heading.unit}"
    yield _("Measured and not reported") if point.unreported else _("Skipped"), point.skipped_because
    if judged := point.conformity:
        yield _("Limits"), figure(f"{judged.lower or '…'}; {judged.upper or '…'}")
        yield _("Conformity"), outcome_words(judged.outcome)
        yield _("Probability of conformity"), f"{figure(judged.probability)} %"
        yield _("Ratio of limit to U"), figure(judged.ratio)


def _stated(shown: Figure) -> tuple[str, str]:
    return shown.label, f"{figure(shown.text) if is_figure(shown.text) else shown.text} {shown.unit}"


def _of_fit(fit: FitCopy) -> Iterator[tuple[str, str]]:
    yield from map(_stated, fit.figures)
    yield from ((name, figure(text)) for name, text in fit.coefficients.items())
    left_out = [f"{row.label} ({row.left_out_because})" for row in fit.rows if row.left_out_because]
    yield _("Left out of the fit"), "; ".join(left_out)


def _of_table(table: TableCopy, with_budgets: bool) -> Iterator[Entry]:
    title = _("%(item)s, as left") % {"item": table.title} if table.stage == "as_left" else table.title
    left_out = f" ({_('left out')})"
    # Of two points with one nominal value, the later counts.
    for point in {point.nominal: point for point in table.points}.values():
        place = f"{title}, {table.setpoint(point).as_read().label}"
        for each in point.readings:
            text = figure(each.text) + left_out * bool(each.left_out_because)
            yield Entry(READING, place, f"{each.column} [{each.row}]", text)
        yield from (Entry(FIGURE, place, *pair, decisive=True) for pair in _figures(table, point))
        if with_budgets:
            yield Entry(FIGURE, place, _("Budget in the annex"), "", decisive=True, unseen=_budget(point))
    stated = [*map(_stated, table.summary), *(_of_fit(table.fit) if table.fit else ())]
    stated.append((_("Outcome"), outcome_words(table.conformity) if table.conformity else ""))
    yield from (Entry(OF_TABLE, "", f"{title}, {label}", text, decisive=True) for label, text in stated)
    notes = " ".join([table.note, table.fit.note if table.fit else ""])
    yield Entry(OF_TABLE, "", f"{title}, {_('Note')}", notes)
    model = repr((table.model, table.symbols, table.setting, table.fit and table.fit.equation))
    yield Entry(OF_TABLE, "", f"{title}, {_('Measurement model')}", "", unseen=model)
    if table.fit:
        cells = repr([row.cells for row in table.fit.rows])
        yield Entry(OF_TABLE, "", f"{title}, {_('Table of the fit')}", "", decisive=True, unseen=cells)


def entries(copy: Snapshot, *, with_budgets: bool = False) -> list[Entry]:
    """Labelled in the active language. The readings are not printed, but explain the figures that are."""
    return [*_facts(copy), *(entry for table in copy.tables for entry in _of_table(table, with_budgets))]
