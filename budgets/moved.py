"""Keeps a released name importable from the module that it has left."""

import importlib
from collections.abc import Callable
from typing import Any


def moved_to(module: str, *names: str) -> Callable[[str], Any]:
    """A module's `__getattr__`. It imports late, as the new home may import the old one."""

    def look_up(name: str) -> Any:
        if name not in names:
            raise AttributeError(name)
        return getattr(importlib.import_module(module), name)

    return look_up
