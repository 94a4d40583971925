"""`{% key_warning %}` runs on every page: it costs one `stat` and no query."""

from django import template
from django.template.loader import render_to_string

from certificates.issuing import keys_folder
from certificates.signing import ring

register = template.Library()


@register.simple_tag(takes_context=True)
def key_warning(context: template.Context) -> str:
    user = context.get("user")
    if getattr(user, "may_review", False) and (key := ring.present(keys_folder())) and key.expires_soon:
        return render_to_string("certificates/signing_warning.html", {"key": key, "user": user})
    return ""
