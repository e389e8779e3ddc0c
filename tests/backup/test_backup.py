import random
import stat

import pytest

from tests.backup.conftest import LATER
from tests.databases import Installation

AWKWARD = "Żółć 𝛿 \u2028 \x85 \x1a \\N \\. \t\r\n \"'%s\\ e\u0301 "
DOCUMENT = (
    '{"z": 123456789012345678901234567890, "a": [0.1234567890123456789012, 1.50, null], '
    r'"\ud835\udeff": "\\u0000 \n"}'
)


@pytest.mark.postgres
def test_sqlite_to_postgresql_and_back_keeps_every_record_file_and_digit(laboratory, postgres_url, tmp_path):
    first = Installation(laboratory.folder, **LATER)
    first.does("migrate")
    first.sql("UPDATE budgets_series SET conditions = ?, updated_at = '2024-02-29 23:59:59.000001'", AWKWARD)
    first.sql("UPDATE budgets_reading SET id = ?, value = '-0.0000100E+3' WHERE id = 1", 2**53 + 1)
    first.sql("UPDATE budgets_budget SET options = ? WHERE id = 1", DOCUMENT)
    first.sql("UPDATE budgets_storedfile SET content = ? WHERE id = 1", random.Random(1).randbytes(3_000_000))
    second = Installation(tmp_path / "second", DATABASE_URL=postgres_url, **LATER)
    third = Installation(tmp_path / "third", **LATER)
    before = first.records()
    for source, target in ((first, second), (second, third)):
        source.does("backup", "moving.zip")
        target.does("restore", source.folder / "moving.zip")
        assert target.records() == before
    assert all(before[name] for name in ("django_admin_log", "budgets_user_groups", "later_specimen"))
    assert "1.50" in third.sql("SELECT options FROM budgets_budget WHERE id = 1")[0][0]
    for each in (second, third):
        # The ninth budget was deleted.
        assert (each.next_id("budgets_budget"), each.next_id("budgets_reading")) == (10, 2**53 + 2)


APPROVE = """
from budgets.metrology.evaluation import evaluate
from budgets.models import Budget, User
from budgets.services import approval, documents

budget, people = Budget.objects.get(pk=5), User.objects.in_bulk(field_name="username")
seen = approval.Proof(evaluate(documents.document_of(budget))).fingerprint
submission = approval.submit(actor=people["staff"], budget=budget, seen=seen)
seen = approval.Proof(evaluate(approval.submitted_document(submission))).fingerprint
approval.approve(actor=people["administrator"], submission=submission, seen=seen)
"""


@pytest.mark.postgres
def test_a_revision_is_sound_after_each_move(laboratory, postgres_url, tmp_path):
    laboratory.python(APPROVE)
    second = Installation(tmp_path / "second", DATABASE_URL=postgres_url)
    for source, target in ((laboratory, second), (second, Installation(tmp_path / "third"))):
        source.does("backup", "moving.zip")
        target.does("restore", source.folder / "moving.zip")
        assert target.records() == laboratory.records()
        assert "Revisions checked: 1" in target.does("verify")


def test_sqlite_to_sqlite_keeps_nul_characters_and_json_as_written(laboratory, tmp_path):
    laboratory.sql("UPDATE budgets_series SET conditions = ?", "before\0after")
    laboratory.sql("UPDATE budgets_budget SET options = ? WHERE id = 1", DOCUMENT)
    laboratory.sql("INSERT INTO django_session VALUES ('key', 'data', '2100-01-01 00:00:00')")
    laboratory.python("from axes.models import AccessAttempt as A; A.objects.create(failures_since_start=5)")
    laboratory.does("backup", tmp_path / "backup.zip")
    copy = Installation(tmp_path / "copy")
    copy.does("restore", tmp_path / "backup.zip")
    assert copy.records() == laboratory.records()
    assert copy.sql("SELECT options FROM budgets_budget WHERE id = 1") == [(DOCUMENT,)]
    assert copy.sql("SELECT * FROM django_session") == copy.sql("SELECT * FROM axes_accessattempt") == []


WRITING_MEANWHILE = """
import concurrent.futures, io
from django.db import connection, transaction
from budgets.services.backup import write_backup

@transaction.atomic
def change_early_and_late_tables():
    with connection.cursor() as cursor:
        cursor.execute("UPDATE auth_group SET name = name || '+'")
        cursor.execute("UPDATE budgets_reading SET value = value || '0'")
        cursor.execute("UPDATE budgets_storedfile SET content = %s", [b"changed"])
        cursor.execute("DELETE FROM django_admin_log")

class Pipe(io.RawIOBase):
    writes = 0
    def write(self, data):
        # Each of the backup's writes waits for a commit on another connection.
        if self.writes < 60:
            other.submit(change_early_and_late_tables).result(timeout=20)
        self.writes += 1
        return file.write(data)

with open("meanwhile.zip", "wb") as file, concurrent.futures.ThreadPoolExecutor(1) as other:
    write_backup(Pipe())
"""


def test_a_backup_is_of_one_moment_and_holds_up_no_writer(used, tmp_path):
    before = used.records()
    used.python(WRITING_MEANWHILE)
    assert used.sql("SELECT name FROM auth_group WHERE id = 2") == [("Visitors" + "+" * 60,)]
    copy = Installation(tmp_path / "copy")
    copy.does("restore", used.folder / "meanwhile.zip")
    assert copy.records() == before


MEMORY = """
import resource, sys
from django.core.management import call_command
def peak():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
before = peak()
call_command("backup", "large.zip", verbosity=0)
call_command("restore", "large.zip", replace=True)
print(peak() - before)
"""


@pytest.mark.slow
def test_memory_does_not_grow_with_the_stored_files(used):
    insert = (
        "INSERT INTO budgets_storedfile (name, content, size, sha256, created_at) VALUES ('x', ?, 1, '', ?)"
    )
    for _ in range(60):
        used.sql(insert, bytes(2_000_000), "2026-01-01 00:00:00")
    assert 0 < int(used.python(MEMORY).split()[-1]) < 60_000_000


def test_the_file_is_private_and_replaces_nothing_unasked(laboratory):
    file = laboratory.folder / "backup.zip"
    file.write_text("Something else")
    assert "add --overwrite" in laboratory.refuses("backup", file)
    assert file.read_text() == "Something else"
    assert "reading (85)" in laboratory.does("backup", file, "--overwrite")
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    assert sorted(each.name for each in laboratory.folder.iterdir()) == ["backup.zip", "data"]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("data/labcalc.sqlite3", "Labcalc's own files"),
        ("data/../data/labcalc.sqlite3-wal", "Labcalc's own files"),
        ("data/secret-key", "Labcalc's own files"),
        ("symbolic", "Labcalc's own files"),
        ("hard", "is a database"),
        ("data", "is not a file"),
        ("absent/backup.zip", "No such file or directory"),
    ],
)
def test_places_that_are_refused_even_with_overwrite(laboratory, original, name, message):
    (laboratory.folder / "symbolic").symlink_to(laboratory.file)
    (laboratory.folder / "hard").hardlink_to(laboratory.file)
    assert message in laboratory.refuses("backup", name, "--overwrite")
    assert laboratory.records() == original.records()


FULL_DISK = """
import resource, signal
from django.core.management import CommandError, call_command
from django.db import connection
connection.cursor().execute("SELECT * FROM auth_group")
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000))
try:
    call_command("backup", "backup.zip", overwrite=True)
except CommandError as fault:
    print(fault)
"""


def test_a_backup_that_breaks_off_leaves_the_last_one(laboratory):
    (laboratory.folder / "backup.zip").write_text("The last one")
    assert "cannot be written to backup.zip: File too large" in laboratory.python(FULL_DISK)
    assert [each.read_text() for each in laboratory.folder.iterdir() if each.is_file()] == ["The last one"]


@pytest.mark.parametrize(
    ("edit", "message"), [("value = x'00'", "does not suit its column"), ("position = 'one'", "is not a row")]
)
def test_a_value_that_could_not_be_restored_is_no_success(laboratory, edit, message):
    laboratory.sql(f"UPDATE budgets_reading SET {edit} WHERE id = 1")
    said = laboratory.refuses("backup", "backup.zip")
    assert all(each in said for each in ("No backup was made", "budgets_reading", message))
    assert not (laboratory.folder / "backup.zip").exists()


def test_a_mistyped_setting_is_no_success(empty):
    assert "Check that LABCALC_DATA and DATABASE_URL" in empty.refuses("backup", "backup.zip")
    assert not empty.file.exists()
    empty.make_tables()
    assert "there are no records" in empty.refuses("backup", "backup.zip")
    assert [each.name for each in empty.folder.iterdir()] == ["data"]
