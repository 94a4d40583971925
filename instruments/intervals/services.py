"""A person's decision on the interval, logged with what LabCal proposed."""

from dataclasses import asdict

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from instruments.equipment.due_dates import refresh_due
from instruments.intervals.loading import proposal_for
from instruments.models import Instrument
from labcal.core import audit
from labcal.core.languages import in_english
from labcal.core.models import User
from labcal.core.permissions import require_recorder

MOST_MONTHS = 1200


@transaction.atomic
def decide_interval(
    *, actor: User, instrument: Instrument, months: int, reason: str = "", seen: int | None = None
) -> Instrument:
    """`seen` is the proposal that the person had on screen, in months, or 0 if there was none."""
    require_recorder(actor)
    instrument = audit.locked(instrument)
    instrument.require_not_void()
    if not 1 <= months <= MOST_MONTHS:
        raise ValidationError({"months": _("Give from 1 to %(most)d months.") % {"most": MOST_MONTHS}})
    with in_english():
        proposal = proposal_for(instrument)
    if seen is not None and seen != (proposal.months or 0):
        raise ValidationError(_("The proposal changed while you were reading it. Read it anew."))
    if months != proposal.months and not reason.strip():
        raise ValidationError({"reason": _("This is not what the history proposes. Give the reason.")})
    before, instrument.interval_months = instrument.interval_months, months
    instrument.save(update_fields=["interval_months"])
    audit.log(
        actor,
        gettext_noop("interval decided"),
        instrument,
        before={"interval_months": before},
        after={"interval_months": months, "proposal": asdict(proposal)},
        reason=reason.strip(),
    )
    refresh_due(instrument)
    return instrument
