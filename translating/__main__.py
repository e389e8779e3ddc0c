import argparse
import sys
from pathlib import Path

from babel.messages.pofile import read_po

from translating import catalogue
from translating.messages import all_marked


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="scripts/translate", description="Update and compile the catalogues."
    )
    parser.add_argument("--prune", action="store_true", help="drop translations that are no longer used")
    parser.add_argument("--merge", metavar="PO", type=Path, help="fill gaps from another catalogue")
    options = parser.parse_args()
    try:
        marked = list(all_marked())
    except ValueError as fault:
        sys.exit(str(fault))
    faults: list[str] = []
    for language in catalogue.TRANSLATED:
        new = catalogue.updated(catalogue.read(language), marked)
        if options.merge:
            with options.merge.open("rb") as file:
                catalogue.fill_gaps(new, read_po(file, abort_invalid=True))
        if options.prune:
            new.obsolete.clear()
        path = catalogue.path_of(language)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(catalogue.as_po(new))
        path.with_suffix(".mo").write_bytes(catalogue.as_mo(new))
        faults += (f"{language}: {fault}" for fault in catalogue.faults(new))
    sys.exit("\n".join(faults) or None)


main()
