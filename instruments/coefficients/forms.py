"""The forms for a set of coefficients, as pasted from a sheet, and for marking a repair."""

import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from budgets.engine.families import FAMILIES
from budgets.engine.refusal import excerpt
from budgets.models import procedures_in_use
from instruments.models import Instrument
from labcal.core.editing.form_state import DocumentText
from labcal.core.forms import DateInput, Lines

# The maker's sheets print two to a line, and "(nominal)" behind the constants of the glass.
PAIR = re.compile(r"\s*(\w+)\s*=\s*([^\s=]+)(?:\s+\(nominal\))?(?:\s+|$)")


def read_pairs(text: str) -> dict[str, str]:
    """Nothing is skipped: a stray word may be half of a number."""
    pairs = {}
    for line in filter(None, map(str.strip, text.splitlines())):
        at = 0
        while at < len(line):
            if not (match := PAIR.match(line, at)):
                raise ValidationError(_("Write “%(line)s” as name = value.") % {"line": excerpt(line)})
            name, at = match[1].lower(), match.end()
            if name in pairs:
                raise ValidationError(_("%(name)s is given twice.") % {"name": name})
            pairs[name] = match[2]
    return pairs


def known_equations(instrument: Instrument) -> set[tuple[str, str]]:
    """The channels and forms that LabCal, the lab's procedures or this instrument's record know."""
    known = {*FAMILIES, *instrument.coefficient_sets.values_list("channel", "form")}
    for procedure in procedures_in_use():
        for used in filter(None, (item.coefficients for item in procedure.file.items)):
            known |= {(used.channel, form) for form in used.forms or [""]}
    return known


class CoefficientsForm(forms.Form):
    channel = forms.ChoiceField(label=_("Channel"))
    form = forms.ChoiceField(
        label=_("Form of the equation"),
        required=False,
        help_text=_(
            "For conductivity, sbe4 (SBE 4, 25) divides by ten; sbe16 (SBE 16, 19) and sbe37 do not."
        ),
    )
    day = forms.DateField(label=_("Calibrated on"), widget=DateInput())
    values = DocumentText(
        required=False,
        label=_("Coefficients"),
        widget=Lines(8),
        max_length=10_000,
        help_text=_("As on the sheet, such as g = -9.776009e-001, one or more to a line."),
    )
    starts_history = forms.BooleanField(label=_("Repaired or new cell"), required=False)

    def __init__(self, *args: Any, instrument: Instrument, **options: Any) -> None:
        super().__init__(*args, **options)
        self.equations = known_equations(instrument)
        fields: Any = self.fields
        channels, known_forms = (sorted(set(names) - {""}) for names in zip(*self.equations, strict=True))
        fields["channel"].choices = [(name, name) for name in channels]
        fields["form"].choices = [("", "—"), *((name, name) for name in known_forms)]

    def clean_values(self) -> dict[str, str]:
        return read_pairs(self.cleaned_data["values"])

    def clean(self) -> None:
        channel, form = self.cleaned_data.get("channel"), self.cleaned_data.get("form")
        if channel and form is not None and (channel, form) not in self.equations:
            fitting = ", ".join(sorted(each or "—" for name, each in self.equations if name == channel))
            self.add_error("form", _("For this channel, choose one of: %(forms)s.") % {"forms": fitting})


class RepairForm(forms.Form):
    starts_history = forms.BooleanField(
        label=_("Repaired or replaced before this calibration"), required=False
    )
