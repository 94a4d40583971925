from django.db import migrations, models
from django.db.models.functions import Coalesce

from instruments.equipment.identity import Identity, identity_of


def identify(apps, editor):
    """Of twins, the first keeps the identity to itself, and the others are marked. None is changed."""
    stored = apps.get_model("instruments", "Instrument").objects.order_by("pk")
    seen, rows = set(), []
    for pk, customer, *names in stored.values_list("pk", "customer", "kind", "maker", "model", "serial"):
        identity = identity_of(*names)
        rows.append((identity, pk if (customer, identity) in seen else 0, pk))
        seen.add((customer, identity))
    with editor.connection.cursor() as cursor:
        cursor.executemany("UPDATE instruments_instrument SET identity = %s, twin = %s WHERE id = %s", rows)
    if editor.connection.vendor == "postgresql":
        editor.connection.check_constraints()  # it builds no index on a table with checks still to run


class Migration(migrations.Migration):
    dependencies = [("instruments", "0004_find_former_customers")]

    operations = [
        migrations.AddField("instrument", "identity", Identity()),
        migrations.AddField("instrument", "twin", models.PositiveBigIntegerField(default=0, editable=False)),
        migrations.RunPython(identify, migrations.RunPython.noop),
        migrations.AddConstraint(
            "instrument",
            models.UniqueConstraint(
                models.F("identity"),
                Coalesce("customer", 0, output_field=models.BigIntegerField()),
                models.F("twin"),
                name="instrument_registered_once",
            ),
        ),
    ]
