"""Drift: how the errors changed from one calibration to the next."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from budgets.metrology.bench.corrected import KnownError
from budgets.metrology.budget_file.indication import Row
from budgets.metrology.decimals import exact
from budgets.metrology.indication.points import Point, grouped, same_point, span_of

DAYS_IN_A_YEAR = 365.25


@dataclass(frozen=True)
class Calibration:
    """One certificate's rows for one measuring range."""

    number: str
    day: datetime.date
    as_left: tuple[Row, ...]
    as_found: tuple[Row, ...] = ()

    @property
    def on_arrival(self) -> tuple[Row, ...]:
        """A certificate without as-found rows is taken to be of an instrument that was not adjusted."""
        return self.as_found or self.as_left


@dataclass(frozen=True)
class Change:
    """At one point, in the error unit. The error of a point with several rows is their mean."""

    earlier: Point
    later: Point
    years: float

    @property
    def nominal(self) -> Decimal:
        return self.later.nominal

    @property
    def before(self) -> Decimal:
        return KnownError.at_point(self.earlier).mean

    @property
    def after(self) -> Decimal:
        return KnownError.at_point(self.later).mean

    @property
    def change(self) -> Decimal:
        with exact():
            return self.after - self.before

    @property
    def per_year(self) -> float:
        return float(self.change) / self.years

    @property
    def U(self) -> Decimal:
        with exact():
            return (self.earlier.U**2 + self.later.U**2).sqrt()

    @property
    def E_n(self) -> float | None:
        """None where both certificates give U = 0."""
        return float(self.change) / float(self.U) if self.U else None

    @property
    def significant(self) -> bool:
        """|E_n| > 1, compared as decimals."""
        return self.change.copy_abs() > self.U

    def as_json(self) -> dict[str, Any]:
        figures = {name: float(getattr(self, name)) for name in ("nominal", "before", "after", "change")}
        return figures | {"per_year": self.per_year, "E_n": self.E_n}


@dataclass(frozen=True)
class Period:
    """`unmatched` are the nominals that only one of the two certificates has."""

    earlier: Calibration
    later: Calibration
    changes: tuple[Change, ...]
    unmatched: tuple[Decimal, ...]

    @property
    def days(self) -> int:
        return (self.later.day - self.earlier.day).days

    def as_json(self) -> dict[str, Any]:
        return {
            "from": self.earlier.number,
            "to": self.later.number,
            "days": self.days,
            "points": [each.as_json() for each in self.changes],
            "unmatched": [float(each) for each in self.unmatched],
        }


@dataclass(frozen=True)
class Drift:
    periods: tuple[Period, ...]

    @property
    def largest(self) -> tuple[Period, Change] | None:
        """Among equals, the one that came about fastest."""
        changes = [(period, change) for period in self.periods for change in period.changes]
        return max(changes, key=lambda pair: (pair[1].change.copy_abs(), -pair[0].days), default=None)

    @property
    def half_width(self) -> Decimal:
        """Of the rectangular component that stands for drift: the largest change, at up to six digits."""
        return Decimal(f"{abs(float(self.largest[1].change)):.6g}") if self.largest else Decimal(0)

    def as_json(self) -> dict[str, Any]:
        return {"periods": [each.as_json() for each in self.periods], "half_width": float(self.half_width)}


def evaluate_drift(calibrations: Sequence[Calibration]) -> Drift:
    """Two certificates of one day are not compared: what lies between them is no drift."""
    periods, last = [], None
    for each in sorted(calibrations, key=lambda each: each.day):
        if last and each.on_arrival and each.day > last.day:
            periods.append(_period(last, each))
        if each.as_left:
            last = each
    return Drift(tuple(periods))


def _period(earlier: Calibration, later: Calibration) -> Period:
    span = span_of((*earlier.as_left, *later.on_arrival))
    years = (later.day - earlier.day).days / DAYS_IN_A_YEAR
    before, after = grouped(earlier.as_left), grouped(later.on_arrival)
    changes = []
    for point in after:
        twin = _nearest(before, point)
        if same_point(twin.nominal, point.nominal, span) and _nearest(after, twin) is point:
            changes.append(Change(twin, point, years))
    unmatched = {each.nominal for each in before} - {each.earlier.nominal for each in changes}
    unmatched |= {each.nominal for each in after} - {each.nominal for each in changes}
    return Period(earlier, later, tuple(changes), tuple(sorted(unmatched)))


def _nearest(points: Sequence[Point], to: Point) -> Point:
    return min(points, key=lambda each: abs(each.nominal - to.nominal))
