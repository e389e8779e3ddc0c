import signal
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.backup.conftest import FIRST_RELEASE, LATER
from tests.databases import Installation
from tests.server import serving

pytestmark = pytest.mark.slow


@pytest.fixture
def old(tmp_path):
    return Installation(tmp_path / "old").load(FIRST_RELEASE)


@pytest.mark.parametrize("command", ["migrate", "demo", "serve"])
def test_sqlite_is_backed_up_first(old, tmp_path, command):
    before = old.records()
    if command == "serve":
        with serving(old.folder):
            said = (old.folder / "server.log").read_text()
    else:
        said = old.does(command)
    old.does("migrate", "--check")
    [kept] = old.kept_backups()
    assert str(kept) in said
    copy = Installation(tmp_path / "copy")
    copy.does("restore", kept, "--no-upgrade")
    assert copy.records() == before


def test_no_backup_is_made_when_nothing_is_at_stake(old, laboratory, tmp_path):
    new = Installation(tmp_path / "new")
    for installation, options in ((new, ()), (laboratory, ()), (old, ("--plan",))):
        installation.does("migrate", *options)
        assert installation.kept_backups() == []


def test_without_a_backup_nothing_is_migrated(old):
    (old.data / "backups").write_text("In the way")
    before = old.sql("SELECT * FROM django_migrations")
    assert "not upgraded, as it could not be backed up" in old.refuses("migrate", **LATER)
    assert old.sql("SELECT * FROM django_migrations") == before


def test_a_killed_upgrade_of_sqlite_leaves_the_old_release_its_database(old):
    before = old.records(), old.sql("SELECT * FROM django_migrations")
    assert old.run("migrate", MISHAP="kill", **LATER).returncode == -signal.SIGKILL
    assert (old.records(), old.sql("SELECT * FROM django_migrations")) == before


def test_an_upgrade_gives_no_deleted_id_out_again(laboratory):
    laboratory.does("migrate", "later", "0001", **LATER)
    laboratory.sql("INSERT INTO later_specimen (id, parent_id) VALUES (40, 1)")
    laboratory.sql("DELETE FROM later_specimen WHERE id = 40")
    laboratory.does("migrate", **LATER)
    assert laboratory.next_id("later_specimen") == 41


def test_of_several_starts_at_once_one_migrates(empty):
    with ThreadPoolExecutor() as starts:
        said = list(starts.map(empty.does, ["migrate"] * 3))
    assert sorted("No migrations to apply" in each for each in said) == [False, True, True]


def test_a_newer_releases_database_is_refused(used, backup):
    used.does("migrate", **LATER)
    used.does("backup", "newer.zip", **LATER)
    before = used.records()
    for arguments in (["demo"], ["backup", "backup.zip"], ["restore", backup, "--replace"]):
        assert "A newer release of Labcalc has upgraded" in used.refuses(*arguments)
    assert "does not know the migration later.0001_initial" in used.refuses("restore", "--check", "newer.zip")
    assert used.records() == before
