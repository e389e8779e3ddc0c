"""The exact distribution of a sum of independent components, without random numbers.

For a symmetric sum Z with characteristic function φ,

    P(|Z| ≤ x) = (2/π) ∫₀^∞ φ(t) sin(xt)/t dt.

With equal steps in t this is a Fourier series, exact once its period holds the whole sum.
Two things need more. A Student t has tails that no period holds, and its φ has a cusp at zero, so
the nodes crowd together there. Where φ dies away slowly (little or nothing normal in the sum), the
series is tapered smoothly and lengthened until the result stops moving.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy import special

from budgets.metrology.characteristic import Characteristic
from budgets.metrology.distributions import Distribution, Floats, normal_k

_LENGTHS = (2**9, 2**11, 2**13, 2**15, 2**17, 2**19, 2**21)
_SETTLED = 1e-9
_NOISE = 1e-13


@dataclass(frozen=True)
class _Series:
    t: Floats
    sine_terms: Floats
    cosine_terms: Floats
    slope: float
    complete: bool

    def at(self, x: float) -> tuple[float, float]:
        """P(|Z| ≤ x) and its derivative."""
        angles = x * self.t
        # Not a dot product: BLAS would make the last digits depend on the number of cores.
        return (
            self.slope * x + float((np.sin(angles) * self.sine_terms).sum()),
            self.slope + float((np.cos(angles) * self.cosine_terms).sum()),
        )


class Convolution:
    def __init__(self, parts: Iterable[Distribution]) -> None:
        present = [part for part in parts if part.u > 0]
        self.u = math.hypot(*(part.u for part in present))
        # Working in units of u keeps the result independent of the budget's unit.
        self._parts = [part.scaled(1 / self.u) for part in present if part.u > 1e-30 * self.u]
        self._phi = Characteristic(self._parts)
        self._body = self._phi.body
        self._cache: dict[tuple[float, int], _Series] = {}

    def covers(self, U: float, offset: float = 0.0) -> float:
        """P(|offset + Z| ≤ U)."""
        if not self._parts:
            return float(abs(offset) <= U)
        covered, _ = self._coverage((U - abs(offset)) / self.u, abs(offset) / self.u)
        return min(max(covered, 0.0), 1.0)

    def half_width(self, p: float, offset: float = 0.0) -> float:
        """The least U with P(|offset + Z| ≤ U) = p, for p of one half or more."""
        if not self._parts:
            return abs(offset)
        if len(self._parts) == 1 and not offset:
            return self._parts[0].k(p) * self.u
        return abs(offset) + self._margin(p, abs(offset) / self.u) * self.u

    def density(self, x: Floats) -> Floats:
        """The density, at the accuracy that a chart needs."""
        scaled = np.abs(x) / self.u
        series = self._series(self._reach(float(scaled.max())), _LENGTHS[1])
        values = (series.slope + np.cos(np.outer(scaled, series.t)) @ series.cosine_terms) / (2 * self.u)
        inside = (scaled < self._body) | bool(self._phi.students)
        return np.where(inside, np.maximum(values, 0), 0)

    def _margin(self, p: float, offset: float) -> float:
        """Newton's method, falling back on halving a bracket that is sure to hold the root."""
        each = 1 - (1 - p) / len(self._parts)
        low, high = 0.0, sum(part.limit if part.bounded else part.k(each) * part.u for part in self._parts)
        margin = min(normal_k(p), 0.9 * high)
        last_step = math.inf
        while high - low > 1e-12 * (1 + margin):
            covered, slope = self._coverage(margin, offset)
            step = (p - covered) / slope if slope > 0 else math.inf
            if abs(step) <= 1e-10 * (1 + margin):
                return margin + step
            low, high = (margin, high) if covered < p else (low, margin)
            if not low < margin + step < high or abs(step) > 0.9 * last_step:
                step = (low + high) / 2 - margin
            margin, last_step = margin + step, abs(step)
        return margin

    def _coverage(self, margin: float, offset: float) -> tuple[float, float]:
        """The coverage of U = offset + margin, and its derivative."""
        near = self._central(margin)
        if not offset:
            return near
        far = self._central(margin + 2 * offset)
        return (near[0] + far[0]) / 2, (near[1] + far[1]) / 2

    def _central(self, x: float) -> tuple[float, float]:
        """P(|Z| ≤ x), continued as an odd function, and its derivative."""
        if abs(x) >= self._body and not self._phi.students:
            return math.copysign(1, x), 0.0
        reach = self._reach(abs(x))
        previous = math.inf
        for length in _LENGTHS:
            series = self._series(reach, length)
            covered, slope = series.at(x)
            if series.complete or abs(covered - previous) <= _SETTLED * abs(x * slope) + _NOISE:
                break
            previous = covered
        return covered, slope

    def _reach(self, x: float) -> float:
        """The largest argument that a series must serve, in coarse steps so that series are reused."""
        reach = self._body
        while self._phi.students and reach < x:
            reach *= 4
        return reach

    def _series(self, reach: float, length: int) -> _Series:
        if (reach, length) not in self._cache:
            self._cache[reach, length] = self._build(reach + self._body, length)
        return self._cache[reach, length]

    def _build(self, period: float, length: int) -> _Series:
        heavy_tails = bool(self._phi.students)
        step = (4 if heavy_tails else 2 * math.pi) / period
        needed = self._phi.cutoff / step
        complete = needed <= length
        count = math.ceil(needed) if complete else length
        if heavy_tails:
            # t = ln(1 + e^v) is evenly spaced far out, and geometric towards zero.
            v = np.arange(-400, count + 1) / 10
            t = 10 * step * np.logaddexp(0, v)
            terms = self._phi(t) * special.expit(v) * (2 * step / math.pi)
        else:
            t = np.arange(1, count + 1, dtype=np.float64) * step
            terms = self._phi(t) * (2 * step / math.pi)
        if not complete:
            terms *= np.exp(-36 * (t / t[-1]) ** 8)
        return _Series(t, terms / t, terms, 0.0 if heavy_tails else step / math.pi, complete)
