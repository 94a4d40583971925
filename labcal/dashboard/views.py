"""The first page: what is this person's to do, the most urgent first."""

from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from certificates.models import Certificate
from instruments.equipment.due_dates import instruments_due, standards_due
from instruments.equipment.visits import ready_to_return, received_and_waiting
from instruments.models import Instrument, Session, Visit
from labcal.core.forms import SignedIn
from labcal.core.models import Lab, User
from labcal.dashboard import queries
from labcal.dashboard.failures import failure_panels
from labcal.dashboard.first_steps import guide_for
from labcal.dashboard.panels import SHOWN, Entry, Panel, certificate_entry, joined


def _first(sessions: QuerySet[Session]) -> QuerySet[Any]:
    whole = sessions.select_related("instrument", "operator", "procedure")
    return whole.defer("procedure__source")[: SHOWN + 1]


def _returned(user: User) -> Panel:
    entries = [
        Entry(
            str(each),
            each.get_absolute_url(),
            joined(each.instrument, each.procedure.name),
            note=_("%(reviewer)s: “%(comment)s”") % {"reviewer": each.reviewer, "comment": each.comment},
        )
        for each in _first(queries.returned_to(user))
    ]
    return Panel(
        _("Returned to me"), reverse("sessions", query={"state": "returned", "operator": user.pk}), entries
    )


def _drafts(user: User) -> Panel:
    entries = [
        Entry(
            str(each),
            each.get_absolute_url(),
            joined(each.performed_on, each.instrument, each.procedure.name),
        )
        for each in _first(queries.drafts_of(user))
    ]
    return Panel(_("My drafts"), reverse("sessions", query={"state": "draft", "operator": user.pk}), entries)


def _reviews(user: User) -> Panel:
    entries = [
        Entry(
            str(each),
            reverse("review", args=[each.pk]),
            joined(
                timezone.localdate(each.submitted_at), each.instrument, each.procedure.name, each.operator
            ),
        )
        for each in _first(queries.reviews_for(user))
    ]
    return Panel(_("Waiting for my review"), reverse("review-queue"), entries)


def _procedures(user: User) -> Panel:
    entries = [
        Entry(str(each), each.get_absolute_url()) for each in queries.procedure_drafts_for(user)[: SHOWN + 1]
    ]
    return Panel(_("Procedures awaiting approval"), reverse("procedures", query={"status": "draft"}), entries)


def _due(title: str, route: str, found: QuerySet[Instrument], today: date) -> Panel:
    def entry(each: Instrument) -> Entry:
        is_late = each.due_on is not None and each.due_on < today
        text = _("Overdue since %(day)s") if is_late else _("Due on %(day)s")
        status = "expired" if is_late else "due"
        return Entry(
            str(each), each.get_absolute_url(), joined(each.customer), status, text % {"day": each.due_on}
        )

    address = reverse(route, query={"due": "soon", "sort": "due_on"})
    return Panel(title, address, [entry(each) for each in found[: SHOWN + 1]])


def _visits(title: str, stage: str, found: QuerySet[Visit]) -> Panel:
    entries = [
        Entry(
            str(each.instrument),
            each.instrument.get_absolute_url(),
            joined(each.customer, each.order_number, each.received_on),
        )
        for each in found[: SHOWN + 1]
    ]
    return Panel(title, reverse("visits", query={"stage": stage}), entries)


def _panels(user: User, today: date) -> list[Panel]:
    """Failures, then what holds up others or stops work, then one's own work, then what can wait."""
    failures = failure_panels(user)
    standards = _due(_("Standards falling due"), "standards", standards_due(today), today)
    instruments = _due(_("Instruments falling due"), "instruments", instruments_due(today), today)
    if not user.may_record:
        return [standards, instruments]
    return [
        *(panel for panel in failures if panel.alarming),
        _returned(user),
        _reviews(user),
        standards,
        _drafts(user),
        _visits(_("Received and waiting"), Visit.Stage.WAITING, received_and_waiting()),
        _visits(_("Ready to return"), Visit.Stage.READY, ready_to_return()),
        _procedures(user),
        instruments,
        *(panel for panel in failures if not panel.alarming),
    ]


def dashboard(request: SignedIn) -> HttpResponse:
    latest = Certificate.objects.defer("frozen").select_related("ending").order_by("-id")[:5]
    context = {
        "guide": guide_for(request.user),
        "panels": [panel for panel in _panels(request.user, Lab.objects.get().today()) if panel.entries],
        "latest": Panel(
            _("Latest certificates"), reverse("certificates"), list(map(certificate_entry, latest))
        ),
    }
    return render(request, "dashboard.html", context)
