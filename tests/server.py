"""The `labcalc` command and its server, run as a user runs them."""

import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

LABCALC = Path(sys.executable).with_name("labcalc")


def environment(folder, **extra):
    """Nothing of the test run's own settings, and never its database."""
    own = ("DATABASE_URL", "DJANGO_SETTINGS_MODULE", "LABCALC_", "PORT")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(own)}
    return inherited | {"LABCALC_DATA": str(folder / "data")} | extra


def labcalc(folder, *arguments, **extra):
    command = [LABCALC, *map(str, arguments)]
    return subprocess.run(
        command,
        cwd=folder,
        env=environment(folder, **extra),
        capture_output=True,
        encoding="utf-8",
        timeout=120,
    )


@contextmanager
def serving(folder):
    """Yields the server's address. What it prints goes to `server.log`."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    log = folder / "server.log"
    with log.open("w") as output:
        env = environment(folder, PORT=str(port))
        process = subprocess.Popen([LABCALC, "serve"], cwd=folder, env=env, stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + 120
        while "Ctrl+C" not in log.read_text():
            assert process.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}"
    finally:
        process.terminate()
        process.wait(30)
    assert "Traceback" not in log.read_text(), log.read_text()
