import shutil

import pytest

from tests.databases import ROOT, STORED, Installation

FIRST_RELEASE = STORED / "0.1.0" / "database.sql"
LATER = {"DJANGO_SETTINGS_MODULE": "tests.backup.later.settings", "PYTHONPATH": str(ROOT)}


@pytest.fixture(scope="session")
def original(tmp_path_factory):
    """A laboratory's records in today's tables. Tests must not change it."""
    installation = Installation(tmp_path_factory.mktemp("original")).load(FIRST_RELEASE)
    installation.does("migrate")
    installation.does("backup", "backup.zip")
    return installation


@pytest.fixture(scope="session")
def backup(original):
    return original.folder / "backup.zip"


@pytest.fixture
def laboratory(original, tmp_path):
    """A copy of `original` to change."""
    installation = Installation(tmp_path / "laboratory")
    shutil.copy(original.file, installation.file)
    return installation


@pytest.fixture
def empty(tmp_path, either_database):
    return Installation(tmp_path / "empty", **either_database)


@pytest.fixture
def used(empty, original, backup):
    """On either database, records that differ from the backup's."""
    if empty.url:
        empty.does("restore", backup)
    else:
        shutil.copy(original.file, empty.file)
    empty.sql("UPDATE budgets_reading SET value = '1.23450' WHERE id = 1")
    return empty
