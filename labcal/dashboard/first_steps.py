"""A new lab's way to its first certificate. Whether a step is done follows from the records."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from django.urls import reverse
from django.utils.translation import gettext as _

from budgets.models import Procedure, procedures_in_use
from certificates.models import Certificate
from instruments.models import Instrument, Session, Standard
from instruments.sessions.approvers import why_not_approve
from instruments.standards.validity import Unfit, certificate_on, why_unfit_for
from labcal.core.models import Lab, Role, User

MOST_STANDARDS = 200


@dataclass(frozen=True)
class Link:
    text: str
    address: str


@dataclass(frozen=True)
class Step:
    title: str
    done: bool
    why: str = ""
    action: Link | None = None
    others: Sequence[Link] = ()


@dataclass(frozen=True)
class Guide:
    steps: list[Step]

    @property
    def next(self) -> Step:
        return next(step for step in self.steps if not step.done)


def guide_for(user: User) -> Guide | None:
    """None once the lab has a certificate, and for those who can do nothing towards one."""
    if not user.may_record or Certificate.objects.exists():
        return None
    lab = Lab.objects.get()
    today = lab.today()
    newest = Standard.objects.exclude(status=Instrument.Status.RETIRED).order_by("-id")
    standards = list(newest.prefetch_related("certificates__lines", "status_changes")[:MOST_STANDARDS])
    instrument = Instrument.objects.filter(is_standard=False).order_by("-id").first()
    nearest, lacking = _nearest_procedure(standards, instrument, today)
    sessions = Session.objects.select_related("procedure").order_by("id")
    submitted = sessions.filter(state=Session.State.SUBMITTED).first()
    session = submitted or sessions.filter(state__in=Session.OPEN).last()
    equipment = [
        _standard(standards, today),
        _procedure(user, nearest, lacking, standards),
        _instrument(instrument),
    ]
    if session:
        # Once a session exists, its own page says what equipment it lacks on its date of calibration.
        equipment = [replace(step, done=True) for step in equipment]
    managers = [_profile(lab), _people(lab)]
    if not user.may_manage:
        managers = [step for step in managers if step.done]
    return Guide(
        [*managers, *equipment, _session(lab, session, instrument, nearest), _review(user, submitted)]
    )


def _profile(lab: Lab) -> Step:
    return Step(
        _("The laboratory's profile"),
        bool(lab.address),
        _("Every certificate prints the laboratory's address, and takes its number from the pattern there."),
        Link(_("Give the laboratory's address"), reverse("lab")),
    )


def _working_alone() -> Link:
    return Link(_("I work alone: switch on “one-person lab”"), reverse("lab", fragment="id_one_person"))


def _people(lab: Lab) -> Step:
    working = User.objects.filter(is_active=True, role__in=[Role.TECHNICIAN, Role.REVIEWER, Role.MANAGER])
    return Step(
        _("People"),
        lab.one_person or working.count() > 1,
        _(
            "Whoever enters readings cannot approve them, so add a second person. "
            "A one-person lab may approve its own work, and its certificates then say so."
        ),
        Link(_("Add a person"), reverse("person-add")),
        [_working_alone()],
    )


def _certify(standard: Standard) -> Link:
    text = _("Add the certificate of %(standard)s") % {"standard": standard}
    return Link(text, reverse("standard-certificate-add", args=[standard.pk]))


def _why_not_valid(standard: Standard, today: date) -> str:
    try:
        certificate_on(standard, today)
    except Unfit as unfit:
        return str(unfit)
    return ""


def _standard(standards: Sequence[Standard], today: date) -> Step:
    faults = [_why_not_valid(each, today) for each in standards]
    why = _("Add an instrument that you measure with: budgets take its uncertainty from its certificate.")
    action = Link(_("Add a standard"), reverse("standard-add"))
    if standards:
        action = _certify(standards[0])
        why = _("Type in its certificate, or read it from a DCC: budgets take the uncertainty from there.")
        why = faults[0] if standards[0].certificates.all() else why
    return Step(_("A standard with its certificate"), not all(faults), why, action)


def _nearest_procedure(
    standards: Sequence[Standard], instrument: Instrument | None, today: date
) -> tuple[Procedure | None, list[str]]:
    """The procedure that the standards come nearest to serving, and the roles that none of them can fill."""

    def unfilled(procedure: Procedure) -> list[str]:
        file = procedure.file
        return [
            role for role in file.roles if all(why_unfit_for(each, file, role, today) for each in standards)
        ]

    def distance(pair: tuple[Procedure, list[str]]) -> tuple[bool, int, bool, int]:
        file, roles = pair[0].file, pair[1]
        suits = instrument is not None and file.is_for(instrument.kind)
        return bool(roles) and len(roles) == len(file.roles), len(roles), not suits, -pair[0].pk

    return min(((each, unfilled(each)) for each in procedures_in_use()), key=distance, default=(None, []))


def _procedure(
    user: User, nearest: Procedure | None, lacking: Sequence[str], standards: Sequence[Standard]
) -> Step:
    title, browse = _("A procedure"), Link(_("See the procedures"), reverse("procedures"))
    write = [Link(_("Write a procedure"), reverse("procedure-add"))] if user.may_manage else []
    if nearest and not lacking:
        return Step(title, True)
    if standards and not standards[0].certificates.all():
        why = _("A procedure can use a standard only once it has a certificate.")
        return Step(title, False, why, _certify(standards[0]), [browse, *write])
    if draft := Procedure.objects.filter(status=Procedure.Status.DRAFT, shipped_digest="").last():
        why = _("A second person must approve a procedure before it is used, except in a one-person lab.")
        return Step(
            title,
            False,
            why,
            Link(_("Open %(record)s") % {"record": draft}, draft.get_absolute_url()),
            [browse],
        )
    add = Link(_("Add a standard"), reverse("standard-add"))
    if nearest is None or len(lacking) == len(nearest.file.roles):
        why = _(
            "No procedure can use your standards yet: add those that one of them names, or write your own."
        )
        return Step(title, False, why, browse, [add, *write])
    file = nearest.file
    needs = [
        f"{file.roles[role].label} ({', '.join(map(file.word, dict(file.needs_of(role))))})"
        for role in lacking
    ]
    why = _("“%(procedure)s” is the nearest to your standards, and still needs one for: %(roles)s.")
    return Step(
        title, False, why % {"procedure": nearest.name, "roles": "; ".join(needs)}, add, [browse, *write]
    )


def _instrument(instrument: Instrument | None) -> Step:
    return Step(
        _("An instrument"),
        instrument is not None,
        _("Register what is to be calibrated, with its resolution. If a customer owns it, add them first."),
        Link(_("Register an instrument"), reverse("instrument-add")),
        [Link(_("Add a customer"), reverse("customer-add"))],
    )


def _session(
    lab: Lab, session: Session | None, instrument: Instrument | None, procedure: Procedure | None
) -> Step:
    title = _("A session")
    if session:
        why = _("Enter the readings of each point, and then submit the session for review.")
        go_on = Link(_("Open %(record)s") % {"record": session}, session.get_absolute_url())
        return Step(title, not session.is_open, why, go_on)
    why = _("A session holds one calibration's readings. Whoever enters them cannot approve them.")
    if lab.one_person:
        why = _("A session holds one calibration's readings, and works out their uncertainty.")
    chosen = {"instrument": instrument.pk, "procedure": procedure.pk} if instrument and procedure else {}
    return Step(title, False, why, Link(_("Open a session"), reverse("session-start", query=chosen)))


def _review(user: User, session: Session | None) -> Step:
    title = _("Review and approval")
    if session is None:
        return Step(title, False)
    if not why_not_approve(user, session):
        why = _("Read the results and approve them. LabCal then numbers and signs the certificate.")
        return Step(title, False, why, Link(_("Review the session"), reverse("review", args=[session.pk])))
    reviewers = User.objects.filter(is_active=True, role__in=[Role.REVIEWER, Role.MANAGER]).order_by("name")
    if approver := next((each for each in reviewers if not why_not_approve(each, session)), None):
        why = _("%(person)s can now sign in and approve the session. That issues the certificate.")
        return Step(title, False, why % {"person": approver})
    why = _("Nobody may approve the session yet: it needs an authorised reviewer who entered no readings.")
    if not user.may_manage:
        return Step(title, False, why)
    return Step(title, False, why, Link(_("Add a person"), reverse("person-add")), [_working_alone()])
