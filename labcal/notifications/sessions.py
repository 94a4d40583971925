"""The letters about a session's review."""

from textwrap import indent

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from certificates.models import Review
from instruments.models import Session, Submission
from instruments.sessions.approvers import why_not_approve
from instruments.sessions.notices import instrument_line
from labcal.core.models import Lab, User
from labcal.mail.message import Letter, Stale, link, one_line
from labcal.mail.models import Message


def facts(submission: Submission) -> str:
    snapshot = submission.snapshot.as_read()
    lines = [
        _("Instrument: %(instrument)s") % {"instrument": instrument_line(snapshot)},
        _("Customer: %(customer)s") % {"customer": snapshot.customer.name},
        _("Date of the work: %(day)s") % {"day": snapshot.performed_on},
    ]
    return "\n".join(map(one_line, lines))


def _words(submission: Submission, person: User) -> dict[str, object]:
    instrument = instrument_line(submission.snapshot.as_read())
    return {"number": submission.session_id, "instrument": instrument, "person": person}


def _is_still(submission: Submission, state: str) -> bool:
    session = submission.session
    return session.state == state and not session.submissions.filter(pk__gt=submission.pk).exists()


def review_waiting(message: Message, lab: Lab) -> Letter:
    submission = Submission.objects.get(pk=message.record_id)
    if not _is_still(submission, Session.State.SUBMITTED):
        raise Stale(gettext_lazy("The review is already done."))
    if not message.person or why_not_approve(message.person, submission.session):
        raise Stale(gettext_lazy("The person may no longer approve this session."))
    words = _words(submission, submission.by)
    return Letter(
        _("Session %(number)s waits for review: %(instrument)s") % words,
        [
            _("%(person)s submitted session %(number)s, which you may approve.") % words,
            facts(submission),
            link(lab, reverse("review", args=[submission.session_id])),
        ],
    )


def _quoted(comment: str) -> str:
    return indent(comment, "> ", lambda _line: True)


def session_returned(message: Message, lab: Lab) -> Letter:
    review = Review.objects.get(pk=message.record_id)
    submission = review.submission
    if not _is_still(submission, Session.State.RETURNED):
        raise Stale(gettext_lazy("The session has been submitted again, or cancelled."))
    words = _words(submission, review.by)
    return Letter(
        _("Session %(number)s was returned: %(instrument)s") % words,
        [
            _("%(person)s returned session %(number)s with these comments.") % words,
            _quoted(review.comment),
            *(f"{comment.point}\n{_quoted(comment.text)}" for comment in submission.comments.all()),
            facts(submission),
            link(lab, submission.session.get_absolute_url()),
        ],
    )
