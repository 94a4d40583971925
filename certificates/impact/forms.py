"""The dates of an impact study, and the error that was found."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from budgets.assembly.vocabulary import word
from budgets.engine.decimals import parse_decimal
from budgets.fields import refusal_beside, validate_unit
from certificates.impact.affected_work import Reach
from certificates.impact.recalculation import FoundError
from instruments.models import CertificateLine, Instrument
from labcal.core.forms import DateInput


class DatesForm(forms.Form):
    since = forms.DateField(
        label=_("Used since"), required=False, widget=DateInput, input_formats=["%Y-%m-%d"]
    )
    until = forms.DateField(
        label=_("Used until"), required=False, widget=DateInput, input_formats=["%Y-%m-%d"]
    )

    def __init__(self, standard: Instrument, data: Any):
        super().__init__(data, auto_id="impact_%s")  # the list's filters carry the same dates
        self.standard = standard

    def clean(self) -> None:
        since, until = self.cleaned_data.get("since"), self.cleaned_data.get("until")
        if since and until and until < since:
            self.add_error("until", _("The period ends before it begins."))

    def reach(self) -> Reach:
        return Reach(self.standard, self.cleaned_data["since"], self.cleaned_data["until"])


class ErrorForm(DatesForm):
    quantity = forms.ChoiceField(label=_("Quantity"), required=False)
    direction = forms.ChoiceField(
        label=_("The standard read"), required=False, choices=[("high", _("High")), ("low", _("Low"))]
    )
    size = forms.CharField(
        label=pgettext_lazy("by how much", "By"),
        required=False,
        max_length=40,
        widget=forms.TextInput({"inputmode": "decimal", "size": 8}),
    )
    basis = forms.ChoiceField(
        label=_("Stated"),
        required=False,
        choices=[("absolute", _("In a unit")), ("relative", _("In % of reading"))],
    )
    unit = forms.CharField(
        label=_("Unit"),
        required=False,
        max_length=40,
        validators=[validate_unit],
        widget=forms.TextInput({"size": 8}),
    )

    def __init__(self, standard: Instrument, data: Any):
        super().__init__(standard, data)
        # Of every certificate it ever had: old budgets name the quantities of old ones.
        lines = CertificateLine.objects.filter(certificate__standard=standard)
        names = dict.fromkeys(lines.values_list("quantity", flat=True))
        field = self.fields["quantity"]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [(name, word(name)) for name in names]

    def clean_size(self) -> float | None:
        if not self.cleaned_data["size"]:
            return None
        with refusal_beside():
            size = float(parse_decimal(self.cleaned_data["size"]))
        if not 0 < size < 1e30:
            raise forms.ValidationError(_("Give a size above zero; “high” or “low” gives the sign."))
        return size

    def clean(self) -> None:
        super().clean()
        values = self.cleaned_data
        if not values.get("size"):
            return
        for name in ("quantity", "direction"):
            if values.get(name) == "":
                self.add_error(name, _("This is needed to recompute the results."))
        if values.get("basis") == "relative" and values.get("unit") not in (None, "", "%"):
            self.add_error("unit", _("An error in per cent of reading has no unit."))

    def found_error(self) -> FoundError | None:
        values = self.cleaned_data
        if not values["size"]:
            return None
        size = values["size"] if values["direction"] == "high" else -values["size"]
        return FoundError(values["quantity"], size, values["unit"], values["basis"] == "relative")
