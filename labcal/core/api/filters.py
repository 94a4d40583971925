"""Filters that refuse what the database could not take."""

from datetime import date
from typing import Any

import django_filters
from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator


class IdFilter(django_filters.NumberFilter):
    field_class = forms.IntegerField

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, min_value=1, max_value=2**53, **options)


class DayOfFilter(django_filters.DateFilter):
    """By the day, in the lab's time zone, on which a moment falls."""

    def __init__(self, path: str, lookup: str, **options: Any) -> None:
        bounds = [MinValueValidator(date(1900, 1, 1)), MaxValueValidator(date(9000, 1, 1))]
        super().__init__(path, f"date__{lookup}", validators=bounds, **options)
