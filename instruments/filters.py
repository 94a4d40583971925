from typing import Any

import django_filters
from django import forms
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from instruments.equipment.customer_names import CustomerSelect
from instruments.equipment.due_dates import instruments_due, standards_due
from instruments.equipment.visits import at_stage
from instruments.models import Customer, Instrument, Session, Visit
from labcal.core.api.filters import IdFilter
from labcal.core.forms import DateInput
from labcal.core.search import SearchFilters


def by_customer(path: str = "customer", method: str | None = None) -> django_filters.Filter:
    return django_filters.ModelChoiceFilter(
        path, label=_("Customer"), queryset=Customer.unmerged(), widget=CustomerSelect, method=method
    )


class CustomerFilters(SearchFilters):
    search_fields = ["search_text"]

    class Meta:
        model = Customer
        fields: list[str] = []


class StandardFilters(SearchFilters):
    search_fields = ["search_text", "certificates__search_text"]
    serial = django_filters.CharFilter(widget=forms.HiddenInput)
    due = django_filters.ChoiceFilter(
        label=_("Due"), choices=[("soon", _("Falling due")), ("overdue", _("Overdue"))], method="by_due"
    )
    falling_due = staticmethod(standards_due)

    class Meta:
        model = Instrument
        fields = ["status"]

    def by_due(self, found: QuerySet[Any], _name: str, when: str) -> QuerySet[Any]:
        """Falling due is what the dashboard shows. Overdue includes what lapsed long ago."""
        today = timezone.localdate()
        if when == "overdue":
            return found.filter(due_on__lt=today)
        return found.filter(pk__in=self.falling_due(today).values("pk"))


class InstrumentFilters(StandardFilters):
    search_fields = ["search_text", "customer__search_text", "visits__search_text"]
    falling_due = staticmethod(instruments_due)
    customer = by_customer()

    class Meta:
        model = Instrument
        fields = ["customer", "status"]


class SessionFilters(SearchFilters):
    search_fields = [
        "instrument__search_text",
        "instrument__customer__search_text",
        "visit__search_text",
        "procedure__search_text",
    ]
    customer = by_customer("instrument__customer")
    serial = django_filters.CharFilter("instrument__serial", widget=forms.HiddenInput)
    instrument = IdFilter("instrument_id", widget=forms.HiddenInput)
    operator = IdFilter("operator_id", widget=forms.HiddenInput)
    since = django_filters.DateFilter("performed_on", "gte", label=_("From"), widget=DateInput())
    until = django_filters.DateFilter("performed_on", "lte", label=_("To"), widget=DateInput())

    class Meta:
        model = Session
        fields = ["state"]


class VisitFilters(SearchFilters):
    search_fields = ["search_text", "instrument__search_text", "customer__search_text"]
    customer = by_customer("customer")
    instrument = IdFilter("instrument_id", widget=forms.HiddenInput)
    stage = django_filters.ChoiceFilter(label=_("Stage"), choices=Visit.Stage.choices, method="by_stage")

    class Meta:
        model = Visit
        fields: list[str] = []

    def by_stage(self, found: QuerySet[Visit], _name: str, stage: str) -> QuerySet[Visit]:
        return at_stage(found, stage)


class OpenVisitFilters(VisitFilters):
    stage = django_filters.ChoiceFilter(
        label=_("Stage"),
        choices=[(stage.value, stage.label) for stage in Visit.Stage if stage != Visit.Stage.GONE],
        method="by_stage",
    )
