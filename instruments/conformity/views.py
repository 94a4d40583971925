"""The page where a session names its limits and decision rule."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from instruments.conformity.forms import ConformityForm
from instruments.conformity.services import set_conformity
from instruments.models import Session
from instruments.sessions.services import why_closed
from labcal.core.editing.conflicts import Edit
from labcal.core.editing.form_state import state_of
from labcal.core.forms import SignedIn, form_page, posted
from labcal.core.permissions import require_recorder


def edit(request: SignedIn, pk: int) -> HttpResponse:
    require_recorder(request.user)
    session = get_object_or_404(Session, pk=pk)
    edit = Edit(request, session, lambda each: state_of(ConformityForm(None, each)))
    form = ConformityForm(posted(request), session)
    return form_page(
        request,
        form,
        lambda: set_conformity(actor=request.user, session=session, statement=form.statement()),
        title=_("Statement of conformity"),
        intro=f"{session} · {session.instrument} · {session.procedure}",
        template="instruments/conformity_form.html",
        back=session.get_absolute_url(),
        edit=edit,
        closed=why_closed(session),
    )
