"""What a reviewer is told of a submission, in the light of the records as they are now."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from certificates.pdf import undrawable
from instruments.models import Submission
from instruments.sessions.calculation import Results, calculate
from instruments.sessions.checks import gravest_first, remarks_on
from instruments.sessions.differences import Difference
from instruments.sessions.findings import Finding, Level
from instruments.sessions.freezing import changes_since
from instruments.sessions.services import impossible_conditions
from labcal.core.languages import in_english
from labcal.core.models import Lab


@dataclass(frozen=True)
class Examination:
    findings: list[Finding]
    changes: list[Difference]  # what would be printed differently if it were submitted now

    @property
    def obstacles(self) -> list[str]:
        return [each.text for each in self.findings if each.level == Level.BLOCKS]

    @property
    def to_acknowledge(self) -> list[Finding]:
        return [each for each in self.findings if each.needs_acknowledgement]

    @property
    def is_outdated(self) -> bool:
        return any(each.entry.decisive for each in self.changes)


def undrawable_message(characters: list[str]) -> str:
    named = ", ".join(f"{character} (U+{ord(character):04X})" for character in characters)
    return _("The certificate's fonts cannot draw: %(characters)s.") % {"characters": named}


def outdated_message(changes: list[Difference]) -> str:
    decisive = list(
        dict.fromkeys(each.entry.place or each.entry.label for each in changes if each.entry.decisive)
    )
    return _(
        "The records have changed since the submission, so the certificate would be wrong: %(subjects)s. "
        "Return the session, to have it submitted again."
    ) % {"subjects": "; ".join([*decisive[:4], *["…"] * (len(decisive) > 4)])}


def examine(submission: Submission, english: Results | None = None) -> Examination:
    """The page shows this, and the approval works it out again in its own transaction.

    Give the session's `english` results if they are at hand, and it is not calculated again.
    """
    session, copy = submission.session, submission.snapshot.as_read()
    with in_english():
        english = english or calculate(session)
    results, changes = english.as_read(), changes_since(submission, english)
    faults = [role.problem for role in results.roles if role.problem]
    faults += dict.fromkeys(impossible_conditions(session).values())
    if any(each.entry.decisive for each in changes):
        faults.append(outdated_message(changes))
    if (today := Lab.objects.get().today()) < copy.performed_on:
        fault = _(
            "The date of calibration, %(day)s, is after today's date in the laboratory's time zone, "
            "%(today)s. A certificate cannot be issued before its calibration."
        )
        faults.append(fault % {"day": copy.performed_on.isoformat(), "today": today.isoformat()})
    if characters := undrawable(submission.snapshot):
        faults.append(undrawable_message(characters))
    found = [
        *(Finding(Level.BLOCKS, fault) for fault in faults),
        *(Finding(Level.REASON, each.text, reason=each.reason) for each in copy.deviations),
        *remarks_on(results, copy.tables),
    ]
    return Examination(gravest_first(found), changes)
