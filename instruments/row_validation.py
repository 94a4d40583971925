"""A record's table of rows is validated and replaced as a whole."""

from collections.abc import Sequence
from typing import TypeVar

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from instruments.models import CertificateLine, MeasuringRange
from labcal.core import audit

Row = TypeVar("Row", CertificateLine, MeasuringRange)
MOST_ROWS = 500


def checked_rows(model: type[Row], table: str, rows: Sequence[audit.Values]) -> list[Row]:
    """Unsaved rows. Faults are keyed `table.index.field`, so that each finds its way to its cell."""
    if len(rows) > MOST_ROWS:
        raise ValidationError(_("A table may have at most %(most)d rows.") % {"most": MOST_ROWS})
    built, faults = [], {}
    for index, values in enumerate(rows):
        row = model(**values)
        try:
            row.clean_fields(exclude=["instrument", "certificate"])
            row.check_figures()
        except ValidationError as fault:
            for field, messages in fault.message_dict.items():
                faults[f"{table}.{index}.{field}"] = messages
        built.append(row)
    if faults:
        raise ValidationError(faults)
    return built


def logged_rows(rows: Sequence[Row]) -> list[dict[str, object]]:
    return [{name: text for name, text in audit.stored_values(row).items() if text} for row in rows]
