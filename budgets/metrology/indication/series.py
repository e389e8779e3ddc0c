"""A budget's series: the scatter of each, and which of them a range pools."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from budgets.metrology import scatter
from budgets.metrology.budget_file.indication import Series
from budgets.metrology.decimals import exact


@dataclass(frozen=True)
class SeriesResult:
    """`scatter` and `step` are in the error unit; `outliers` are indices into the readings."""

    series: Series
    scatter: scatter.Scatter
    step: Decimal
    outliers: tuple[int, ...] = ()
    far_from_nominal: bool = False

    @property
    def nominal(self) -> Decimal:
        return self.series.nominal


def summarise(series: Series, step: Decimal, to_error_unit: Decimal) -> SeriesResult:
    if series.readings is None:
        return SeriesResult(series, scatter.Scatter(float(series.s or 0), series.count - 1), step)
    mean, nominal = scatter.mean(series.readings), series.nominal
    with exact():
        own_step = step / to_error_unit
        far = (
            bool(nominal) and not Decimal("0.5") < mean / nominal < 2 and abs(mean - nominal) > 100 * own_step
        )
    suspect = tuple(scatter.outliers(series.readings, own_step))
    return SeriesResult(series, scatter.of_readings(series.readings, to_error_unit), step, suspect, far)


def local(series: Sequence[SeriesResult], low: Decimal, high: Decimal) -> tuple[SeriesResult, ...]:
    """Those within the range, or else those at the nearest nominal on either side."""
    if inside := tuple(each for each in series if low <= each.nominal <= high):
        return inside
    below = max((each.nominal for each in series if each.nominal < low), default=None)
    above = min((each.nominal for each in series if each.nominal > high), default=None)
    return tuple(each for each in series if each.nominal in (below, above))
