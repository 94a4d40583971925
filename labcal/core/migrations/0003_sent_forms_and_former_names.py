from typing import Any

import django.utils.timezone
from django.db import migrations, models

from labcal.core.permanence import protect


def find_former_names(apps: Any, _editor: object) -> None:
    """Every renaming is in the audit trail. Going back from today's names gives each earlier pair."""
    changes = apps.get_model("core", "AuditEntry").objects.filter(record_type="core.user", action="changed")
    for person in apps.get_model("core", "User").objects.all():
        name, username = person.name, person.username
        for entry in changes.filter(record_id=person.pk).order_by("-pk"):
            if entry.before.keys() & {"name", "username"}:
                name, username = entry.before.get("name", name), entry.before.get("username", username)
                person.former_names.insert(0, [entry.pk, name, username])
        if person.former_names:
            person.save(update_fields=["former_names"])


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0002_triggers_and_indexes"),
    ]

    operations = [
        migrations.CreateModel(
            name="SentForm",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(max_length=64, unique=True)),
                ("request_id", models.UUIDField()),
                ("at", models.DateTimeField(db_index=True, default=django.utils.timezone.now)),
                ("answered_at", models.DateTimeField(null=True)),
                ("reply", models.TextField(blank=True)),
            ],
        ),
        migrations.AddField(
            model_name="user",
            name="former_names",
            field=models.JSONField(blank=True, default=list, editable=False),
        ),
        migrations.AddField(
            model_name="user",
            name="links_ended",
            field=models.PositiveIntegerField(default=0, editable=False),
        ),
        protect("core_user", frozen_when="FALSE"),
        migrations.RunPython(find_former_names, migrations.RunPython.noop),
    ]
