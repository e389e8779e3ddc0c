"""Monte Carlo propagation of a sum of independent components (JCGM 101)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from budgets.metrology.distributions import Distribution, Floats

# Each block has a random stream of its own, so the digits do not depend on who computes which block.
_BLOCK = 2**16


@dataclass(frozen=True)
class Simulation:
    draws: int
    seed: int
    mean: float | None
    u: float | None
    interval: tuple[float, float]
    shortest: tuple[float, float]

    @property
    def U(self) -> float:
        return (self.interval[1] - self.interval[0]) / 2


def simulate(parts: Sequence[Distribution], p: float, draws: int, seed: int) -> Simulation:
    present = [part for part in parts if part.u > 0]
    values = np.zeros(draws)
    for start in range(0, draws, _BLOCK):
        block = values[start : start + _BLOCK]
        generator = np.random.Generator(np.random.PCG64([seed, start // _BLOCK]))
        for part in present:
            block += part.draw(generator, len(block))
    values.sort()
    heaviest = min((part.dof for part in present if part.shape == "student-t"), default=math.inf)
    symmetric, shortest = coverage_intervals(values, p)
    return Simulation(
        draws=draws,
        seed=seed,
        mean=float(values.mean()) if heaviest > 1 else None,
        u=float(values.std(ddof=1)) if heaviest > 2 else None,
        interval=symmetric,
        shortest=shortest,
    )


def coverage_intervals(ordered: Floats, p: float) -> tuple[tuple[float, float], tuple[float, float]]:
    """The probabilistically symmetric and the shortest interval of sorted draws (JCGM 101, 7.7)."""
    count = len(ordered)
    q = min(int(p * count + 0.5), count - 1)
    symmetric = (count - q + 1) // 2 - 1
    shortest = int(np.argmin(ordered[q:] - ordered[: count - q]))
    return (
        (float(ordered[symmetric]), float(ordered[symmetric + q])),
        (float(ordered[shortest]), float(ordered[shortest + q])),
    )
