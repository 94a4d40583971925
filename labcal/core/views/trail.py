"""The audit trail's page."""

from datetime import date, datetime, time
from typing import Any

import django_filters
from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.http import HttpRequest, HttpResponseBase
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from labcal.core.api.filters import IdFilter
from labcal.core.audit import words
from labcal.core.audit.search import Entries, as_action, as_change, as_name, find
from labcal.core.forms import DateInput
from labcal.core.lists import Column, list_page
from labcal.core.models import AuditEntry, User
from labcal.core.search import SearchFilters

# The first and last days of the calendar cannot be put into UTC from every zone.
DAY: dict[str, Any] = {
    "widget": DateInput(),
    "method": "by_day",
    "validators": [MinValueValidator(date(1900, 1, 1)), MaxValueValidator(date(2999, 12, 31))],
}


class AuditFilters(SearchFilters):
    actor = django_filters.ModelChoiceFilter(
        label=gettext_lazy("Who"), queryset=User.objects.order_by("name"), null_label="LabCal"
    )
    record = django_filters.CharFilter(
        "record_name", label=gettext_lazy("Record"), method="by_words", max_length=200
    )
    action = django_filters.CharFilter(label=gettext_lazy("Action"), method="by_words", max_length=200)
    since = django_filters.DateFilter("at__gte", label=gettext_lazy("From"), **DAY)
    until = django_filters.DateFilter("at__lte", label=gettext_lazy("To"), **DAY)
    record_type = django_filters.CharFilter(widget=forms.HiddenInput)
    record_id = IdFilter(widget=forms.HiddenInput)

    def search(self, records: Entries, _name: str, text: str) -> Entries:
        return find(records, text, [as_action, as_name, as_change])

    def by_words(self, records: Entries, name: str, text: str) -> Entries:
        return find(records, text, [as_action if name == "action" else as_name], name)

    def by_day(self, records: Entries, lookup: str, day: date) -> Entries:
        """As moments, since the index cannot serve a comparison of dates."""
        edge = datetime.combine(day, time.min if lookup == "at__gte" else time.max)
        return records.filter(**{lookup: timezone.make_aware(edge)})


def _changes(entry: AuditEntry) -> str:
    return "; ".join(
        f"{name}: {old} → {new}" if entry.before else f"{name}: {new}"
        for name, old, new in words.changes(entry)
    )


def _exported_columns() -> list[Column]:
    return [
        Column(_("Exact time"), lambda entry: timezone.localtime(entry.at).isoformat()),
        Column(_("User name"), lambda entry: entry.by and entry.by.username),
        Column(_("Kind of record"), "record_type"),
        Column(_("Record's id"), "record_id"),
        Column(_("Head"), lambda entry: entry.position and f"{entry.position}:{entry.link}"),
    ]


def audit_trail(request: HttpRequest) -> HttpResponseBase:
    columns = [
        Column(_("Entry"), "id"),
        Column(_("When"), "at", "id"),
        Column(_("Who"), lambda entry: entry.by.name if entry.by else "LabCal", "actor__name"),
        Column(_("Record"), words.record_name),
        Column(_("Action"), lambda entry: _(entry.action)),
        Column(_("Before → after"), _changes),
        Column(_("Reason"), "reason"),
        *(_exported_columns() if request.GET.get("export") == "csv" else []),
    ]
    entries = AuditEntry.objects.select_related("actor")
    return list_page(
        request,
        entries,
        AuditFilters,
        columns,
        title=_("Audit trail"),
        empty="",
        template="operations/trail.html",
    )
