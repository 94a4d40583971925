"""The coefficients' section, which the pages of instruments and of standards share."""

from django import template

from instruments.coefficients.history import channels
from instruments.models import Instrument

register = template.Library()


@register.inclusion_tag("instruments/coefficients.html", takes_context=True)
def coefficients_of(context: template.Context, instrument: Instrument) -> dict[str, object]:
    sets = instrument.coefficient_sets.select_related("by", "source__session")
    return {"instrument": instrument, "channels": channels(sets), "user": context["user"]}
