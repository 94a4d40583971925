"""Which work rests on a standard, directly or through working standards."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from certificates.models import Certificate
from instruments.models import Instrument, Session, StandardCertificate, Submission
from instruments.standards.own_certificates import all_typed


@dataclass(frozen=True)
class Working:
    """A working standard's certificate, and the submission that its figures came from."""

    certificate: StandardCertificate
    source_id: int

    @cached_property
    def corrected_quantities(self) -> set[str]:
        """Its lines decide, since a typed copy may leave the corrections out."""
        return {line.quantity for line in self.certificate.lines.all() if line.deviation}

    def __str__(self) -> str:
        return f"{self.certificate.standard} ({self.certificate})"


class Reach:
    """The dates bound the days on which the standard itself was used, and not the work further down."""

    def __init__(self, standard: Instrument, since: date | None = None, until: date | None = None):
        self.standard, self.standard_ids = standard, standard.ids
        self._used = Q(standardcertificate__standard=standard)
        if since:
            self._used &= Q(submission__session__performed_on__gte=since)
        if until:
            self._used &= Q(submission__session__performed_on__lte=until)
        self._typed = [Working(record, source.pk) for record, source in all_typed()]
        self.working: dict[int, Working] = {}  # by certificate
        while found := self._next_working():
            self.working |= found

    def _links(self, condition: Q) -> QuerySet[Any]:
        return Submission.standard_certificates.through.objects.filter(condition)

    def _resting(self) -> QuerySet[Any]:
        return self._links(self._used | Q(standardcertificate__in=list(self.working))).values("submission")

    def _next_working(self) -> dict[int, Working]:
        adopted = StandardCertificate.objects.filter(source__in=self._resting()).select_related("standard")
        found = [Working(each, each.source_id or 0) for each in adopted]
        if self._typed:
            sources = self._resting().filter(submission__in=[each.source_id for each in self._typed])
            reached = set(sources.values_list("submission", flat=True))
            found += [each for each in self._typed if each.source_id in reached]
        return {each.certificate.pk: each for each in found if each.certificate.pk not in self.working}

    def certificates(self) -> QuerySet[Certificate]:
        found = Certificate.objects.filter(submission__in=self._resting())
        return found.defer("frozen").select_related("ending", "replaces", "customer", "instrument")

    def _awaiting_review(self) -> Q:
        later = Submission.objects.filter(session=OuterRef("session"), pk__gt=OuterRef("pk"))
        return Q(~Exists(later), session__state=Session.State.SUBMITTED)

    def submitted(self) -> QuerySet[Submission]:
        found = Submission.objects.filter(self._awaiting_review(), pk__in=self._resting())
        return found.defer("frozen").select_related("session__instrument__customer")

    def submissions(self) -> QuerySet[Submission]:
        """Those behind a certificate, and those that wait for review."""
        current = Q(certificate__isnull=False) | self._awaiting_review()
        return Submission.objects.filter(current, pk__in=self._resting()).order_by("pk")

    @cached_property
    def _direct(self) -> set[int]:
        return set(self._links(self._used).values_list("submission", flat=True))

    @cached_property
    def _working_used(self) -> dict[int, list[Working]]:
        used = defaultdict(list)
        links = self._links(Q(standardcertificate__in=list(self.working))).order_by("standardcertificate")
        for submission, certificate in links.values_list("submission", "standardcertificate"):
            used[submission].append(self.working[certificate])
        return dict(used)

    def is_direct(self, submission_id: int) -> bool:
        return submission_id in self._direct

    def through(self, submission_id: int) -> list[Working]:
        """Every working standard in between, each before those that it rests on."""
        behind: dict[Working, None] = {}
        for working in self._working_used.get(submission_id, []):
            behind |= dict.fromkeys([*reversed(self.through(working.source_id)), working])
        return list(reversed(behind))

    def in_words(self, submission_id: int) -> str:
        ways = [_("Directly")] if self.is_direct(submission_id) else []
        if through := self.through(submission_id):
            ways.append(_("Through %(standards)s") % {"standards": "; ".join(map(str, through))})
        return ". ".join(ways)
