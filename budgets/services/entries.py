"""Certificates and series as entries of a budget file."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from budgets.metrology.budget_file import indication as entries
from budgets.metrology.budget_file import provenance
from budgets.metrology.budget_file.fields import Entry
from budgets.metrology.indication.series import SeriesResult, summarise
from budgets.models import Certificate, MeasuringRange, Point, Reading, Series


def indication_keys(
    measuring_range: MeasuringRange, certificate: Certificate, series: Iterable[Series]
) -> dict[str, Any]:
    return {
        "instrument": copied(
            provenance.Instrument, measuring_range.instrument, quantity=measuring_range.quantity
        ),
        "certificate": copied(provenance.Certificate, certificate),
        "unit": measuring_range.unit,
        "error_unit": measuring_range.result_unit,
        **measuring_range.resolution_keys,
        "points": rows_of(certificate, measuring_range),
        "series": [_series_entry(each) for each in by_nominal(series)],
    }


def rows_of(
    certificate: Certificate, measuring_range: MeasuringRange, state: Point.State = Point.State.AS_LEFT
) -> list[entries.Row]:
    """A budget takes the as-left rows: as-found ones describe the instrument as it no longer is."""
    return [
        entries.Row.model_validate(
            {"nominal": point.nominal, certificate.states: point.stated, "U": point.U, "k": point.k}
        )
        for point in certificate.points.all()
        if point.measuring_range_id == measuring_range.pk and point.state == state
    ]


def summary_of(series: Series, readings: Iterable[Reading] | None = None) -> SeriesResult:
    entry = _series_entry(series, readings)
    measuring_range = series.measuring_range
    return summarise(entry, measuring_range.steps.at(entry.nominal), measuring_range.to_error_unit)


def by_nominal(series: Iterable[Series]) -> list[Series]:
    return sorted(series, key=lambda each: (Decimal(each.nominal), each.measured_on, each.pk))


def _series_entry(series: Series, readings: Iterable[Reading] | None = None) -> entries.Series:
    entry: dict[str, Any] = {
        name: getattr(series, name) for name in ("nominal", "measured_on", "operator", "conditions")
    }
    if series.s:
        return entries.Series.model_validate(entry | {"s": series.s, "n": series.n})
    entry |= {"readings": [], "excluded": []}
    # Plain pairs: making an object of each reading of a long log would take most of a page's time.
    stored = (
        series.readings.values_list("value", "excluded_because")
        if readings is None
        else ((r.value, r.excluded_because) for r in readings)
    )
    for position, (value, reason) in enumerate(stored, 1):
        if reason:
            entry["excluded"].append({"position": position, "value": value, "reason": reason})
        else:
            entry["readings"].append(value)
    return entries.Series.model_validate(entry)


def copied(entry: type[Entry], record: object, **given: object) -> dict[str, object]:
    return {name: getattr(record, name) for name in entry.model_fields if name not in given} | given
