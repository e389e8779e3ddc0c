"""`labcalc validate`: the published examples on this installation, with no database or data folder."""

import argparse
import datetime
import sys
from pathlib import Path

from budgets.language import speaking
from budgets.reports.validation import ValidationRecord
from budgets.validation.comparing import run_all
from budgets.validation.installation import installation
from labcalc.terminal import add_language, show, write_pdf


def main(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(
        prog="labcalc validate",
        description="Compute published examples, and compare the results with their printed figures.",
    )
    parser.add_argument("--pdf", metavar="OUT", type=Path, help="also write the record to OUT, for signing")
    add_language(parser)
    options = parser.parse_args(arguments)

    with speaking(options.language):
        record = ValidationRecord(run_all(), installation(), datetime.datetime.now().astimezone())
        show(record.as_text())
        if options.pdf:
            write_pdf(options.pdf, record.as_pdf)
    if not record.passed:
        sys.exit(1)
