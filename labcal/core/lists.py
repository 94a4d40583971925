"""The page of every list: search, filters, sorting, paging and export."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from operator import attrgetter
from typing import Any

from django.core.paginator import Paginator
from django.db.models import F, QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.utils import timezone
from django_stubs_ext import StrOrPromise

from labcal.core.exports import csv_download
from labcal.core.forms import id_in
from labcal.core.paging import PAGE_SIZE, Tally, page_of
from labcal.core.search import SearchFilters

LONG_LIST = 2000
# A date, a serial or a certificate's number is misread when a line breaks at its hyphen.
UNBROKEN = re.compile(r"(?=.*[0-9])[!-~]{1,20}|[-0-9]{10} [:0-9]{5}")


@dataclass(frozen=True)
class Column:
    label: StrOrPromise
    value: str | Callable[[Any], object]  # an attribute's dotted path, or a function of the record
    sort: str = ""
    status: str = ""  # the attribute that picks a badge's colour
    wording: Callable[[str], str] = str  # for the page alone: an export may be imported again

    def text(self, record: Any) -> str:
        value = attrgetter(self.value)(record) if isinstance(self.value, str) else self.value(record)
        value = value() if callable(value) else value
        if isinstance(value, datetime):
            return timezone.localtime(value).strftime("%Y-%m-%d %H:%M")
        return "" if value is None else str(value)


def list_page(
    request: HttpRequest,
    records: QuerySet[Any],
    filters: type[SearchFilters],
    columns: Sequence[Column],
    *,
    title: str,
    empty: str,
    add: tuple[str, str] | None = None,
    order: str = "-id",
    template: str = "list.html",
    count_all: bool = False,
    **context: Any,
) -> HttpResponseBase:
    """`add` is the label and address of the button that makes a record; `empty` says what to do first."""
    filterset = filters(request.GET, queryset=records)
    sort = request.GET.get("sort", "")
    tally = Tally(filterset.qs)
    sorts = _sorts(columns, tally)
    if sort.removeprefix("-") not in sorts:
        sort = order
    # Ties run the same way as the column, so that one index serves both directions.
    # SQLite alone would put the empty cells first.
    ordering: list[Any] = (
        [sort, "-pk"]
        if sort.startswith("-")
        else [F(sort).asc(nulls_last=sort in _optional(records) or None), "pk"]
    )
    found = filterset.qs.order_by(*ordering)
    if request.GET.get("export") == "csv":
        rows = ([column.text(record) for column in columns] for record in found.iterator(1000))
        heads = [column.label for column in columns]
        return csv_download(title.lower(), heads, rows)
    number = id_in(request.GET, "page")
    page = (
        Paginator(found, PAGE_SIZE).get_page(number or 1)
        if count_all
        else page_of(found, number, tally=tally)
    )
    context |= {
        "title": title,
        "empty": empty,
        "add": add,
        "filters": filterset.form,
        "page": page,
        "heads": [_head(column, sort, sorts) for column in columns],
        "rows": [(record, [_cell(column, record) for column in columns]) for record in page],
    }
    return render(request, template, context)


def _optional(records: QuerySet[Any]) -> set[str]:
    return {field.name for field in records.model._meta.fields if field.null}


def _sorts(columns: Sequence[Column], tally: Tally) -> set[str]:
    """No index serves a related record's column, so a long list must be narrowed to be sorted by one."""
    own = {column.sort for column in columns if column.sort}
    related = {name for name in own if "__" in name}
    return own - related if related and tally.up_to(LONG_LIST + 1) > LONG_LIST else own


def _head(column: Column, sort: str, sorts: set[str]) -> dict[str, object]:
    if column.sort not in sorts:
        return {"label": column.label, "direction": "", "next_sort": ""}
    direction = {column.sort: "ascending", f"-{column.sort}": "descending"}.get(sort, "")
    next_sort = f"-{column.sort}" if direction == "ascending" else column.sort
    return {"label": column.label, "direction": direction, "next_sort": next_sort}


def _cell(column: Column, record: Any) -> dict[str, object]:
    text = column.wording(column.text(record))
    status = attrgetter(column.status)(record) if column.status else ""
    return {"text": text, "status": status, "unbroken": bool(UNBROKEN.fullmatch(text))}
