from django.db import migrations, models

from labcal.core.permanence import insist, protect

LAST = "SELECT COALESCE(MAX(position), 0) FROM certificates_certificate WHERE series = NEW.series"
START = "SELECT COALESCE(MAX(position), 0) FROM certificates_numberjump WHERE series = NEW.series"
NEXT = f"NEW.position > ({LAST}) AND NEW.position >= ({START}) AND NEW.position IN (({LAST}) + 1, ({START}))"
MESSAGE = "Certificate numbers have no gaps"
FORMERLY = insist("certificates_certificate", f"NEW.position = ({LAST}) + 1", MESSAGE)


class Migration(migrations.Migration):
    dependencies = [("certificates", "0004_acknowledged_checks")]
    operations = [
        migrations.CreateModel(
            name="NumberJump",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("series", models.CharField(max_length=60)),
                ("position", models.PositiveIntegerField()),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("series", "position"), name="one_jump_per_place")
                ]
            },
        ),
        protect("certificates_numberjump"),
        migrations.RunPython(insist("certificates_certificate", NEXT, MESSAGE).code, FORMERLY.code),
    ]
