"""Who is told by mail that a session waits for review."""

from instruments.models import Submission
from instruments.sessions.approvers import why_not_approve
from instruments.snapshot.schema import Snapshot
from labcal.mail.models import Kind
from labcal.mail.queueing import queue_for_people, reachable


def instrument_line(snapshot: Snapshot) -> str:
    return f"{snapshot.instrument.name}, {snapshot.instrument.serial}"


def tell_approvers(submission: Submission) -> None:
    staff = reachable(Kind.REVIEW).filter(customer_id=None)
    approvers = (person for person in staff if not why_not_approve(person, submission.session))
    queue_for_people(Kind.REVIEW, submission.pk, instrument_line(submission.snapshot), approvers)
