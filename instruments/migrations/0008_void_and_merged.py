import django.db.models.deletion
import django.db.models.manager
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("instruments", "0007_removed_points"),
    ]

    operations = [
        migrations.AlterModelManagers(
            name="customer",
            managers=[
                ("every", django.db.models.manager.Manager()),
            ],
        ),
        migrations.AlterModelManagers(
            name="instrument",
            managers=[
                ("every", django.db.models.manager.Manager()),
            ],
        ),
        migrations.AddField(
            model_name="customer",
            name="merged_into",
            field=models.ForeignKey(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="merged",
                to="instruments.customer",
                verbose_name="merged into",
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="void_reason",
            field=models.TextField(blank=True, editable=False, verbose_name="reason for voiding"),
        ),
        migrations.AddField(
            model_name="instrument",
            name="merged_into",
            field=models.ForeignKey(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="merged",
                to="instruments.instrument",
                verbose_name="merged into",
            ),
        ),
        migrations.AddField(
            model_name="instrument",
            name="void_reason",
            field=models.TextField(blank=True, editable=False, verbose_name="reason for voiding"),
        ),
        migrations.AddField(
            model_name="standardcertificate",
            name="void_reason",
            field=models.TextField(blank=True, editable=False, verbose_name="reason for voiding"),
        ),
    ]
