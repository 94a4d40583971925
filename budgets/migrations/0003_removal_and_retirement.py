from django.db import migrations, models

from labcal.core.permanence import protect

GUARD = protect("budgets_procedure", frozen_when="OLD.status = 'approved'").code


class Migration(migrations.Migration):
    dependencies = [("budgets", "0002_permanent_records")]

    operations = [
        # SQLite rebuilds the table in either direction, which drops its triggers.
        migrations.RunPython(migrations.RunPython.noop, GUARD),
        migrations.CreateModel(
            name="Retirement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("procedure_key", models.CharField(max_length=50, unique=True)),
                ("reason", models.CharField(max_length=500, verbose_name="reason")),
            ],
        ),
        migrations.RemoveConstraint(model_name="procedure", name="one_row_per_version"),
        migrations.AddField(
            model_name="procedure",
            name="removed_at",
            field=models.DateTimeField(blank=True, editable=False, null=True),
        ),
        migrations.AddConstraint(
            model_name="procedure",
            constraint=models.UniqueConstraint(
                condition=models.Q(("removed_at", None)),
                fields=("key", "version"),
                name="one_row_per_version",
            ),
        ),
        migrations.RunPython(GUARD, migrations.RunPython.noop),
    ]
