from django import template
from django.utils.html import format_html

from instruments.conformity import outcome_words, rule_of
from instruments.snapshot.schema import TableCopy

register = template.Library()
register.filter(rule_of)


@register.filter
def outcome_badge(outcome: str) -> str:
    look = {"pass": "passed", "fail": "failed"}.get(outcome, "reason")
    return format_html('<span class="badge {}">{}</span>', look, outcome_words(outcome))


@register.filter
def is_judged(table: TableCopy) -> bool:
    return any(point.conformity for point in table.points)
