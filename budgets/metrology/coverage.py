"""The coverage methods: rules that lead from a sum's components to k and U."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from budgets.metrology.convolution import Convolution
from budgets.metrology.distributions import Distribution, normal_k, student_k
from budgets.metrology.monte_carlo import Simulation
from budgets.metrology.rounding import to_places

Method = Literal[
    "pn",
    "convolution",
    "welch-satterthwaite",
    "fixed",
    "geometric",
    "algebraic",
    "dominant",
    "monte-carlo",
    "worst-point",
]


@dataclass(frozen=True)
class Coverage:
    """One method's answer. `covers` is the probability that ±U really holds."""

    k: float
    U: float
    covers: float
    simulation: Simulation | None = None


class Sum:
    """Independent contributions, at least one of them above zero, and the coverage asked of them."""

    def __init__(self, parts: Sequence[Distribution], p: float, fixed_k: float | None = None) -> None:
        self.parts = parts
        self.p = p
        self.fixed_k = fixed_k if fixed_k is not None else 2.0 if p <= 0.9545 else 3.0
        self.convolution = Convolution(parts)
        self.u_c = self.convolution.u

    @property
    def r_u(self) -> float:
        """The largest rectangle's u over that of all the rest."""
        rectangles = sorted(a / math.sqrt(3) for part in self.parts for a in part.rectangles)
        if not rectangles:
            return 0.0
        rest = math.hypot(*rectangles[:-1], *(part.u for part in self.parts if not part.rectangles))
        return rectangles[-1] / rest if rest else math.inf

    @property
    def effective_dof(self) -> float:
        inverse = sum((part.u / self.u_c) ** 4 / part.dof for part in self.parts)
        return 1 / inverse if inverse else math.inf

    def side_by_side(self) -> dict[Method, Coverage]:
        return {method: self.with_k(rule(self)) for method, rule in _RULES.items()}

    def with_k(self, k: float) -> Coverage:
        return Coverage(k, k * self.u_c, self.convolution.covers(k * self.u_c))

    def with_U(self, U: float, simulation: Simulation | None = None) -> Coverage:
        return Coverage(U / self.u_c, U, self.convolution.covers(U), simulation)


def pn_factor(r_u: float, p: float) -> float:
    """k of one rectangle plus one normal whose uncertainties are in the ratio r_u, at two decimals."""
    rectangle = Distribution("rectangular", 1.0)
    if math.isinf(r_u):
        k = rectangle.k(p)
    else:
        pair = Convolution([rectangle.scaled(r_u), Distribution("normal", 1.0)])
        k = max(pair.half_width(p) / pair.u, min(rectangle.k(p), normal_k(p)))
    return float(to_places(k, 2))


def whole_dof(dof: float) -> float:
    """Truncated, but a whole number that only rounding noise fell short of counts as reached."""
    if math.isinf(dof):
        return dof
    nearest = round(dof)
    return float(max(1, nearest if abs(dof - nearest) <= 1e-9 * nearest else math.floor(dof)))


def falls_short(method: Method, covers: float, p: float) -> bool:
    """Whether a method misses over 1.5 times as often as p allows.

    Welch–Satterthwaite is exempt: it is the GUM's own rule for few readings.
    """
    return method != "welch-satterthwaite" and 1 - covers > 1.5 * (1 - p)


def _geometric(total: Sum) -> float:
    return math.hypot(*(part.k(total.p) * part.u for part in total.parts)) / total.u_c


def _algebraic(total: Sum) -> float:
    return sum(part.limit if part.bounded else part.k(total.p) * part.u for part in total.parts) / total.u_c


def _dominant(total: Sum) -> float:
    # Among equals the larger k is taken, so that the order of components does not matter.
    largest = max(part.u for part in total.parts)
    return max(part.k(total.p) for part in total.parts if math.isclose(part.u, largest, rel_tol=1e-12))


_RULES: dict[Method, Callable[[Sum], float]] = {
    "pn": lambda total: pn_factor(total.r_u, total.p),
    "convolution": lambda total: total.convolution.half_width(total.p) / total.u_c,
    "welch-satterthwaite": lambda total: student_k(total.p, whole_dof(total.effective_dof)),
    "fixed": lambda total: total.fixed_k,
    "geometric": _geometric,
    "algebraic": _algebraic,
    "dominant": _dominant,
}
