"""Template tags for every page."""

import secrets
from typing import Any

from django import template
from django.db.models import Model
from django.template.defaulttags import CsrfTokenNode
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext

from labcal.core import audit
from labcal.core.audit import words
from labcal.core.http.kept_replies import FORM_ID
from labcal.core.stored_text import retranslated

register = template.Library()
RECENT_ENTRIES = 30


@register.simple_tag(takes_context=True)
def csrf_token(context: template.Context) -> SafeString:
    """In place of Django's tag, so that no form can lack the id by which it acts only once."""
    form_id = format_html('<input type="hidden" name="{}" value="{}">', FORM_ID, secrets.token_urlsafe(18))
    return format_html("{}{}", CsrfTokenNode().render(context), form_id)


@register.filter
def minus(figure: object) -> str:
    return str(figure).replace("-", "−")


@register.filter
def with_unit(figure: object, unit: str) -> str:
    return f"{figure} {unit}".strip()


@register.filter
def starts_with(text: str, start: str) -> bool:
    return text.startswith(start)


@register.filter
def entry(mapping: Any, key: object) -> Any:
    return mapping.get(key) if mapping else None


@register.filter
def shortened(text: str, most: int) -> str:
    """Cut between words where there are any, so that no figure is left with some of its digits."""
    return text if len(text) <= most else text[:most].rsplit(" ", 1)[0] + " …"


@register.filter
def link(record: Any) -> SafeString:
    """So that a link can stand inside a whole translated sentence."""
    return format_html('<a href="{}">{}</a>', record.get_absolute_url(), record)


@register.filter
def translated(text: str) -> str:
    return gettext(text) if text else ""


register.filter("retranslated", retranslated)
register.filter("worded_changes", words.changes)


@register.inclusion_tag("parts/history.html")
def history(record: Model) -> dict[str, object]:
    entries = list(audit.history(record)[: RECENT_ENTRIES + 1])
    return {"entries": entries[:RECENT_ENTRIES], "more": len(entries) > RECENT_ENTRIES}


@register.simple_tag
def labelled(field: Any, label: str, row: object) -> str:
    """A table's input has no label of its own, so it is named for screen readers by column and row."""
    return str(field.as_widget(attrs={"aria-label": f"{label}, {row}"}))
