"""Type A evaluation: the scatter of a series, pooling, and the tests that cast doubt on either."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from scipy import special

from budgets.metrology.decimals import exact


@dataclass(frozen=True)
class Scatter:
    s: float
    dof: int


def mean(readings: Sequence[Decimal]) -> Decimal:
    with exact():
        return sum(readings, Decimal(0)) / len(readings)


def of_readings(readings: Sequence[Decimal], factor: Decimal = Decimal(1)) -> Scatter:
    """The sums are exact, so a large common value costs no digits."""
    n = len(readings)
    with exact():
        total = sum(readings, Decimal(0))
        squares = sum((x * x for x in readings), Decimal(0))
        variance = (n * squares - total * total) * factor * factor / (n * (n - 1))
    return Scatter(math.sqrt(variance), n - 1)


def correlation(first: Sequence[Decimal], second: Sequence[Decimal]) -> float:
    """Of readings taken together; zero if either has no scatter."""

    def moment(a: Sequence[Decimal], b: Sequence[Decimal]) -> Decimal:
        return len(a) * sum((x * y for x, y in zip(a, b, strict=True)), Decimal(0)) - sum(a) * sum(b)

    with exact():
        spread = (moment(first, first) * moment(second, second)).sqrt()
        return float(moment(first, second) / spread) if spread else 0.0


def pooled(scatters: Sequence[Scatter]) -> Scatter:
    dof = sum(each.dof for each in scatters)
    return Scatter(math.sqrt(math.fsum(each.dof * each.s**2 for each in scatters) / dof), dof)


def bartlett_probability(scatters: Sequence[Scatter]) -> float:
    """The p-value of Bartlett's test that two or more series, each with s > 0, share one variance."""
    whole = pooled(scatters)
    statistic = 2 * sum(each.dof * math.log(whole.s / each.s) for each in scatters)
    correction = 1 + (sum(1 / each.dof for each in scatters) - 1 / whole.dof) / (3 * (len(scatters) - 1))
    return float(special.chdtrc(len(scatters) - 1, max(statistic, 0) / correction))


def grubbs_limit(n: int) -> float:
    """The critical |x − mean|/s of the two-sided test at 5 %."""
    t = float(special.stdtrit(n - 2, 0.05 / (2 * n)))
    return (n - 1) / math.sqrt(n) * math.sqrt(t * t / (n - 2 + t * t))


def outliers(readings: Sequence[Decimal], step: Decimal) -> list[int]:
    """Indices of suspect readings. One within two steps of the mean is only the display flickering."""
    if len(readings) < 3:
        return []
    centre = mean(readings)
    with exact():
        limit = max(Decimal(grubbs_limit(len(readings)) * of_readings(readings).s), 2 * step)
        return [index for index, x in enumerate(readings) if abs(x - centre) > limit]
