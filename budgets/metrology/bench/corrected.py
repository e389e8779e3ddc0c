"""What is left of a range's budget once the certificate's error is subtracted."""

from bisect import bisect_left
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from budgets.metrology import scatter
from budgets.metrology.components import Component
from budgets.metrology.convolution import Convolution
from budgets.metrology.decimals import exact
from budgets.metrology.distributions import Distribution, limit_divisor
from budgets.metrology.indication import RangeResult
from budgets.metrology.indication.points import Point, error_of


@dataclass(frozen=True)
class KnownError:
    """The certificate at one reading, in the error unit. `least` and `most` span a point's rows."""

    mean: Decimal
    least: Decimal
    most: Decimal
    u: float

    @classmethod
    def at_point(cls, point: Point) -> "KnownError":
        errors = [error_of(row) for row in point.rows]
        return cls(scatter.mean(errors), min(errors), max(errors), point.u)

    @property
    def hysteresis(self) -> float:
        """Half the spread of the rows."""
        with exact():
            return float((self.most - self.least) / 2)

    @property
    def largest(self) -> Decimal:
        return max(self.least, self.most, key=Decimal.copy_abs)


def error_at(subrange: RangeResult, reading: Decimal) -> KnownError:
    """Linear between the two nearest points; beyond an end, that end's."""
    points = subrange.points
    x = min(max(reading, subrange.low), subrange.high)
    index = max(1, bisect_left(points, x, key=lambda point: point.nominal))
    low, high = points[index - 1], points[index]
    first, last = KnownError.at_point(low), KnownError.at_point(high)
    with exact():
        share = (x - low.nominal) / (high.nominal - low.nominal)
        return KnownError(
            mean=first.mean + share * (last.mean - first.mean),
            least=first.least + share * (last.least - first.least),
            most=first.most + share * (last.most - first.most),
            u=first.u + float(share) * (last.u - first.u),
        )


def components_left(subrange: RangeResult, u: float, hysteresis: float) -> tuple[Component, ...]:
    """`u` is the certificate's U/k at the reading, and `hysteresis` a half-width."""
    left = [each for each in subrange.components if each.name not in ("error", "calibration")]
    left.append(Component("calibration", Distribution("normal", u), 1.0))
    if hysteresis:
        rectangle = Distribution.within("rectangular", hysteresis)
        left.append(Component("hysteresis", rectangle, limit_divisor("rectangular")))
    return tuple(left)


def corrected_U(subrange: RangeResult, u: float, hysteresis: float, p: float) -> float:
    return _half_width(tuple(each.distribution for each in components_left(subrange, u, hysteresis)), p)


def corrected_U_at(subrange: RangeResult, reading: Decimal, p: float) -> float:
    error = error_at(subrange, reading)
    return corrected_U(subrange, error.u, error.hysteresis, p)


# Many certificates give one U for all points, so the same sum is met again and again.
@lru_cache(maxsize=4096)
def _half_width(parts: tuple[Distribution, ...], p: float) -> float:
    return Convolution(parts).half_width(p)
