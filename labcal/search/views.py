"""The page behind the header's search box."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _

from labcal.labels.address import scanned_path
from labcal.search.finding import find

LONGEST = 200  # as in the lists' own search
MOST_WORDS = 12  # each costs a query


def search_page(request: HttpRequest) -> HttpResponse:
    typed = request.GET.get("q", "").replace("\0", "")
    if label := scanned_path(typed):
        return redirect(label)
    text = " ".join(typed[:LONGEST].split()[:MOST_WORDS])
    found = find(text) if text else None
    if found and len(found.exact) == 1 and "all" not in request.GET:
        if not found.is_all_exact:
            everything = reverse("search", query={"q": text, "all": 1})
            words = _("Show everything that matches “%(text)s”") % {"text": text}
            messages.info(request, format_html('<a href="{}">{}</a>', everything, words))
        return redirect(found.exact[0].address)
    return render(request, "search.html", {"title": _("Search"), "searched": text, "found": found})
