"""The reviewer's page."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import Max, QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop, pgettext
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from budgets.authorisations import Duty, authorise, named_for, role_allows
from budgets.models import Procedure
from certificates import pdf
from certificates.review import services as decisions
from certificates.review.examination import Examination, examine, undrawable_message
from certificates.wording.coverage import coverage_statement
from instruments.filters import SessionFilters
from instruments.models import ReadingChange, Session, Submission
from instruments.sessions.approvers import why_not_approve
from instruments.sessions.differences import differences
from instruments.sessions.findings import Finding, Level
from instruments.sessions.previous_result import compare, last_calibration
from labcal.core.accounts.lockout import confirm_password
from labcal.core.editing.conflicts import Edit
from labcal.core.editing.form_state import state_of
from labcal.core.exports import download
from labcal.core.forms import Lines, SignedIn, form_page, posted, show_refusal, turn_back
from labcal.core.lists import Column, list_page
from labcal.core.models import Lab, User
from labcal.core.permissions import require_manager, require_reviewer
from labcal.core.views.access import password_field

MOST_CHANGES_NAMED = 12  # in the comment of a return


class ReviewForm(forms.Form):
    seen = forms.IntegerField(widget=forms.HiddenInput)
    comment = forms.CharField(
        label=gettext_lazy("Comment"),
        required=False,
        max_length=5000,
        widget=Lines(2),
        help_text=gettext_lazy("A return needs a comment, here or at a point: say what should change."),
    )
    password = password_field(gettext_lazy("Your password, to approve"), "current-password", required=False)

    def __init__(self, *args: Any, session: Session, ticks: Sequence[Finding] = ()) -> None:
        super().__init__(*args)
        self.ticks = {f"acknowledge.{each.key}": each for each in ticks}
        for name, finding in self.ticks.items():
            self.fields[name] = forms.BooleanField(label=finding.text, required=False)
        self.points = session.points.in_bulk()
        for pk, point in self.points.items():
            self.fields[f"point.{pk}"] = forms.CharField(
                label=_("Note to the technician at %(point)s") % {"point": point},
                required=False,
                max_length=5000,
                # It stands with its point, outside the form's element.
                widget=forms.Textarea({"rows": 2, "form": "decision"}),
            )

    def tick_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.ticks]

    def acknowledged(self) -> list[str]:
        return [finding.key for name, finding in self.ticks.items() if self.cleaned_data[name]]

    def decision(self) -> dict[str, Any]:
        typed = self.cleaned_data
        at_points = {pk: typed[f"point.{pk}"] for pk in self.points}
        return {"seen": typed["seen"], "comment": typed["comment"], "point_comments": at_points}


def _confirm_approver(request: SignedIn, session: Session, password: str) -> None:
    """An unattended browser must not be enough. The slow hash is worked out before any row is held."""
    if not password:
        raise ValidationError({"password": _("Give your password to approve.")})
    failure = gettext_noop("gave a wrong password to approve")
    confirm_password(request, password, failure=failure, record=session)


def _returned_because(found: Examination) -> str:
    lines = [". ".join(filter(None, [each.entry.place, each.text])) for each in found.changes]
    return "\n".join([_("The records have changed since the submission:"), *lines[:MOST_CHANGES_NAMED]])


def _decide(request: SignedIn, session: Session, form: ReviewForm, found: Examination) -> HttpResponse | None:
    decision = {"actor": request.user, "session": session, **form.decision()}
    try:
        if "approve" in request.POST:
            _confirm_approver(request, session, form.cleaned_data["password"])
            return redirect(decisions.approve_session(**decision, acknowledged=form.acknowledged()))
        if request.POST.get("return") == "outdated" and found.is_outdated:
            decision["comment"] = "\n".join([decision["comment"], _returned_because(found)])
        decisions.return_session(**decision)
    except ValidationError as refusal:
        show_refusal(form, refusal)
        return None
    messages.success(request, _("The session is back with the technician."))
    return redirect(session)


def _at_points(session: Session, form: ReviewForm) -> dict[int, dict[str, object]]:
    changes = defaultdict(list)
    history = ReadingChange.objects.for_display().filter(reading__point__session=session)
    # A first entry is no change.
    for change in history.exclude(old="", left_out_because=""):
        changes[change.reading.point_id].append(change)
    return {pk: {"changes": changes[pk], "field": form[f"point.{pk}"]} for pk in form.points}


def _context(
    reviewer: User, submission: Submission, form: ReviewForm, found: Examination
) -> dict[str, object]:
    session, copy = submission.session, submission.snapshot.as_read()
    barred = list(filter(None, [why_not_approve(reviewer, session)]))
    returned = list(session.submissions.filter(pk__lt=submission.pk).select_related("review__by"))
    last = last_calibration(session)
    comparisons = compare(last.snapshot.tables, copy.tables) if last else []
    return {
        "object": session,
        "submission": submission,
        "copy": copy,
        "form": form,
        "obstacles": [*barred, *found.obstacles],
        "findings": [*(Finding(Level.BLOCKS, text) for text in barred), *found.findings],
        "examination": found,
        "coverage": coverage_statement(copy.tables),
        "returned": returned,
        "differences": differences(returned[-1].snapshot, submission.snapshot) if returned else [],
        "last": last,
        "comparisons": comparisons,
        "at_points": _at_points(session, form),
        # A fit shows a point in two tables, and its comment belongs in only one.
        "commented_in": {point.id: table for table in copy.tables for point in table.points},
        "meaning": decisions.approval_meaning(),
    }


@sensitive_post_parameters("password")
def review(request: SignedIn, pk: int) -> HttpResponse:
    session = get_object_or_404(Session, pk=pk)
    if not request.user.may_review:
        raise PermissionDenied(why_not_approve(request.user, session))
    waiting = session.last_submission() if session.state == Session.State.SUBMITTED else None
    found = examine(waiting) if waiting else Examination([], [])
    form = ReviewForm(posted(request), session=session, ticks=found.to_acknowledge)
    if form.is_valid() and (response := _decide(request, session, form, found)):
        return response
    if not waiting:
        return turn_back(request, decisions.why_not_waiting(session), session)
    return render(request, "certificates/review.html", _context(request.user, waiting, form, found))


@never_cache
def preview(request: SignedIn, pk: int) -> HttpResponse:
    """Made on request and never stored. It takes no number and no signature."""
    require_reviewer(request.user)
    session = get_object_or_404(Session, pk=pk)
    if why := decisions.why_not_waiting(session):
        return turn_back(request, why, session)
    content = decisions.content_for(
        session.last_submission().snapshot,
        number=_("PREVIEW"),
        approver=request.user,
        now=Lab.objects.get().now(),
        preview=True,
    )
    try:
        return download(
            _("Preview of %(session)s") % {"session": session}, "pdf", pdf.render(content), "application/pdf"
        )
    except pdf.LogoError as fault:
        messages.error(request, str(fault))
        return redirect("review", pk)
    except pdf.UndrawableError:
        messages.error(request, undrawable_message(pdf.undrawable(content)))
        return redirect("review", pk)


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


class AuthorisationForm(forms.Form):
    def __init__(self, *args: Any, procedure: Procedure) -> None:
        super().__init__(*args)
        everyone = User.objects.order_by("name")
        for duty, label in (
            (Duty.PERFORM, _("May perform it")),
            (Duty.APPROVE, _("May approve its sessions")),
        ):
            named = named_for(procedure, duty)
            offered = [person.pk for person in everyone if role_allows(person, duty) or person in named]
            self.fields[duty.value] = forms.ModelMultipleChoiceField(
                everyone.filter(pk__in=offered),
                label=label,
                initial=named,
                required=False,
                widget=forms.CheckboxSelectMultiple,
            )


def procedure_people(request: SignedIn, pk: int) -> HttpResponse:
    require_manager(request.user)
    procedure = get_object_or_404(Procedure, pk=pk)
    edit = Edit(
        request, procedure, lambda each: state_of(AuthorisationForm(procedure=each)), hold=Lab.objects.get()
    )
    form = AuthorisationForm(posted(request), procedure=procedure)

    def save() -> Procedure:
        authorise(actor=request.user, procedure=procedure, **form.cleaned_data)
        return procedure

    return form_page(
        request,
        form,
        save,
        title=_("Authorised people: %(procedure)s") % {"procedure": procedure.name},
        intro=_(
            "This holds for every version. While nobody is ticked for a duty, "
            "everyone whose role allows it may do it."
        ),
        back=procedure.get_absolute_url(),
        edit=edit,
    )
