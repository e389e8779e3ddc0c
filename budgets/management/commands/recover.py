import argparse
import secrets
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError

from budgets.models import User
from budgets.services.people import recover_administrator


class Command(BaseCommand):
    help = (
        "Make a person an active administrator with a new password, and end any wait after failed sign-ins."
    )

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("username", nargs="?", help="may be left out if there is one administrator")
        parser.add_argument("--create", action="store_true", help="add the person if there is none so named")

    def handle(self, *args: Any, **options: Any) -> None:
        administrators = list(User.objects.filter(is_superuser=True).values_list("username", flat=True))
        name = options["username"] or (administrators[0] if len(administrators) == 1 else "")
        if not name or not (options["create"] or User.objects.filter(username=name).exists()):
            raise CommandError(
                "Name a person who exists, or add --create. "
                f"Administrators: {', '.join(administrators) or 'none'}."
            )
        password = secrets.token_urlsafe(12)
        try:
            recover_administrator(username=name, password=password)
        except ValidationError as error:
            raise CommandError(" ".join(error.messages)) from None
        self.stdout.write(f"{name} is an administrator, with this password: {password}")
        self.stdout.write("Sign in, and change it by clicking your name.")
