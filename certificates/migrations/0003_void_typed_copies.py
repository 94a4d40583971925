"""A typed copy of one of the laboratory's own certificates is void once that is withdrawn or replaced."""

import re
import unicodedata

from django.db import migrations


def words(text):
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", text).casefold()))


def is_copy(record, certificate, lab_names):
    if record.submissions.filter(pk__lte=certificate.submission_id).exists():
        return False
    issuer = words(record.issuer)
    names = {words(name) for name in (*lab_names, certificate.frozen["lab"]["name"])}
    standard, calibrated = record.standard, certificate.instrument
    same_serial = words(calibrated.serial) == words(standard.serial)
    if not (calibrated.pk == standard.pk or (same_serial and not calibrated.is_standard)):
        return issuer in names
    alike = any(name.startswith(issuer) or issuer.startswith(name) for name in names)
    return alike or record.valid_from == certificate.performed_on


def void_typed_copies(apps, _editor):
    certificates = apps.get_model("certificates", "Certificate").objects
    records = apps.get_model("instruments", "StandardCertificate").objects
    instruments = apps.get_model("instruments", "Instrument")._base_manager
    lab_names = list(apps.get_model("core", "Lab").objects.values_list("name", flat=True))
    ended = certificates.filter(ending__isnull=False).values_list("number", "pk")
    by_number = {words(number): pk for number, pk in ended}
    for record in list(records.filter(source=None).select_related("standard")):
        found = by_number.get(words(record.number))
        if not (found and is_copy(record, certificates.get(pk=found), lab_names)):
            continue
        records.filter(pk=record.pk).update(void=True)
        in_force = records.filter(standard=record.standard, revised_by=None).order_by("-valid_from", "-id")
        if in_force.first() == record:
            # A void certificate leaves the standard due from its first day.
            instruments.filter(pk=record.standard_id).exclude(status="retired").update(
                due_on=record.valid_from
            )


class Migration(migrations.Migration):
    dependencies = [("certificates", "0002_triggers_and_indexes")]
    operations = [migrations.RunPython(void_typed_copies, migrations.RunPython.noop)]
