from collections.abc import Sequence

from django.core.exceptions import ValidationError
from django.db import transaction

from budgets.metrology.notices import Notice
from budgets.models import Reading, Series, User
from budgets.services.records import save_record


def check_readings(readings: Sequence[Reading]) -> None:
    if sum(not reading.excluded_because for reading in readings) < 2:
        excluded = any(reading.excluded_because for reading in readings)
        raise ValidationError(
            Notice("one-reading").message + (" Excluded ones do not count." if excluded else "")
        )


@transaction.atomic
def save_series(*, actor: User | None, series: Series, readings: Sequence[Reading] | None = ()) -> None:
    """`readings` replace the series' own, in this order; None keeps them."""
    if readings is None:
        save_record(actor=actor, record=series)
        return
    if series.s and readings:
        raise ValidationError("Give either the readings, or s and n.")
    if not series.s:
        check_readings(readings)
    save_record(actor=actor, record=series)
    series.readings.all().delete()
    for position, reading in enumerate(readings, 1):
        reading.pk, reading.series, reading.position = None, series, position
        reading.clean_fields(exclude=["series"])
    Reading.objects.bulk_create(readings, batch_size=5000)


def exclude_reading(*, actor: User | None, reading: Reading, reason: str) -> None:
    if not reason.strip():
        raise ValidationError("Say why this reading is excluded. The report prints the reason.")
    _set_exclusion(actor, reading, reason.strip())


def include_reading(*, actor: User | None, reading: Reading) -> None:
    _set_exclusion(actor, reading, "")


@transaction.atomic
def _set_exclusion(actor: User | None, reading: Reading, reason: str) -> None:
    # Locked, or two people could each exclude one of the last three readings.
    series = Series.objects.select_for_update().get(pk=reading.series_id)
    reading.excluded_because = reason
    reading.clean_fields()
    reading.save(update_fields=["excluded_because"])
    check_readings(list(series.readings.order_by("excluded_because")[:3]))
    save_record(actor=actor, record=series)
