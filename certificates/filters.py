import django_filters
from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from certificates.models import Certificate
from instruments.filters import by_customer
from labcal.core.api.filters import IdFilter
from labcal.core.forms import DateInput
from labcal.core.search import SearchFilters


class CertificateFilters(SearchFilters):
    search_fields = ["search_text", "session__visit__search_text"]
    customer = by_customer()
    serial = django_filters.CharFilter(widget=forms.HiddenInput)
    number = django_filters.CharFilter(widget=forms.HiddenInput)
    instrument = IdFilter("instrument_id", widget=forms.HiddenInput)
    since = django_filters.DateFilter("issued_on", "gte", label=_("Issued from"), widget=DateInput())
    until = django_filters.DateFilter("issued_on", "lte", label=_("Issued until"), widget=DateInput())
    status = django_filters.ChoiceFilter(
        label=_("Status"), choices=list(Certificate.STANDINGS.items()), method="with_standing"
    )

    class Meta:
        model = Certificate
        fields = ["customer"]

    def with_standing(self, found: QuerySet[Certificate], _name: str, standing: str) -> QuerySet[Certificate]:
        if standing in Certificate.Status.values:
            return found.filter(status=standing, ending=None)
        return found.filter(ending__isnull=False, ending__replaced_by__isnull=standing == "withdrawn")
