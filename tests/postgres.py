"""A throwaway PostgreSQL server on a free port of this machine, and empty databases on it."""

import os
import secrets
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

import psycopg
import pytest


def _programs():
    """Debian keeps the server's programs off the path."""
    packaged = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda each: float(each.parts[4]))
    if initdb := (packaged[-1] if packaged else shutil.which("initdb")):
        return Path(initdb).resolve().parent
    reason = "PostgreSQL is not installed: initdb was not found."
    if os.environ.get("CI") == "true":
        pytest.fail(reason)
    pytest.skip(reason)


@pytest.fixture(scope="session")
def postgres_server():
    """The server's URL, without the name of a database."""
    programs = _programs()
    # PostgreSQL refuses to run as root.
    owner = "postgres" if os.geteuid() == 0 else None

    def run(program, *arguments):
        command = [programs / program, "-D", folder, *arguments]
        done = subprocess.run(command, user=owner, cwd="/", capture_output=True, text=True, timeout=120)
        assert not done.returncode, done.stdout + done.stderr

    with tempfile.TemporaryDirectory(prefix="labcalc-postgres-") as folder:
        if owner:
            shutil.chown(folder, owner)
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        run("initdb", "-U", "labcalc", "-A", "trust", "-E", "UTF8", "--locale", "C", "--no-sync")
        options = f"-h 127.0.0.1 -p {port} -k {folder} -c fsync=off"
        run("pg_ctl", "-l", f"{folder}/log", "-o", options, "-w", "start")
        try:
            yield f"postgresql://labcalc@127.0.0.1:{port}"
        finally:
            run("pg_ctl", "-m", "immediate", "stop")


@pytest.fixture
def postgres_url(postgres_server):
    """A `DATABASE_URL` for a new database with no tables."""
    name = f"test_{secrets.token_hex(6)}"
    with psycopg.connect(f"{postgres_server}/postgres", autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        yield f"{postgres_server}/{name}"
        server.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(params=["sqlite", pytest.param("postgresql", marks=pytest.mark.postgres)])
def either_database(request):
    """The environment variables that choose each database in turn, for `labcalc(folder, …, **these)`."""
    return {} if request.param == "sqlite" else {"DATABASE_URL": request.getfixturevalue("postgres_url")}
