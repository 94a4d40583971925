from django.db import migrations

import labcal.core.fields
from labcal.core.permanence import protect


class Migration(migrations.Migration):
    dependencies = [("certificates", "0003_void_typed_copies")]

    operations = [
        migrations.AddField(
            "review", "acknowledged", labcal.core.fields.DocumentField(blank=True, default=list)
        ),
        protect("certificates_review"),
    ]
