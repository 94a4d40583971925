from django import template

from instruments.sessions.added_points import empty_as_left
from instruments.sessions.copying import can_measure_as_left
from labcal.core.stored_text import retranslated

register = template.Library()
register.filter(can_measure_as_left)
register.filter(empty_as_left)


@register.filter
def conversion_words(stored: str) -> str:
    """An import keeps each conversion in English, as "label ← column: step; step."."""
    columns, _colon, steps = stored.removesuffix(".").rpartition(": ")
    return f"{columns}: {'; '.join(map(retranslated, steps.split('; ')))}."
