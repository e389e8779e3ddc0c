"""The laboratory's settings, and the first visit, which creates its administrator."""

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.crypto import salted_hmac

from budgets.models import Laboratory, User
from budgets.services.records import require_administrator, save_record


def save_laboratory(*, actor: User | None, laboratory: Laboratory) -> None:
    require_administrator(actor)
    save_record(actor=actor, record=laboratory)


def needs_setup() -> bool:
    return not User.objects.exists()


def setup_token() -> str:
    """Derived from the secret key, so that every process agrees. It opens nothing once a user exists."""
    return salted_hmac("labcalc.setup", "administrator", algorithm="sha256").hexdigest()[:32]


@transaction.atomic
def set_up(*, administrator: User, name: str, time_zone: str) -> None:
    # The laboratory's row is the lock: of two first visits at once, only one finds no user.
    laboratory, _ = Laboratory.objects.select_for_update().get_or_create(id=1)
    if not needs_setup():
        raise PermissionDenied
    administrator.is_staff = administrator.is_superuser = True
    administrator.save()
    laboratory.name, laboratory.time_zone = name, time_zone
    save_laboratory(actor=administrator, laboratory=laboratory)
