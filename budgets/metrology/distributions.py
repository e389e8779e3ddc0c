"""The symmetric distributions of uncertainty components, centred on zero."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import NDArray
from scipy import special

from budgets.metrology.streams import Streams

Shape = Literal["normal", "student-t", "rectangular", "triangular", "trapezoidal", "u-shaped"]
Floats = NDArray[np.float64]

BOUNDED: tuple[Shape, ...] = ("rectangular", "triangular", "trapezoidal", "u-shaped")


@dataclass(frozen=True)
class Distribution:
    """`u` is the standard deviation, except of a Student t, where it is the scale.

    `dof` shapes a Student t; with any other shape it only enters Welch–Satterthwaite.
    `beta` is a trapezoid's top over its base.
    """

    shape: Shape
    u: float
    dof: float = math.inf
    beta: float = 0.0

    @classmethod
    def within(cls, shape: Shape, half_width: float, dof: float = math.inf, beta: float = 0.0) -> Self:
        return cls(shape, half_width / limit_divisor(shape, beta), dof, beta)

    @property
    def bounded(self) -> bool:
        return self.shape in BOUNDED

    @property
    def limit(self) -> float:
        return self.u * limit_divisor(self.shape, self.beta) if self.bounded else math.inf

    @property
    def rectangles(self) -> tuple[float, ...]:
        """Half-widths of the rectangles whose sum this is, if it is such a sum."""
        if self.shape == "rectangular":
            return (self.limit,)
        if self.shape in ("triangular", "trapezoidal"):
            return (self.limit * (1 + self.beta) / 2, self.limit * (1 - self.beta) / 2)
        return ()

    def scaled(self, factor: float) -> Self:
        return replace(self, u=self.u * abs(factor))

    def k(self, p: float) -> float:
        """The coverage factor of this distribution alone."""
        if self.shape == "normal":
            return normal_k(p)
        if self.shape == "student-t":
            return student_k(p, self.dof)
        return float(self._share_of_limit(p)) * limit_divisor(self.shape, self.beta)

    def at_normal_score(self, z: Floats) -> Floats:
        """The value whose probability of not being exceeded is that of the standard normal z."""
        if self.shape == "normal":
            return self.u * z
        if self.shape == "student-t":
            grid, table = _student_table(self.dof)
            return np.asarray(self.u * np.sign(z) * np.sinh(np.interp(np.abs(z), grid, table)))
        share = self._share_of_limit(special.erf(np.abs(z) / math.sqrt(2)))
        return np.asarray(self.limit * np.sign(z) * share)

    def _share_of_limit(self, p: Any) -> Any:
        """The part of a bounded distribution's half-width that holds the probability p."""
        if self.shape == "rectangular":
            return p
        if self.shape == "u-shaped":
            return np.sin(p * math.pi / 2)
        on_top = p <= 2 * self.beta / (1 + self.beta)
        return np.where(on_top, p * (1 + self.beta) / 2, 1 - np.sqrt((1 - p) * (1 - self.beta**2)))

    def draw(self, generator: np.random.Generator | Streams, count: int) -> Floats:
        if self.shape == "u-shaped":
            return self.limit * np.cos(_uniform(generator, 0, math.pi, count))
        if self.bounded:
            values, *others = (_uniform(generator, -a, a, count) for a in self.rectangles)
            for other in others:
                values += other
            return values
        normal = self.shape == "normal"
        values = generator.standard_normal(count) if normal else generator.standard_t(self.dof, count)
        values *= self.u
        return values


def _uniform(generator: np.random.Generator | Streams, low: float, high: float, count: int) -> Floats:
    """The same numbers as numpy's `uniform`, which scales them one at a time."""
    values = generator.random(count)
    values *= high - low
    values += low
    return values


@lru_cache(maxsize=64)
def _student_table(dof: float) -> tuple[Floats, Floats]:
    """The t quantile is slow, and as arsinh over the normal score it is smooth enough to be interpolated."""
    grid = np.linspace(0, 8, 8001)
    return grid, np.arcsinh(-special.stdtrit(dof, special.ndtr(-grid)))


def limit_divisor(shape: Shape, beta: float = 0.0) -> float:
    """A bounded distribution's half-width over its standard deviation."""
    if shape == "rectangular":
        return math.sqrt(3)
    if shape == "u-shaped":
        return math.sqrt(2)
    return math.sqrt(6 / (1 + beta**2))


def normal_k(p: float) -> float:
    return -float(special.ndtri((1 - p) / 2))


def student_k(p: float, dof: float) -> float:
    return normal_k(p) if math.isinf(dof) else -float(special.stdtrit(dof, (1 - p) / 2))
