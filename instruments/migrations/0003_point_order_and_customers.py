import django.db.models.deletion
from django.db import migrations, models

import labcal.core.fields


class Migration(migrations.Migration):
    dependencies = [("instruments", "0002_triggers_and_indexes")]

    operations = [
        migrations.AlterModelOptions("point", {"ordering": ["position", "id"]}),
        migrations.AddField("point", "position", models.PositiveIntegerField(default=0, editable=False)),
        migrations.AddField(
            "session",
            "entered_for",
            labcal.core.fields.DocumentField(blank=True, default=dict, editable=False),
        ),
        migrations.AddField("session", "keeps_customer", models.BooleanField(default=False, editable=False)),
        migrations.AddField(
            "visit",
            "customer",
            models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="visits",
                to="instruments.customer",
                verbose_name="customer",
            ),
        ),
    ]
