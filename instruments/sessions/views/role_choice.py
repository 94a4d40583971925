"""The standards offered for a role: the fit ones first, and the others greyed, with the reason."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from budgets.assembly.procedure import ProcedureFile
from instruments.models import Instrument, Standard
from instruments.standards.validity import certificate_on, overdue_since, why_unfit_for


class GreyingSelect(forms.Select):
    unfit: frozenset[str] = frozenset()

    def create_option(
        self, name: str, value: Any, label: Any, selected: Any, *args: Any, **options: Any
    ) -> Any:
        option = super().create_option(name, value, label, selected, *args, **options)
        # A disabled option is not posted, so the one already chosen stays open.
        if str(value) in self.unfit and not selected:
            option["attrs"]["disabled"] = True
        return option


def all_standards() -> list[Standard]:
    return list(
        Standard.objects.order_by("kind", "serial").prefetch_related("certificates__lines", "status_changes")
    )


def _named(standard: Standard, day: date) -> str:
    """Of a fit standard. One that is overdue by its interval is still offered, and says so."""
    if since := overdue_since(standard, certificate_on(standard, day), day):
        return _("%(standard)s: overdue since %(day)s") % {"standard": standard, "day": since.isoformat()}
    return str(standard)


def role_field(
    file: ProcedureFile, role: str, day: date, standards: Sequence[Standard], calibrated: Instrument
) -> forms.Field:
    field = forms.ModelChoiceField(Standard.every.all(), label=file.roles[role].label, required=False)
    itself = _("it is the instrument being calibrated")
    reasons = {
        each: itself if each.pk == calibrated.pk else why_unfit_for(each, file, role, day)
        for each in standards
    }
    fit = [(each.pk, _named(each, day)) for each in standards if not reasons[each]]
    unfit = [(each.pk, f"{each}: {reasons[each]}") for each in standards if reasons[each]]
    choices: list[Any] = [
        ("", _("Not chosen yet")),
        *fit,
        *([(_("Not fit for this role"), unfit)] if unfit else []),
    ]
    field.widget = GreyingSelect(choices=choices)
    field.widget.unfit = frozenset(str(pk) for pk, _label in unfit)
    if not fit:
        wanted = ", ".join(dict.fromkeys(file.word(quantity) for quantity, _unit in file.needs_of(role)))
        field.help_text = _("No standard is fit on this day. It needs a certificate for: %(quantities)s.") % {
            "quantities": wanted or "—"
        }
    return field
