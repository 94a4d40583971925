"""`{% next_step %}` offers a new lab its next step after each save. Other pages pay no query for it."""

from django import template
from django.contrib import messages
from django.template.loader import render_to_string

from labcal.dashboard.first_steps import guide_for

register = template.Library()


@register.simple_tag(takes_context=True)
def next_step(context: template.Context) -> str:
    request = context.get("request")
    saved = any(message.level == messages.SUCCESS for message in context.get("messages") or ())
    if not (request and saved and request.user.is_authenticated) or "guide" in context:
        return ""
    guide = guide_for(request.user)
    return (
        render_to_string("first_steps/after_save.html", {"step": guide.next, "path": request.path})
        if guide
        else ""
    )
