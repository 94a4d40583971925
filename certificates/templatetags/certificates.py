"""Lets the pages of sessions and standards show what only this app knows."""

from collections.abc import Sequence

from django import template

from certificates.models import Certificate
from certificates.pdf import undrawable
from certificates.review.examination import undrawable_message
from certificates.standards.adoption import why_not_adopt
from certificates.standards.traceability import chain_behind
from instruments.models import Instrument
from instruments.sessions.languages import printed_language
from instruments.snapshot.charts import comparison_chart
from instruments.snapshot.schema import PointCopy, Snapshot, StandardCopy, TableCopy
from instruments.snapshot.titles import table_title
from labcal.core.templatetags.pages import minus

register = template.Library()


@register.inclusion_tag("certificates/chain.html")
def traceability(standards: Sequence[StandardCopy]) -> dict[str, object]:
    return {"links": chain_behind(standards)}


@register.filter
def awaiting_adoption(standard: Instrument) -> Certificate | None:
    """The standard's latest calibration here, if it could become its certificate."""
    latest = Certificate.objects.filter(instrument__in=standard.ids).order_by("-id").first()
    return latest if latest and not why_not_adopt(latest) else None


@register.filter
def undrawable_fault(copy: Snapshot) -> str:
    characters = undrawable(copy)
    return undrawable_message(characters) if characters else ""


@register.filter
def setpoint_label(table: TableCopy, point: PointCopy) -> str:
    return table.setpoint(point).label


@register.filter
def setpoint_heading(table: TableCopy, point: PointCopy) -> str:
    """The label with a true minus sign, as a table's figures have."""
    return table.setpoint(point).written(minus).label


register.filter(printed_language)
register.filter(table_title)
register.filter(comparison_chart)
