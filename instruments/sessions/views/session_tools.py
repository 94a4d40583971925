"""Notes, measuring as left, calibrating again, and the worksheet for paper."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from instruments.models import Session
from instruments.sessions import copying
from instruments.sessions.added_points import remove_as_left
from instruments.sessions.calculation import fill_roles
from instruments.sessions.readings import takes_column
from instruments.sessions.services import add_note, why_closed
from labcal.core.files import LARGEST_FILE
from labcal.core.forms import Lines, SignedIn, form_page, posted, refusal_as_message
from labcal.core.permissions import require_recorder

# Longer series come from a file, not from a pencil.
MOST_ROWS_ON_PAPER = 30


class NoteForm(forms.Form):
    text = forms.CharField(label=gettext_lazy("Note"), required=False, max_length=5000, widget=Lines(4))
    photograph = forms.FileField(
        label=gettext_lazy("Photograph"),
        required=False,
        widget=forms.FileInput({"accept": "image/jpeg,image/png"}),
    )


def note_add(request: SignedIn, pk: int) -> HttpResponse:
    require_recorder(request.user)
    session = get_object_or_404(Session, pk=pk)
    form = NoteForm(posted(request), request.FILES or None)

    def save() -> Session:
        file = form.cleaned_data["photograph"]
        photograph = (file.name, file.read(LARGEST_FILE + 1)) if file else None
        add_note(actor=request.user, session=session, text=form.cleaned_data["text"], photograph=photograph)
        return session

    title = _("Add a note to %(session)s") % {"session": session}
    intro = _("The reviewer sees it. The certificate does not print it.")
    back = session.get_absolute_url()
    return form_page(request, form, save, title=title, intro=intro, back=back, closed=why_closed(session))


@require_POST
def as_left(request: SignedIn, pk: int) -> HttpResponse:
    session = get_object_or_404(Session, pk=pk)
    with refusal_as_message(request):
        return redirect(
            copying.measure_as_left(actor=request.user, session=session, item=request.POST.get("item", ""))
        )
    return redirect(session)


@require_POST
def as_left_remove(request: SignedIn, pk: int) -> HttpResponse:
    session = get_object_or_404(Session, pk=pk)
    with refusal_as_message(request):
        remove_as_left(actor=request.user, session=session, item=request.POST.get("item", ""))
        messages.success(request, _("The as-left points are removed."))
    return redirect(session)


@require_POST
def again(request: SignedIn, pk: int) -> HttpResponse:
    like = get_object_or_404(Session, pk=pk)
    with refusal_as_message(request):
        session = copying.calibrate_again(actor=request.user, like=like)
        messages.success(request, _("The new session is open. Check its standards and record the room."))
        return redirect("session-edit", session.pk)
    return redirect(like)


def blank_worksheet(request: HttpRequest, pk: int) -> HttpResponse:
    session = get_object_or_404(Session, pk=pk)
    points = []
    for point in session.points.filter(skipped_because=""):
        columns = [column for name, column in point.definition.columns.items() if takes_column(point, name)]
        rows = min(max((column.readings for column in columns), default=0), MOST_ROWS_ON_PAPER)
        points.append((point, columns, range(1, rows + 1)))
    context = {"object": session, "points": points, "roles": fill_roles(session)}
    return render(request, "instruments/blank_worksheet.html", context)
