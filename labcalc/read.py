"""`labcalc read`: what the importers understand of a file, with no database."""

import argparse
from pathlib import Path

from budgets.importers.certificates import ReadCertificate, read_certificate
from budgets.importers.decoding import MAX_BYTES
from budgets.importers.readings import Readings, read_readings
from budgets.reports import imports
from budgets.reports.text import laid_out
from labcalc.terminal import reading, show


def main(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(
        prog="labcalc read", description="Show what is understood of a data file."
    )
    parser.add_argument("file", metavar="FILE", type=Path)
    parser.add_argument("--as", dest="kind", choices=["readings", "certificate"], required=True)
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.add_argument(
        "--answer", action="append", default=[], metavar="KEY=VALUE", help="settle what a refusal asked"
    )
    options = parser.parse_args(arguments)

    answers = dict(each.partition("=")[::2] for each in options.answer)
    with reading(options.file, MAX_BYTES) as content:
        found = (read_readings if options.kind == "readings" else read_certificate)(content, answers)
        show(found.as_json() if options.json else _as_text(found))


def _as_text(found: Readings | ReadCertificate) -> str:
    if isinstance(found, Readings):
        blocks = [laid_out(imports.series_table(found.series))]
    else:
        facts = [
            f"{key.replace('_', ' ').capitalize()}: {value}"
            for key, value in (found.facts | found.dates).items()
        ]
        blocks = [
            "\n".join(facts),
            *(
                f"{each.name} ({each.state})\n".lstrip() + laid_out(imports.points_table(each))
                for each in found.errors
            ),
        ]
    blocks.append("\n".join(f"Skipped line {each.line}: {each.reason}" for each in found.skipped))
    blocks += [f"Warning ({each.code}): {each.message}" for each in found.warnings]
    return "\n\n".join(filter(None, blocks))
