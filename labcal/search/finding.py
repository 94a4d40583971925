"""What the header's search box finds: instruments, standards, customers and certificates."""

import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from certificates.filters import CertificateFilters
from certificates.models import Certificate
from instruments.equipment.customer_names import customer_names
from instruments.models import Customer, Instrument, StandardCertificate, Visit
from labcal.core.search import search
from labcal.core.search_text import fold
from labcal.dashboard.panels import Entry, Panel, certificate_entry, joined

CANDIDATES = 50
Names = Callable[[], dict[int, str]]  # the customers', read only if a result needs one


@dataclass(frozen=True)
class Source:
    """`key` is the indexed field that names a record: to equal it is to match exactly."""

    records: QuerySet[Any]
    key: str
    entry: Callable[[Any], Entry]
    fields: Sequence[str] = ("search_text",)


@dataclass(frozen=True)
class Found:
    panels: list[Panel]
    exact: list[Entry]

    @property
    def is_all_exact(self) -> bool:
        return sum(len(panel.entries) for panel in self.panels) == len(self.exact)


def _instrument(names: Names, instrument: Instrument, note: str = "") -> Entry:
    entry = Entry(
        instrument.serial,
        instrument.get_absolute_url(),
        joined(instrument.name, instrument.customer_id and names().get(instrument.customer_id)),
        note=note,
    )
    if instrument.void_reason:  # lists leave it out, so this is where it is found
        return replace(entry, status="withdrawn", status_text=_("Void"))
    if instrument.status == Instrument.Status.IN_SERVICE:
        return entry
    return replace(entry, status=instrument.status, status_text=instrument.get_status_display())


def _by_order(names: Names, visit: Visit) -> Entry:
    return _instrument(names, visit.instrument, _("Order %(number)s") % {"number": visit.order_number})


def _by_certificate(names: Names, certificate: StandardCertificate) -> Entry:
    return _instrument(
        names, certificate.standard, _("Certificate %(number)s") % {"number": certificate.number}
    )


def _customer(names: Names, customer: Customer) -> Entry:
    name = names().get(customer.pk, customer.name)
    return Entry(name, customer.get_absolute_url(), joined(customer.contact, customer.email))


def _groups() -> list[tuple[str, str, list[Source]]]:
    """A title, the route of the full list, and where to look."""
    names, instruments = cache(customer_names), Instrument.unmerged()
    instrument = partial(_instrument, names)
    owned = ("search_text", "customer__search_text")
    orders = Visit.objects.select_related("instrument")
    theirs = StandardCertificate.objects.select_related("standard")
    ours = Certificate.objects.defer("frozen").select_related("ending")
    return [
        (_("Customers"), "customers", [Source(Customer.unmerged(), "name", partial(_customer, names))]),
        (
            _("Instruments"),
            "instruments",
            [
                Source(instruments.filter(is_standard=False), "serial", instrument, owned),
                Source(orders, "order_number", partial(_by_order, names)),
            ],
        ),
        (
            _("Standards"),
            "standards",
            [
                Source(instruments.filter(is_standard=True), "serial", instrument),
                Source(theirs, "number", partial(_by_certificate, names)),
            ],
        ),
        (
            _("Certificates"),
            "certificates",
            [Source(ours, "number", certificate_entry, CertificateFilters.search_fields)],
        ),
    ]


def _matches(source: Source, text: str) -> list[tuple[bool, Entry]]:
    """The newest matches, each with whether it is exact.

    Exact keys are looked up separately, or newer partial matches would crowd out a short serial number.
    """
    plain = unicodedata.normalize("NFKC", text)
    spellings = {text, plain, plain.upper(), plain.lower(), plain.title()}
    newest = source.records.order_by("-pk")
    records = [
        *newest.filter(**{f"{source.key}__in": spellings})[:CANDIDATES],
        *search(newest, source.fields, text)[:CANDIDATES],
    ]
    return [
        (fold(getattr(each, source.key)).split() == fold(text).split(), source.entry(each))
        for each in records
    ]


def find(text: str) -> Found:
    """Exact matches come first in their group, and their groups before the others."""
    ranked, exact = [], []
    for title, route, sources in _groups():
        matches = [match for source in sources for match in _matches(source, text)]
        entries: dict[str, Entry] = {}
        for is_exact, entry in sorted(matches, key=lambda match: not match[0]):
            if entry.address not in entries:
                entries[entry.address] = entry
                exact += [entry] * is_exact
        if entries:
            panel = Panel(title, reverse(route, query={"q": text}), list(entries.values()))
            ranked.append((not any(is_exact for is_exact, _entry in matches), panel))
    return Found([panel for _rank, panel in sorted(ranked, key=lambda each: each[0])], exact)
