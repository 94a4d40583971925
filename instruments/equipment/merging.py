"""Two records of one customer, or of one instrument, become one.

What can change is moved. An issued certificate cannot, so it keeps the former id, and is found through it.
"""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import F
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from instruments.equipment import merge_plan
from instruments.equipment.dependents import ISSUED
from instruments.equipment.due_dates import refresh_due
from instruments.equipment.merge_plan import Merged, plan_merge
from instruments.equipment.removal import mark_void, whole_state
from instruments.equipment.services import store_instrument
from instruments.models import Customer, Instrument, Session
from instruments.sessions.calculation import hold_drafts, refresh
from instruments.sessions.in_visit import follow_visits
from labcal.core import audit
from labcal.core.languages import in_english, in_lab_language
from labcal.core.models import User
from labcal.core.permissions import require_manager, require_recorder


def require_merger(actor: User, record: Merged) -> None:
    """A merge of customers lets each one's logins see the other's certificates."""
    (require_manager if isinstance(record, Customer) else require_recorder)(actor)


def _hand_over_parts(actor: User, record: Instrument, into: Instrument) -> None:
    with in_lab_language():
        reason = _("It was entered on both of two records that were merged.")
    # Counted twice, a certificate would falsify the standard's drift and stability.
    for certificate in merge_plan.second_certificates(record, into):
        mark_void(actor, certificate, reason)
    merge_plan.following_changes(record).update(instrument=into)
    if not into.ranges.exists():
        record.ranges.update(instrument=into)
    record.twin, record.customer, record.due_on = record.pk, None, None


@transaction.atomic
def merge_records(*, actor: User, record: Merged, into: Merged, seal: str) -> Merged:
    """Returns the record that stays. `seal` is that of the plan that was shown."""
    require_merger(actor, record)
    held = {each.pk: audit.locked(each) for each in sorted([record, into], key=lambda each: each.pk)}
    record, into = held[record.pk], held[into.pk]
    drafts = [s.pk for each in held.values() if isinstance(each, Instrument) for s in hold_drafts(each)]
    plan = plan_merge(record, into)
    if seal != plan.seal:
        raise ValidationError(_("Nothing was merged: the records have changed. Look at them again."))
    gone, before = whole_state(record), whole_state(into)
    if isinstance(record, Instrument) and isinstance(into, Instrument):
        _hand_over_parts(actor, record, into)
    elif isinstance(record, Customer) and isinstance(into, Customer):
        merge_plan.second_records(record, into).update(twin=F("pk"))
    moved = {}
    for each in (each for each in plan.following if each.kind != ISSUED):
        moved[f"{each.kind}.{each.field}"] = list(each.records.values_list("pk", flat=True))
        each.records.update(**{each.field: into.pk})
    record.merged_into, record.void_reason = into, "merged"
    record.save()
    if isinstance(into, Instrument):
        store_instrument(into, plan.values)
        refresh_due(into)
        drafts += [session.pk for session in hold_drafts(into)]
    else:
        audit.assign(into, plan.values).save()
    with in_english():
        after = {"merged_into": f"{into} (#{into.pk})", "moved": moved}
    audit.log(actor, gettext_noop("merged"), record, before=gone, after=after)
    now = whole_state(into)
    audit.log_difference(actor, into, before, dict.fromkeys(before) | now)
    with in_english():
        audit.log(actor, gettext_noop("merged"), into, after={"merged record": f"{record} (#{record.pk})"})
    for session in Session.objects.filter(pk__in=drafts):
        if session.instrument_id == into.pk:
            follow_visits(actor, session)
        refresh(session)
    return into
