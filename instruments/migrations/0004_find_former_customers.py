"""Whose each visit was, and for whom each session's particulars were entered, from the audit trail."""

import re
from collections import defaultdict

from django.db import migrations, models

PARTICULARS = ("site", "remarks", "due_on")


def _changes_of_owner(entries):
    """By instrument: the id of each entry that changed its owner, with the owner until then."""
    changes = defaultdict(list)
    found = entries.filter(record_type="instruments.instrument", action="changed").order_by("id")
    for pk, instrument, before in found.values_list("id", "record_id", "before").iterator():
        if "customer" in before:
            former = before["customer"] and int(re.findall(r"#(\d+)", before["customer"])[-1])
            changes[instrument].append((pk, former))
    return changes


def find_customers(apps, _editor):
    Instrument, Session, Visit = (
        apps.get_model("instruments", name) for name in ("Instrument", "Session", "Visit")
    )
    entries = apps.get_model("core", "AuditEntry").objects
    changes = _changes_of_owner(entries)
    owner = Instrument.objects.filter(pk=models.OuterRef("instrument_id")).values("customer_id")
    Visit.objects.update(customer_id=models.Subquery(owner))

    def owner_at(instrument, entry):
        return next((former for pk, former in changes[instrument.pk] if entry < pk), instrument.customer_id)

    def trail(record):
        return entries.filter(record_type=record._meta.label_lower, record_id=record.pk).order_by("id")

    for instrument in Instrument.objects.filter(pk__in=list(changes)):
        for visit in Visit.objects.filter(instrument=instrument):
            if received := trail(visit).first():
                Visit.objects.filter(pk=visit.pk).update(customer_id=owner_at(instrument, received.pk))

    filled = Session.objects.exclude(site="", remarks="", due_on=None).select_related("instrument")
    for pk in list(filled.order_by("id").values_list("id", flat=True)):
        session = filled.get(pk=pk)
        entered_for = dict.fromkeys(PARTICULARS, session.instrument.customer_id)
        if session.instrument_id in changes:
            if session.amends_id:
                entered_for |= Session.objects.get(submissions=session.amends_id).entered_for
            for entry in trail(session).filter(action__in=["added", "changed"]):
                names = [name for name in PARTICULARS if name in entry.after]
                entered_for |= dict.fromkeys(names, owner_at(session.instrument, entry.pk))
        Session.objects.filter(pk=pk).update(entered_for=entered_for)


class Migration(migrations.Migration):
    dependencies = [("core", "0002_triggers_and_indexes"), ("instruments", "0003_point_order_and_customers")]

    operations = [migrations.RunPython(find_customers, migrations.RunPython.noop)]
