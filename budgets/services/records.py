"""What all writes share. An actor of None is the command line, which already holds the database."""

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import ProtectedError

from budgets.models import Point, Record, User


def require_member(actor: User | None) -> None:
    if actor is not None and not actor.is_active:
        raise PermissionDenied


def require_administrator(actor: User | None) -> None:
    require_member(actor)
    if actor is not None and not actor.is_superuser:
        raise PermissionDenied


def save_record(*, actor: User | None, record: Record) -> None:
    require_member(actor)
    record.full_clean()
    if record._state.adding:
        record.created_by = actor
    record.updated_by = actor
    record.save()


@transaction.atomic
def delete_record(*, actor: User | None, record: Record) -> None:
    require_member(actor)
    try:
        record.delete()
    except ProtectedError as refused:
        names = {
            str(each.certificate if isinstance(each, Point) else each) for each in refused.protected_objects
        }
        raise ValidationError(
            f"It cannot be deleted while these rest on it: {'; '.join(sorted(names))}."
        ) from None
