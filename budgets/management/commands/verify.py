from typing import Any

from django.core.management import BaseCommand, CommandError

from budgets.models import Revision
from budgets.services.verification import altered_files, faults_of, missing_revisions


class Command(BaseCommand):
    help = "Check every revision's hashes, compute its result again, and check every stored file."

    def handle(self, *args: Any, **options: Any) -> None:
        keys = list(Revision.objects.order_by("budget", "number").values_list("pk", flat=True))
        faults = []
        for pk in keys:
            revision = Revision.objects.get(pk=pk)
            faults += (own := [f"{revision}: {fault}" for fault in faults_of(revision)])
            if not own and options["verbosity"] > 1:
                self.stdout.write(f"{revision}: sound. PDF {revision.pdf_sha256}, seal {revision.seal}")
        faults += [f"{name}: The history records it, but it is gone." for name in missing_revisions()]
        faults += [f"File {each.name}: It is not the file that was uploaded." for each in altered_files()]
        for fault in faults:
            # A stored name must not reach the terminal as control codes.
            self.stdout.write("".join(c if c.isprintable() else " " for c in fault))
        if faults:
            raise CommandError(f"Faults found: {len(faults)}. Compare with a backup.")
        self.stdout.write(f"Revisions checked: {len(keys)}. They and all stored files are sound.")
