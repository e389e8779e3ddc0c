from django.db import migrations, models


def add_specimens(apps, schema_editor):
    specimens = apps.get_model("later", "Specimen").objects
    values = {"document": models.Value(None, models.JSONField()), "content": b"", "flag": False, "ratio": 0.1}
    # The first refers forward, and is SQL's null wherever the second is empty or JSON's null.
    specimens.create(id=1, parent_id=2)
    specimens.create(id=2, parent_id=2, amount="12345.6789", at="23:59:59.000001", big=-(2**63), **values)


class Migration(migrations.Migration):
    dependencies = [("budgets", "0001_initial")]
    operations = [
        migrations.CreateModel(
            "Specimen",
            [
                ("id", models.BigAutoField(primary_key=True)),
                ("parent", models.ForeignKey("later.Specimen", models.PROTECT)),
                ("document", models.JSONField(null=True)),
                ("content", models.BinaryField(null=True)),
                ("flag", models.BooleanField(null=True)),
                ("ratio", models.FloatField(null=True)),
                ("amount", models.DecimalField(max_digits=12, decimal_places=4, null=True)),
                ("at", models.TimeField(null=True)),
                ("big", models.BigIntegerField(null=True)),
            ],
        ),
        migrations.RunPython(add_specimens),
    ]
