"""What the figures were measured on."""

import os
import platform
import re
from importlib import metadata
from pathlib import Path

from budgets import __version__


def _processor() -> str:
    listing = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.+)", listing.read_text()) if listing.exists() else None
    return named[1] if named else platform.machine()


def main() -> None:
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    libraries = ", ".join(f"{name} {metadata.version(name)}" for name in ("numpy", "Django", "WeasyPrint"))
    print(f"{_processor()}, {os.cpu_count()} cores, {memory:.0f} GiB, {platform.system()}.")
    print(f"Labcalc {__version__}, Python {platform.python_version()}, {libraries}.")
    print(f"Load average at the start: {os.getloadavg()[0]:.1f}.")


if __name__ == "__main__":
    main()
