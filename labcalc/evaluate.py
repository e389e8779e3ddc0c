"""`labcalc evaluate`: a budget file to a table, JSON or a PDF, with no database or data folder."""

import argparse
import datetime
import json
import os
import sys
from pathlib import Path

from budgets.metrology import budget_file
from budgets.metrology.evaluation import AnyResult, evaluate
from budgets.metrology.notices import Refusal
from budgets.reports.text import as_text
from labcalc.rendering import TEMPLATES

_MOST_PROBLEMS = 20


def main(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="labcalc evaluate", description="Compute a budget file.")
    parser.add_argument("file", metavar="FILE", type=Path, help="a budget file (JSON)")
    parser.add_argument("--json", action="store_true", help="print unrounded figures as JSON")
    parser.add_argument("--pdf", metavar="OUT", type=Path, help="also write the report to OUT")
    options = parser.parse_args(arguments)

    result = _evaluated(options.file)
    if options.pdf:
        if options.pdf.resolve() == options.file.resolve():
            sys.exit(f"{options.pdf}: This is the budget file itself. Give the PDF another name.")
        _write_pdf(result, options.pdf)
    output = json.dumps(result.as_json(), indent=2, allow_nan=False) if options.json else as_text(result)
    try:
        print(output, flush=True)
    except BrokenPipeError:
        # The reader has seen enough; Python's own flush at exit must not complain either.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _evaluated(path: Path) -> AnyResult:
    try:
        with path.open("rb") as file:
            content = file.read(budget_file.MAX_BYTES + 1)
        return evaluate(budget_file.loads(content), datetime.date.today())
    except OSError as fault:
        sys.exit(f"{path}: The file cannot be read: {fault.strerror}.")
    except Refusal as refused:
        lines = [f"{path}: {problem}" for problem in refused.problems]
        if len(lines) > _MOST_PROBLEMS:
            lines[_MOST_PROBLEMS:] = [f"… and {len(lines) - _MOST_PROBLEMS} more."]
        sys.exit("\n".join(lines))


def _write_pdf(result: AnyResult, path: Path) -> None:
    import django
    from django.conf import settings

    from budgets.reports.pdf import PangoMissing, render_pdf

    if not settings.configured:
        settings.configure(TEMPLATES=TEMPLATES, USE_I18N=False)
        django.setup()
    try:
        path.write_bytes(render_pdf(result))
    except PangoMissing as missing:
        sys.exit(str(missing))
    except OSError as fault:
        sys.exit(f"{path}: The PDF cannot be written: {fault.strerror}.")
