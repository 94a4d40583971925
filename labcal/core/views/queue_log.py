"""What the mail log and the webhooks' delivery log share. A row's own page extends `queued.html`."""

from collections.abc import Callable
from typing import TypeVar

from django.db.models import Model
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from labcal.core.forms import SignedIn, refusal_as_message
from labcal.core.lists import Column
from labcal.core.permissions import require_manager
from labcal.core.stored_text import retranslated

Record = TypeVar("Record", bound=Model)


def log_columns(*own: Column) -> list[Column]:
    """A log's own columns, between those that every `Queued` row has."""
    return [
        Column(_("When"), "at", "id"),
        *own,
        Column(_("Status"), "get_state_display", "state", status="badge"),
        Column(_("Cause"), lambda row: retranslated(row.cause)),
    ]


def managed(request: SignedIn, model: type[Record], pk: int) -> Record:
    """The role is checked first, so that nobody but a manager learns which records exist."""
    require_manager(request.user)
    return get_object_or_404(model, pk=pk)


def act_on(
    request: SignedIn, model: type[Record], pk: int, write: Callable[[Record], object]
) -> HttpResponse:
    """Carry out a manager's button, then return to the record's page, which shows any refusal."""
    record = managed(request, model, pk)
    with refusal_as_message(request):
        write(record)
    return redirect(record.get_absolute_url())  # type: ignore[attr-defined]
