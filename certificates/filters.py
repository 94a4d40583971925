import django_filters
from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from certificates.models import Certificate
from instruments.filters import by_customer
from instruments.models import Customer, Instrument, StandardCertificate
from labcal.core.api.filters import IdFilter
from labcal.core.forms import DateInput
from labcal.core.search import SearchFilters


class CertificateFilters(SearchFilters):
    search_fields = ["search_text", "session__visit__search_text"]
    customer = by_customer(method="of_customer")
    serial = django_filters.CharFilter(widget=forms.HiddenInput)
    number = django_filters.CharFilter(widget=forms.HiddenInput)
    instrument = IdFilter(method="of_instrument", widget=forms.HiddenInput)
    standard_certificate = IdFilter(method="issued_with", widget=forms.HiddenInput)
    since = django_filters.DateFilter("issued_on", "gte", label=_("Issued from"), widget=DateInput())
    until = django_filters.DateFilter("issued_on", "lte", label=_("Issued until"), widget=DateInput())
    status = django_filters.ChoiceFilter(
        label=_("Status"), choices=list(Certificate.STANDINGS.items()), method="with_standing"
    )

    class Meta:
        model = Certificate
        fields = ["customer"]

    def of_customer(
        self, found: QuerySet[Certificate], _name: str, customer: Customer
    ) -> QuerySet[Certificate]:
        return found.filter(customer__in=customer.ids)

    def of_instrument(self, found: QuerySet[Certificate], _name: str, pk: int) -> QuerySet[Certificate]:
        return found.filter(instrument__in=Instrument.ids_of(pk))

    def issued_with(self, found: QuerySet[Certificate], _name: str, pk: int) -> QuerySet[Certificate]:
        """With that certificate of a standard, or with an earlier revision of it."""
        record = StandardCertificate.objects.filter(pk=pk).first()
        return found.filter(submission__standard_certificates__in=record.revisions() if record else [])

    def with_standing(self, found: QuerySet[Certificate], _name: str, standing: str) -> QuerySet[Certificate]:
        if standing in Certificate.Status.values:
            return found.filter(status=standing, ending=None)
        return found.filter(ending__isnull=False, ending__replaced_by__isnull=standing == "withdrawn")
