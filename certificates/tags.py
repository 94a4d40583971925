"""Lets the pages of sessions and standards show what only this app knows."""

from collections.abc import Sequence
from typing import Any

from django import template

from certificates.adoption import why_not_adopt
from certificates.charts import comparison_chart
from certificates.coverage import table_title
from certificates.examination import undrawable_message
from certificates.models import Certificate
from certificates.pdf import undrawable
from certificates.traceability import chain_behind
from instruments.languages import printed_language
from instruments.models import Instrument
from instruments.snapshot import Snapshot, StandardCopy

register = template.Library()


@register.inclusion_tag("certificates/chain.html")
def traceability(standards: Sequence[StandardCopy]) -> dict[str, Any]:
    return {"links": chain_behind(standards)}


@register.filter
def awaiting_adoption(standard: Instrument) -> Certificate | None:
    """The standard's latest calibration here, if it could become its certificate."""
    latest = standard.calibrations.order_by("-id").first()
    return latest if latest and not why_not_adopt(latest) else None


@register.filter
def undrawable_fault(copy: Snapshot) -> str:
    characters = undrawable(copy)
    return undrawable_message(characters) if characters else ""


register.filter(printed_language)
register.filter(table_title)
register.filter(comparison_chart)
