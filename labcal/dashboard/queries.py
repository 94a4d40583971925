"""The work that waits for a person. Each query starts from an indexed state, which few records are in."""

from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery, TextField, Value
from django.db.models.functions import Coalesce, NullIf

from budgets.models import Authorisation, Procedure, retired
from certificates.models import IssueJob, PointComment, Review
from certificates.review.views import waiting
from instruments.models import Instrument, IntermediateCheck, ReadingChange, Session, StatusChange
from labcal.core.models import Lab, User


def drafts_of(user: User) -> QuerySet[Session]:
    return Session.objects.filter(state=Session.State.DRAFT, operator=user).order_by("performed_on", "id")


def returned_to(user: User) -> QuerySet[Session]:
    """Each with its `reviewer`, and their `comment`: on the whole session, or else the first at a point."""
    review = Review.objects.filter(submission__session=OuterRef("pk")).order_by("-id")
    at_points = PointComment.objects.filter(submission__session=OuterRef("pk")).order_by("-submission", "id")
    comment = Coalesce(
        NullIf(Subquery(review.values("comment")[:1]), Value("")),
        Subquery(at_points.values("text")[:1]),
        output_field=TextField(),
    )
    returned = Session.objects.filter(state=Session.State.RETURNED, operator=user).order_by("id")
    return returned.annotate(comment=comment, reviewer=Subquery(review.values("by__name")[:1]))


def reviews_for(user: User) -> QuerySet[Session]:
    """The waiting sessions for which `instruments.sessions.approvers.why_not_approve` has no objection."""
    if not user.may_review:
        return Session.objects.none()
    named = Authorisation.objects.filter(
        procedure_key=OuterRef("procedure__key"), duty=Authorisation.Duty.APPROVE
    )
    own = ReadingChange.objects.filter(reading__point__session=OuterRef("pk"), by=user)
    return waiting().filter(
        ~Exists(named) | Exists(named.filter(person=user)),
        ~Exists(own) | Exists(Lab.objects.filter(one_person=True)),
    )


def procedure_drafts_for(user: User) -> QuerySet[Procedure]:
    """Those for which `budgets.procedure_versions.why_not_approve` has no objection."""
    if not user.may_review:
        return Procedure.objects.none()
    drafts = Procedure.objects.filter(status=Procedure.Status.DRAFT).defer("source").order_by("id")
    drafts = drafts.exclude(retired())
    return drafts.filter(~Q(authors=user) | Exists(Lab.objects.filter(one_person=True)))


def failed_issues() -> QuerySet[IssueJob]:
    failing = Q(failures__gt=0) | Q(unfinished__gte=IssueJob.MOST_UNFINISHED)
    return (
        IssueJob.objects.filter(failing)
        .select_related("certificate")
        .defer("certificate__frozen")
        .order_by("pk")
    )


def failed_checks() -> list[IntermediateCheck]:
    """For each standard that a check suspended and nobody has since dealt with, the latest such check."""
    changes = StatusChange.objects.filter(instrument=OuterRef("instrument"))
    # A return to service that is dated before a change already on record never took effect.
    overruled = changes.filter(id__lt=OuterRef("id"), since__gt=OuterRef("since"))
    lifted = changes.filter(~Exists(overruled), status=Instrument.Status.IN_SERVICE, id__gt=OuterRef("id"))
    suspensions = StatusChange.objects.filter(
        ~Exists(lifted),
        instrument=OuterRef("standard"),
        since=OuterRef("day"),
        status=Instrument.Status.SUSPENDED,
    )
    checks = IntermediateCheck.objects.filter(
        Exists(suspensions), standard__status=Instrument.Status.SUSPENDED, standard__void_reason=""
    )
    # Figures are decimal text, which the database cannot compare.
    failed = (check for check in checks.select_related("standard").order_by("day", "id") if not check.passed)
    return list({check.standard_id: check for check in failed}.values())
