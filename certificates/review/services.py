"""The reviewer's two decisions."""

import secrets
from collections.abc import Collection, Mapping
from datetime import datetime
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from certificates.content import Content
from certificates.models import Certificate, IssueJob, PointComment, Review
from certificates.notices import tell_of_return
from certificates.pdf import undrawable
from certificates.review.examination import examine, undrawable_message
from certificates.review.numbering import next_place
from certificates.tasks import issue_soon
from certificates.wording.coverage import coverage_statement
from instruments.coefficients.services import save_coefficients
from instruments.models import Session, Submission
from instruments.sessions.approvers import authors, why_not_approve
from instruments.sessions.calculation import calculate, refresh
from instruments.sessions.freezing import in_every_language
from instruments.sessions.in_visit import follow_visits
from instruments.sessions.services import move, written_reason
from instruments.snapshot.schema import Snapshot
from labcal.core import audit
from labcal.core.languages import in_english
from labcal.core.models import Lab, User
from labcal.core.permissions import require_reviewer


def approval_meaning() -> str:
    return _(
        "I have reviewed the readings, budgets and results, and authorise the issue of this certificate."
    )


def obstacles(submission: Submission) -> list[str]:
    """What has come to light since the submission, and stands in everyone's way."""
    return examine(submission).obstacles


def why_not_waiting(session: Session) -> str:
    return {
        Session.State.DRAFT: _("This session is a draft, not waiting for review."),
        Session.State.RETURNED: _("This session is returned, not waiting for review."),
        Session.State.APPROVED: _("This session is approved, not waiting for review."),
        Session.State.CANCELLED: _("This session is cancelled, not waiting for review."),
    }.get(Session.State(session.state), "")


def _under_review(actor: User, session: Session, seen: int) -> Submission:
    require_reviewer(actor)
    session = audit.locked(session)
    if why := why_not_waiting(session):
        raise ValidationError(why)
    submission = session.last_submission()
    if submission.pk != seen:
        raise ValidationError(_("The session was submitted again while you were reading it. Review it anew."))
    return submission


def _keep_comments(
    actor: User, submission: Submission, texts: Mapping[int, str] | None
) -> list[PointComment]:
    written = {pk: text.strip() for pk, text in (texts or {}).items() if text.strip()}
    points, kept = submission.session.points.in_bulk(written), []
    if len(points) < len(written):
        raise ValidationError(_("A comment names a point that is not in this session."))
    for pk, text in written.items():
        comment = audit.assign(
            PointComment(submission=submission, point=points[pk], by=actor), {"text": text}
        )
        comment.save()
        with in_english():
            audit.log(actor, gettext_noop("commented"), submission.session, after={str(points[pk]): text})
        kept.append(comment)
    return kept


@transaction.atomic
def return_session(
    *,
    actor: User,
    session: Session,
    seen: int,
    comment: str = "",
    point_comments: Mapping[int, str] | None = None,
) -> Review:
    """`seen` is the id of the submission that the reviewer had on screen. `point_comments` go by id."""
    submission = _under_review(actor, session, seen)
    at_points = _keep_comments(actor, submission, point_comments)
    comment = comment.strip() if at_points else written_reason(comment, "comment")
    move(actor, submission.session, Session.State.RETURNED, comment)
    follow_visits(actor, submission.session)  # a receipt may have been entered while it was frozen
    refresh(submission.session)
    review = Review.objects.create(
        submission=submission, decision=Review.Decision.RETURNED, comment=comment, by=actor
    )
    tell_of_return(review)
    return review


def _next_place(lab: Lab, year: int) -> tuple[str, int, str]:
    """Series, position and number. The lab's row is held, and a rollback gives the number back."""
    place = next_place(lab, year)
    if Certificate.objects.filter(number=place.number).exists():
        raise ValidationError(
            _("The number pattern gives %(number)s, which is taken. A manager must change it.")
            % {"number": place.number}
        )
    return place.series, place.position, place.number


def content_for(snapshot: Snapshot, *, number: str, approver: User, now: datetime, **more: Any) -> Content:
    """What approval adds is worded now, in every language, and frozen with the rest."""

    def worded() -> Content:
        copy = snapshot.as_read()
        return Content(
            **dict(copy),
            number=number,
            issued_on=now.date(),
            approved_by=approver.name,
            approved_at=now.replace(microsecond=0),
            coverage=coverage_statement(copy.tables),
            approval_meaning=approval_meaning(),
            **more,
        )

    return in_every_language(worded)


def _record_coefficients(actor: User, submission: Submission) -> None:
    for fit in (table.fit for table in submission.snapshot.tables if table.fit):
        values = {"channel": fit.channel, "form": fit.form, "values": fit.coefficients, "rows": fit.document}
        dated = {
            "day": submission.snapshot.performed_on,
            "starts_history": fit.starts_history,
            "source": submission,
        }
        save_coefficients(actor=actor, instrument=submission.session.instrument, values={**values, **dated})


def _cleared(submission: Submission, acknowledged: Collection[str]) -> list[str]:
    """Refuses unless nothing blocks and every tick is given. Returns what was ticked, in English."""
    with in_english():
        english = calculate(submission.session)
    found = examine(submission, english)
    if found.obstacles:
        raise ValidationError(found.obstacles)
    unticked = {
        f"acknowledge.{each.key}": _("Acknowledge this to approve: %(check)s") % {"check": each.text}
        for each in found.to_acknowledge
        if each.key not in acknowledged
    }
    if unticked:
        raise ValidationError(unticked)
    with in_english():
        return (
            [each.text for each in examine(submission, english).to_acknowledge]
            if found.to_acknowledge
            else []
        )


@transaction.atomic
def approve_session(
    *,
    actor: User,
    session: Session,
    seen: int,
    comment: str = "",
    point_comments: Mapping[int, str] | None = None,
    acknowledged: Collection[str] = (),
) -> Certificate:
    """For callers that know who is there. The page asks for the password first.

    `acknowledged` holds the keys of the checks that the reviewer has ticked.
    """
    submission = _under_review(actor, session, seen)
    session, snapshot = submission.session, submission.snapshot
    if reason := why_not_approve(actor, session):
        raise PermissionDenied(reason)
    # Held first, so that nothing can be corrected unseen while this waits for its turn at the numbers.
    lab = audit.locked(Lab.objects.get())
    ticked = _cleared(submission, acknowledged)
    now = lab.now()
    series, position, number = _next_place(lab, now.year)
    code = secrets.token_urlsafe(16)
    content = content_for(
        snapshot,
        number=number,
        approver=actor,
        now=now,
        self_approved=authors(session).contains(actor),
        verification_url=lab.public_url.rstrip("/") + reverse("verification", args=[code])
        if lab.public_url
        else "",
    )
    if characters := undrawable(content):
        raise ValidationError(undrawable_message(characters))
    _keep_comments(actor, submission, point_comments)
    Review.objects.create(
        submission=submission,
        decision=Review.Decision.APPROVED,
        comment=comment,
        meaning=content.approval_meaning,
        acknowledged=ticked,
        by=actor,
        at=now,
    )
    move(actor, session, Session.State.APPROVED, comment)
    certificate = Certificate.objects.create(
        number=number,
        code=code,
        series=series,
        position=position,
        submission=submission,
        session=session,
        instrument_id=snapshot.instrument.id,
        customer_id=snapshot.customer.id,
        frozen=content.model_dump(mode="json"),
        customer_name=snapshot.customer.name,
        instrument_name=snapshot.instrument.name,
        serial=snapshot.instrument.serial,
        performed_on=snapshot.performed_on,
        issued_on=content.issued_on,
    )
    _record_coefficients(actor, submission)
    IssueJob.objects.create(certificate=certificate)
    audit.log(
        actor,
        gettext_noop("numbered"),
        certificate,
        after={"submission": submission.digest, "meaning": content.approval_meaning}
        | ({"acknowledged": ticked} if ticked else {}),
    )
    # The approval stands whatever the broker does, and must not be reported as having failed.
    transaction.on_commit(lambda: issue_soon(certificate.pk), robust=True)
    return certificate
