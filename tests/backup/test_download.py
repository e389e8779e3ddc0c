from tests.databases import Installation

DOWNLOAD = """
from django.test import Client
from budgets.models import User

web = Client(headers={"host": "localhost"})
web.force_login(User.objects.get(username="administrator"))
response = web.post("/laboratory/backup/")
open("downloaded.zip", "wb").write(response.getvalue())
print(response["Content-Disposition"])
"""


def test_an_administrator_downloads_a_backup_that_restores(used, tmp_path):
    assert used.python(DOWNLOAD).startswith('attachment; filename="labcalc-20')
    other = Installation(tmp_path / "other")
    other.does("restore", used.folder / "downloaded.zip")
    assert other.records() == used.records()
