from collections.abc import Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import OuterRef, QuerySet, Subquery
from django.db.models.functions import Coalesce

from budgets.models import Certificate, Instrument, MeasuringRange, User
from budgets.services.records import delete_record, save_record

NEEDS_A_RANGE = "An instrument needs at least one measuring range."


def with_due_dates() -> QuerySet[Any]:
    """Instruments with `valid_until`: the newest certificate's, or else the register's own date."""
    newest = Certificate.objects.filter(instrument=OuterRef("pk")).values("valid_until")[:1]
    return Instrument.objects.annotate(valid_until=Coalesce(Subquery(newest), "due_on"))


@transaction.atomic
def save_instrument(
    *, actor: User | None, instrument: Instrument, ranges: Sequence[MeasuringRange] = ()
) -> None:
    """`ranges` are added to those that the instrument has."""
    save_record(actor=actor, record=instrument)
    for measuring_range in ranges:
        measuring_range.instrument = instrument
        save_record(actor=actor, record=measuring_range)
    if not instrument.ranges.exists():
        raise ValidationError(NEEDS_A_RANGE)


@transaction.atomic
def delete_range(*, actor: User | None, record: MeasuringRange) -> None:
    if not record.instrument.ranges.exclude(pk=record.pk).exists():
        raise ValidationError(NEEDS_A_RANGE)
    delete_record(actor=actor, record=record)
