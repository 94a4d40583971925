"""Submitting: the session is checked, copied and frozen."""

import hashlib
from collections.abc import Mapping

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from instruments.models import Session, Submission
from instruments.sessions.calculation import refresh
from instruments.sessions.checks import findings
from instruments.sessions.findings import Level
from instruments.sessions.freezing import fingerprint, frozen_copy
from instruments.sessions.notices import tell_approvers
from instruments.sessions.services import held_open, move, skip_empty_points
from labcal.core.models import User


def changed_meanwhile() -> ValidationError:
    return ValidationError(
        _(
            "The session, or a record that it uses, changed after this page was shown. "
            "Nothing is submitted. Look at the session again, and then submit it."
        )
    )


@transaction.atomic
def submit_session(
    *,
    actor: User,
    session: Session,
    reasons: Mapping[str, str] | None = None,
    skip_empty_because: str = "",
    seen: str = "",
) -> Submission:
    """`reasons` explains each deviation, by its key. Points with no reading can be skipped in one go.

    `seen` is the `fingerprint` of the session as it was shown, if it was.
    """
    session = held_open(actor, session)
    results = refresh(session) if seen else None
    if results and seen != fingerprint(results):
        raise changed_meanwhile()
    skipped = skip_empty_because.strip() and skip_empty_points(actor, session, skip_empty_because)
    # Skipping can change other points' results, through a pooled repeatability or a running total.
    if results is None or skipped:
        results = refresh(session)
    found = findings(results.as_read())
    if blocks := [finding.text for finding in found if finding.level == Level.BLOCKS]:
        raise ValidationError(blocks)
    deviations = {finding.key: finding.text for finding in found if finding.asks_for_reason}
    given = {**session.reasons, **(reasons or {})}
    session.reasons = {key: given.get(key, "").strip() for key in deviations}
    if unexplained := [key for key, reason in session.reasons.items() if not reason]:
        raise ValidationError(
            {
                f"reasons.{key}": _("%(deviation)s Give the reason.") % {"deviation": deviations[key]}
                for key in unexplained
            }
        )
    session.save(update_fields=["reasons"])
    snapshot = frozen_copy(session, results)
    submission = session.submissions.create(
        frozen=snapshot.model_dump(mode="json"),
        digest=hashlib.sha256(snapshot.model_dump_json().encode()).hexdigest(),
        by=actor,
    )
    submission.standard_certificates.set({standard.certificate_id for standard in snapshot.standards})
    move(actor, session, Session.State.SUBMITTED)
    tell_approvers(submission)
    return submission
