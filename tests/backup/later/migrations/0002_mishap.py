import datetime
import os
import signal
import uuid

from django.db import migrations, models


def mishap(apps, schema_editor):
    if os.environ.get("MISHAP") == "kill":
        os.kill(os.getpid(), signal.SIGKILL)
    if os.environ.get("MISHAP") == "error":
        schema_editor.execute("SELECT * FROM no_such_table")


class Migration(migrations.Migration):
    dependencies = [("later", "0001_initial")]
    operations = [
        migrations.AddField("Specimen", "token", models.UUIDField(default=uuid.UUID(int=2**127 + 1))),
        migrations.AddField("Specimen", "lasts", models.DurationField(default=datetime.timedelta(-1, 2, 3))),
        migrations.RunPython(mishap),
    ]
