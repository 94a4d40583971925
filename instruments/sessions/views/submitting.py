"""The pages that end a draft: submitting it, or cancelling it."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from instruments.models import Point, Session
from instruments.sessions.calculation import calculate
from instruments.sessions.checks import findings
from instruments.sessions.findings import Finding, Level
from instruments.sessions.freezing import fingerprint, take_snapshot
from instruments.sessions.monte_carlo import simulate
from instruments.sessions.services import cancel_session, why_closed
from instruments.sessions.submission import changed_meanwhile, submit_session
from labcal.core.forms import SignedIn, form_page, posted, turn_back
from labcal.core.http.rate_limits import limit_evaluation
from labcal.core.languages import in_english
from labcal.core.permissions import require_recorder


class SubmitForm(forms.Form):
    """A written reason for each deviation, and one for all the points that were not measured."""

    def __init__(self, *args: Any, found: Sequence[Finding], empty: Sequence[Point], **options: Any) -> None:
        super().__init__(*args, **options)
        if empty:
            self.fields["skip_empty_because"] = forms.CharField(
                label=_("No readings at %(points)s. Why are these points skipped?")
                % {"points": "; ".join(map(str, empty))},
                max_length=500,
            )
        for finding in found:
            if finding.asks_for_reason:
                label = _("%(deviation)s Give the reason.") % {"deviation": finding.text}
                self.fields[f"reasons.{finding.key}"] = forms.CharField(label=label, max_length=500)


class CancelForm(forms.Form):
    reason = forms.CharField(label=gettext_lazy("Reason"), max_length=500)


def submit(request: SignedIn, pk: int) -> HttpResponse:
    require_recorder(request.user)
    session = get_object_or_404(Session, pk=pk)
    if why := why_closed(session):
        return turn_back(request, why, session)
    with in_english():
        english = calculate(session)
    results = english.as_read()
    empty = [
        point for pk, point in results.points.items() if not (results.readings[pk] or point.skipped_because)
    ]
    if not any(results.readings.values()):
        empty = []
    found = [finding for finding in findings(results) if finding.point not in empty]
    blocked = any(finding.level == Level.BLOCKS for finding in found)
    initial = {f"reasons.{key}": reason for key, reason in session.reasons.items()}
    form = SubmitForm(posted(request), found=found, empty=empty, initial=initial)
    seen, shown = request.POST.get("seen", ""), fingerprint(english)
    if seen not in ("", shown):
        # Said even if the change has brought a new question, which keeps the form from being valid.
        form.add_error(None, changed_meanwhile())

    def save() -> Session:
        typed = dict(form.cleaned_data)
        skip = typed.pop("skip_empty_because", "")
        reasons = {name.removeprefix("reasons."): reason for name, reason in typed.items()}
        submit_session(
            actor=request.user, session=session, reasons=reasons, skip_empty_because=skip, seen=seen
        )
        return session

    return form_page(
        request,
        form,
        save,
        title=_("Submit %(session)s for review") % {"session": session},
        template="instruments/submit.html",
        done=_("Submitted. The session is frozen until a reviewer decides."),
        back=session.get_absolute_url(),
        session=session,
        findings=[finding for finding in found if blocked or not finding.asks_for_reason],
        blocked=blocked,
        shown=shown,
        copy=take_snapshot(results, []),
    )


@limit_evaluation()
def monte_carlo(request: SignedIn, pk: int) -> HttpResponse:
    """The part of the submitting and review pages that comes later."""
    session = get_object_or_404(Session, pk=pk)
    tables = session.last_submission().snapshot.tables if session.is_frozen else calculate(session).tables()
    return render(request, "instruments/simulated.html", {"run": simulate(session, tables)})


def cancel(request: SignedIn, pk: int) -> HttpResponse:
    require_recorder(request.user)
    session = get_object_or_404(Session, pk=pk)
    form = CancelForm(posted(request))
    return form_page(
        request,
        form,
        lambda: cancel_session(actor=request.user, session=session, **form.cleaned_data),
        title=_("Cancel %(session)s") % {"session": session},
        intro=_("Its readings stay on record, but it can never be changed or submitted again."),
        button=_("Cancel the session"),
        done=_("The session is cancelled."),
        back=session.get_absolute_url(),
        closed=why_closed(session),
    )
