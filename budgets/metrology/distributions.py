"""The symmetric distributions of uncertainty components, centred on zero."""

import math
from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np
from numpy.typing import NDArray
from scipy import special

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
        if self.shape == "rectangular":
            share_of_limit = p
        elif self.shape == "u-shaped":
            share_of_limit = math.sin(p * math.pi / 2)
        elif p <= 2 * self.beta / (1 + self.beta):
            share_of_limit = p * (1 + self.beta) / 2
        else:
            share_of_limit = 1 - math.sqrt((1 - p) * (1 - self.beta**2))
        return share_of_limit * limit_divisor(self.shape, self.beta)

    def draw(self, generator: np.random.Generator, count: int) -> Floats:
        if self.shape == "normal":
            return generator.normal(0, self.u, count)
        if self.shape == "student-t":
            return self.u * generator.standard_t(self.dof, count)
        if self.shape == "u-shaped":
            return self.limit * np.cos(generator.uniform(0, math.pi, count))
        first, *others = (generator.uniform(-a, a, count) for a in self.rectangles)
        return sum(others, first)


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
