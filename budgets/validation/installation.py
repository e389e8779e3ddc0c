"""What was validated: the software, the libraries that its figures rest on, and the machine."""

import platform
from importlib import metadata

from budgets import __version__
from budgets.language import gettext

_LIBRARIES = ("numpy", "scipy", "pint", "lark", "pydantic", "django", "matplotlib", "weasyprint")


def installation() -> dict[str, str]:
    return {
        "Software": f"Labcalc {__version__}",
        "Python": f"{platform.python_implementation()} {platform.python_version()}",
        "Libraries": ", ".join(f"{name} {_version(name)}" for name in _LIBRARIES),
        "Platform": platform.platform(),
        "Computer": platform.node(),
    }


def _version(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return gettext("(version unknown)")
