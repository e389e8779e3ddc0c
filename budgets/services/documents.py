"""From records to the budget file, the only way in which pages reach the mathematics."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from django.utils import timezone

from budgets.metrology import budget_file
from budgets.metrology.budget_file import IndicationBudget, provenance
from budgets.metrology.budget_file import indication as entries
from budgets.metrology.budget_file.fields import Entry
from budgets.metrology.indication.series import SeriesResult, summarise
from budgets.models import Budget, Certificate, Laboratory, MeasuringRange, Point, Reading, Series


def document_of(budget: Budget, series: Iterable[Series] | None = None) -> IndicationBudget:
    """`series` stands in for those of a budget that is not saved yet."""
    measuring_range = budget.measuring_range
    used = budget.series.prefetch_related("readings") if series is None else series
    changed = timezone.localdate(budget.updated_at) if budget.updated_at else None
    return budget_file.parse(
        {
            **budget.options,
            "kind": budget.kind,
            "title": budget.title,
            "laboratory": _copied(provenance.Laboratory, Laboratory.current()),
            "report": {
                "number": budget.number,
                "date": timezone.localdate(),
                "prepared_by": str(budget.updated_by or ""),
                "prepared_on": changed,
            },
            "instrument": _copied(
                provenance.Instrument, measuring_range.instrument, quantity=measuring_range.quantity
            ),
            "certificate": _copied(provenance.Certificate, budget.certificate),
            "unit": measuring_range.unit,
            "error_unit": measuring_range.result_unit,
            **measuring_range.resolution_keys,
            "points": rows_of(budget.certificate, measuring_range),
            "series": [_series_entry(each, each.readings.all()) for each in by_nominal(used)],
        }
    )


def rows_of(certificate: Certificate, measuring_range: MeasuringRange) -> list[entries.Row]:
    """The as-left rows: as-found ones describe the instrument as it no longer is."""
    return [
        entries.Row.model_validate(
            {"nominal": point.nominal, certificate.states: point.stated, "U": point.U, "k": point.k}
        )
        for point in certificate.points.all()
        if point.measuring_range_id == measuring_range.pk and point.state == Point.State.AS_LEFT
    ]


def summary_of(series: Series, readings: Iterable[Reading] | None = None) -> SeriesResult:
    entry = _series_entry(series, series.readings.all() if readings is None else readings)
    measuring_range = series.measuring_range
    return summarise(entry, measuring_range.steps.at(entry.nominal), measuring_range.to_error_unit)


def by_nominal(series: Iterable[Series]) -> list[Series]:
    return sorted(series, key=lambda each: (Decimal(each.nominal), each.measured_on, each.pk))


def _series_entry(series: Series, readings: Iterable[Reading]) -> entries.Series:
    entry: dict[str, Any] = {
        name: getattr(series, name) for name in ("nominal", "measured_on", "operator", "conditions")
    }
    if series.s:
        return entries.Series.model_validate(entry | {"s": series.s, "n": series.n})
    entry |= {"readings": [], "excluded": []}
    for position, reading in enumerate(readings, 1):
        if reason := reading.excluded_because:
            entry["excluded"].append({"position": position, "value": reading.value, "reason": reason})
        else:
            entry["readings"].append(reading.value)
    return entries.Series.model_validate(entry)


def _copied(entry: type[Entry], record: object, **given: object) -> dict[str, object]:
    return {name: getattr(record, name) for name in entry.model_fields if name not in given} | given
