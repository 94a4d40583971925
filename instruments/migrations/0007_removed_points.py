from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("instruments", "0006_prior_dates"),
    ]

    operations = [
        migrations.AddField(
            model_name="point",
            name="removed_at",
            field=models.DateTimeField(blank=True, editable=False, null=True),
        ),
        migrations.AlterField(
            model_name="session",
            name="amendment_reason",
            field=models.TextField(blank=True, editable=False, verbose_name="reason for the amendment"),
        ),
    ]
