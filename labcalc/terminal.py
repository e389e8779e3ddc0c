"""What the commands that read a file share: refusals on standard error, and safe output."""

import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from budgets.importers.questions import Question
from budgets.metrology.notices import Refusal

_MOST_PROBLEMS = 20


@contextmanager
def reading(path: Path, limit: int) -> Iterator[bytes]:
    """The file's bytes, with one over the limit at most. A refusal inside ends the command."""
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except OSError as fault:
        sys.exit(f"{path}: The file cannot be read: {fault.strerror}.")
    try:
        yield content
    except Refusal as refused:
        lines = [f"{path}: {problem}" for problem in refused.problems]
        if len(lines) > _MOST_PROBLEMS:
            lines[_MOST_PROBLEMS:] = [f"… and {len(lines) - _MOST_PROBLEMS} more."]
        if isinstance(refused, Question):
            lines.append(
                f"Say which with --answer {refused.key}={'|'.join(refused.choices or ('VALUE', 'skip'))}"
            )
        sys.exit(_printable("\n".join(lines)))


def show(output: str | dict[str, Any]) -> None:
    text = _printable(output) if isinstance(output, str) else json.dumps(output, indent=2, allow_nan=False)
    try:
        print(text, flush=True)
    except BrokenPipeError:
        # The reader has seen enough; Python's own flush at exit must not complain either.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _printable(text: str) -> str:
    """A file's text must not reach the terminal as control codes."""
    return "".join(c if c.isprintable() or c == "\n" else " " for c in text)
