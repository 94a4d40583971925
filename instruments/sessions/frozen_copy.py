"""The copy that a submission keeps: English, with its wording in the other languages."""

import hashlib
from collections.abc import Callable
from typing import TypeVar

from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils import translation
from django.utils.translation import gettext as _

from budgets.engine.messages import ENGLISH, OPEN_MARK, using_decimal_mark
from instruments.models import Session, Submission
from instruments.sessions.calculation import Results, calculate
from instruments.sessions.checks import deviations
from instruments.sessions.differences import Difference, compared, differences
from instruments.sessions.freezing import take_snapshot
from instruments.sessions.printed import entries
from instruments.snapshot.schema import Deviation, Snapshot
from instruments.snapshot.translations import NotOnlyWording, wording_of
from labcal.core.languages import in_english

Copy = TypeVar("Copy", bound=Snapshot)


def in_every_language(make: Callable[[], Copy]) -> Copy:
    """`make` words its copy in the active language, and is called once in each."""
    with in_english():
        english = make()
    plain, wording = english.model_dump(mode="json"), {}
    for code in (code for code, _name in settings.LANGUAGES if code != ENGLISH):
        with translation.override(code), using_decimal_mark(OPEN_MARK):
            other = make()
        try:
            wording[code] = wording_of(plain, other.model_dump(mode="json"))
        except NotOnlyWording as place:
            # Such as a customer's address, changed by someone else between two of the calls.
            message = _("The session's copy came out differently in two languages, at %(place)s. Try again.")
            raise ValidationError(message % {"place": place}) from None
    return english.model_copy(update={"wording": wording})


def copy_of(results: Results) -> Snapshot:
    """In the results' language alone."""
    explained = [
        Deviation(text=finding.text, reason=finding.reason or results.session.reasons.get(finding.key, ""))
        for finding in deviations(results)
    ]
    return take_snapshot(results, explained)


def fingerprint(results: Results) -> str:
    """Of English results: the same for as long as the session would be frozen the same."""
    with in_english():
        printed = entries(take_snapshot(results, []), with_budgets=True)
    return hashlib.sha256(repr(printed).encode()).hexdigest()


def changes_since(submission: Submission, results: Results) -> list[Difference]:
    """How the session would be frozen now, from its English results, against how it was."""
    with in_english():
        if not compared(submission.snapshot, copy_of(results)):
            return []
    return compared(submission.snapshot, in_every_language(lambda: copy_of(calculate(submission.session))))


def _with_changes(copy: Snapshot, replaced: Snapshot) -> Snapshot:
    assert copy.amendment
    changes = differences(replaced, copy) or [_("No printed figure or statement.")]
    return copy.as_read().model_copy(
        update={"amendment": copy.amendment.model_copy(update={"changes": changes})}
    )


def frozen_copy(session: Session) -> Snapshot:
    copy, amended = in_every_language(lambda: copy_of(calculate(session))), session.amends
    return in_every_language(lambda: _with_changes(copy, amended.snapshot)) if amended else copy
