"""A standard's certificates from its rows, one line to a row."""

from collections import defaultdict
from collections.abc import Sequence

from django.utils.translation import gettext as _

from instruments.equipment.spreadsheet_import import cells
from instruments.equipment.spreadsheet_import.headers import CERTIFICATE, LINE, folded, keys
from instruments.equipment.spreadsheet_import.report import Outcome, Report
from instruments.equipment.spreadsheet_import.sheet import Row
from instruments.equipment.spreadsheet_import.summaries import line_summary
from instruments.models import CertificateLine, Instrument, StandardCertificate
from instruments.row_validation import checked_rows, logged_rows
from instruments.standards.certificates import save_standard_certificate
from labcal.core import audit
from labcal.core.models import User


def _column(row: Row, field: str) -> str:
    """Where a line's field comes from. With no place of its own, a line covers the row's range."""
    if field in ("low", "high") and row.has_any(["line_low", "line_high"]):
        return f"line_{field}"
    return {"kind": "states", "deviation": "error" if row["error"] else "correction"}.get(field, field)


def _line(report: Report, row: Row) -> dict[str, str]:
    placed = [_column(row, field) for field in ("low", "high", "deviation")]
    unit = cells.unit_of(report, row, placed, row["unit"])
    own_unit = cells.unit_of(report, row, ["absolute"], row["figure_unit"])
    figures = ("low", "high", "deviation", "absolute", "percent", "k", "probability", "dof")
    units = {"percent": "%", "probability": "%", "k": "", "dof": ""}
    units |= dict.fromkeys(["absolute", "deviation"], own_unit or unit)
    return {
        "quantity": row["quantity"],
        "part": row["part"],
        "unit": unit,
        "figure_unit": "" if own_unit == unit else own_unit,
        "kind": cells.choice(report, row, "states", cells.STATEMENTS),
        **{
            field: cells.figure_in(report, row, _column(row, field), units.get(field, unit))
            for field in figures
        },
    }


def _sign(report: Report, rows: Sequence[Row]) -> str:
    signs = [(sign, row) for row in rows for sign in StandardCertificate.Sign.values if row[sign]]
    for sign, row in signs:
        if sign != signs[0][0]:
            report.fault(row, sign, _("One certificate gives corrections or errors, but not both."))
    return signs[0][0] if signs else ""


def _load_one(actor: User, report: Report, standard: Instrument | None, rows: Sequence[Row]) -> None:
    first, parts = rows[0], [row for row in rows if row.has_any(keys(LINE))]
    head = Row(first.line, report.merged(rows, keys(CERTIFICATE)))
    values = {
        **head.cells,
        **{key: cells.day(report, head, key) for key in ("valid_from", "valid_until")},
        "sign": _sign(report, parts),
    }
    lines = [_line(report, row) for row in parts]
    numbers = [row.line for row in rows]
    kept = standard.certificates.filter(void_reason="").order_by("-id") if standard else []
    found = next((each for each in kept if folded(each.number) == folded(head["number"])), None)
    # The write function stops at its first refusal; these two find every row's faults at once.
    checked = None
    with report.catching(first, parts, _column):
        checked = checked_rows(CertificateLine, "lines", lines)
    if found:
        remarks = report.differences(found, values)
        if checked and logged_rows(checked) != logged_rows(list(found.lines.all())):
            remarks.append(_("The file has other lines; LabCal keeps its own."))
        address = found.get_absolute_url()
        report.present.append(Outcome(first.line, _("Certificate"), str(found), remarks, address, numbers))
        return
    with report.catching(first):
        audit.assign(StandardCertificate(), values)
    if not lines:
        reason = _(
            "A certificate needs a line: give its uncertainty, or leave the certificate's columns out."
        )
        report.fault(first, "absolute", reason)
    if standard and checked and report.is_sound(rows):
        with report.catching(first, parts, _column):
            saved = save_standard_certificate(actor=actor, standard=standard, values=values, lines=lines)
            span = _("%(low)s to %(high)s") % {"low": saved.valid_from, "high": saved.valid_until}
            remarks = [f"{saved.issuer}, {span}", *(line_summary(line, saved.sign) for line in checked)]
            report.new.append(Outcome(first.line, _("Certificate"), str(saved), remarks, lines=numbers))


def load_certificates(actor: User, report: Report, standard: Instrument | None, rows: Sequence[Row]) -> None:
    """With no standard, because its own cells are faulty, the rows are only checked."""
    groups: dict[str, list[Row]] = defaultdict(list)
    number = ""
    for row in rows:
        if row.has_any(keys(CERTIFICATE, LINE)):
            number = folded(row["number"]) or number
            groups[number].append(row)
    for group in groups.values():
        _load_one(actor, report, standard, group)
