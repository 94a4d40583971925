"""The sessions that wait for a reviewer."""

from django.db.models import Max, QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from instruments.filters import SessionFilters
from instruments.models import Session
from labcal.core.lists import Column, list_page


class QueueFilters(SessionFilters):
    class Meta:
        model = Session
        fields: list[str] = []


def waiting() -> QuerySet[Session]:
    """The longest wait first, counted from the latest submission."""
    submitted = Session.objects.filter(state=Session.State.SUBMITTED)
    return submitted.annotate(submitted_at=Max("submissions__at")).order_by("submitted_at", "id")


def review_queue(request: HttpRequest) -> HttpResponseBase:
    columns = [
        Column(_("Session"), str, "id"),
        Column(pgettext("date", "Submitted"), "submitted_at", "submitted_at"),
        Column(_("Instrument"), "instrument", "instrument__kind"),
        Column(_("Customer"), "customer", "instrument__customer__name"),
        Column(_("Procedure"), "procedure.name", "procedure__title"),
        Column(_("Operator"), "operator", "operator__name"),
    ]
    return list_page(
        request,
        waiting().select_related("instrument__customer", "procedure", "operator"),
        QueueFilters,
        columns,
        title=_("Waiting for review"),
        empty=_("Nothing is waiting. A session appears here when it is submitted."),
        order="submitted_at",
        template="certificates/review_queue.html",
    )
