"""The pages' filters, and those that only programs ask for."""

from datetime import date
from typing import Any

import django_filters
from django.db.models import Exists, OuterRef, QuerySet

from instruments.equipment.due_dates import standards_due
from instruments.filters import (
    CustomerFilters,
    InstrumentFilters,
    SessionFilters,
    StandardFilters,
    VisitFilters,
)
from instruments.models import Customer, Instrument, Reading, Session, StandardCertificate
from labcal.core.api.filters import IdFilter
from labcal.core.api.scope import customer_of


class VoidFilters(django_filters.FilterSet):
    void = django_filters.BooleanFilter(
        method="by_void", label="The void ones, which are otherwise left out."
    )

    def by_void(self, found: QuerySet[Any], _name: str, void: bool) -> QuerySet[Any]:
        return found.exclude(void_reason="").filter(merged_into=None) if void else found

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        wanted = queryset if self.form.cleaned_data.get("void") else queryset.filter(void_reason="")
        found: QuerySet[Any] = super().filter_queryset(wanted)
        return found


class CustomerApiFilters(CustomerFilters, VoidFilters):
    serial = django_filters.CharFilter(method="owning", label="Owns an instrument of this serial number.")

    def owning(self, customers: QuerySet[Any], _name: str, serial: str) -> QuerySet[Any]:
        return customers.filter(pk__in=Instrument.objects.filter(serial=serial).values("customer"))


class InstrumentApiFilters(InstrumentFilters, VoidFilters):
    since = django_filters.DateFilter(method="calibrated", label="Has a certificate for work from this day.")
    until = django_filters.DateFilter(method="calibrated", label="Has a certificate for work up to this day.")

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if self.request and customer_of(self.request):
            # The interval is the laboratory's own affair, and a former owner's orders are theirs.
            del self.filters["due"]
            self.search_fields = ["search_text", "customer__search_text"]

    def _days(self, field: str) -> dict[str, date]:
        """Both ends at once, so that one and the same certificate must lie between them."""
        ends = {"gte": self.form.cleaned_data.get("since"), "lte": self.form.cleaned_data.get("until")}
        return {f"{field}__{lookup}": day for lookup, day in ends.items() if day}

    def calibrated(self, found: QuerySet[Any], _name: str, _day: date) -> QuerySet[Any]:
        # The former owner's certificates are not the present one's to learn of.
        owner = customer_of(self.request)
        certified = Session.objects.filter(
            certificates__status="issued",
            **self._days("certificates__performed_on"),
            **({"certificates__customer__in": Customer.ids_of(owner)} if owner else {}),
        )
        return found.filter(pk__in=certified.values("instrument"))


class StandardApiFilters(InstrumentApiFilters):
    falling_due = staticmethod(standards_due)

    search_fields = StandardFilters.search_fields

    def calibrated(self, found: QuerySet[Any], _name: str, _day: date) -> QuerySet[Any]:
        own = StandardCertificate.objects.filter(
            standard=OuterRef("pk"), void=False, void_reason="", revised_by=None
        )
        return found.filter(Exists(own.filter(**self._days("valid_from"))))


class SessionApiFilters(SessionFilters):
    status = django_filters.ChoiceFilter("state", choices=Session.State.choices, label="The same as `state`.")
    instrument = IdFilter("instrument_id")
    operator = IdFilter("operator_id")
    procedure = IdFilter("procedure_id")


class VisitApiFilters(VisitFilters):
    instrument = IdFilter("instrument_id")
    serial = django_filters.CharFilter("instrument__serial")
    order_number = django_filters.CharFilter()
    since = django_filters.DateFilter("received_on", "gte", label="Received from this day.")
    until = django_filters.DateFilter("received_on", "lte", label="Received up to this day.")


class ReadingFilters(django_filters.FilterSet):
    point = IdFilter("point_id")
    row = IdFilter()

    class Meta:
        model = Reading
        fields = ["column"]
