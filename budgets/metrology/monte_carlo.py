"""Monte Carlo (JCGM 101): seeded draws in blocks, and what is read from them."""

import math
import os
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from budgets.metrology.distributions import Distribution, Floats

# Each block has a random stream of its own, so the digits do not depend on who computes which block.
BLOCK = 2**14
_MOST_THREADS = 4
BINS = 80


@dataclass(frozen=True)
class Histogram:
    edges: tuple[float, ...]
    densities: tuple[float, ...]


@dataclass(frozen=True)
class Simulation:
    draws: int
    seed: int
    mean: float | None
    u: float | None
    interval: tuple[float, float]
    shortest: tuple[float, float]
    histogram: Histogram

    @property
    def U(self) -> float:
        return (self.interval[1] - self.interval[0]) / 2


def in_blocks(draws: int, seed: int, fill: Callable[[np.random.Generator, slice], None]) -> None:
    """Calls `fill` for each block of draws, on all cores."""

    def run(start: int) -> None:
        with np.errstate(all="ignore"):
            fill(
                np.random.Generator(np.random.PCG64([seed, start // BLOCK])),
                slice(start, min(start + BLOCK, draws)),
            )

    with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS)) as pool:
        list(pool.map(run, range(0, draws, BLOCK)))


def simulate(parts: Sequence[Distribution], p: float, draws: int, seed: int) -> Simulation:
    """Of a sum of independent components."""
    values = np.zeros(draws)

    def fill(generator: np.random.Generator, block: slice) -> None:
        for part in parts:
            values[block] += part.draw(generator, block.stop - block.start)

    in_blocks(draws, seed, fill)
    values.sort()
    return summary(values, parts, p, draws, seed)


def summary(ordered: Floats, parts: Iterable[Distribution], p: float, draws: int, seed: int) -> Simulation:
    """`parts` are the components behind the sorted draws: a heavy t among them leaves no mean or u."""
    heaviest = min((part.dof for part in parts if part.shape == "student-t" and part.u), default=math.inf)
    symmetric = symmetric_interval(ordered, p)
    # About the median, so that a large value with a small spread keeps its digits.
    median = float(ordered[len(ordered) // 2])
    pieces = [slice(start, start + 2**18) for start in range(0, len(ordered), 2**18)]
    shift = math.fsum((ordered[piece] - median).sum() for piece in pieces) / len(ordered)
    squares = math.fsum(np.square(ordered[piece] - median - shift).sum() for piece in pieces)
    u = math.sqrt(squares / (len(ordered) - 1))
    # A model can stretch a tail until a few draws decide mean and u, which then change with the seed.
    low, high = symmetric_interval(ordered, 0.95)
    wild = high > low and (not low <= median + shift <= high or (heaviest > 2 and u > 2 * (high - low)))
    return Simulation(
        draws=draws,
        seed=seed,
        mean=median + shift if heaviest > 1 and not wild else None,
        u=u if heaviest > 2 and not wild else None,
        interval=symmetric,
        shortest=shortest_interval(ordered, p),
        histogram=histogram_of(ordered, *symmetric),
    )


def histogram_of(ordered: Floats, low: float, high: float, bins: int = BINS) -> Histogram:
    """Over the interval from `low` to `high` and a margin; far tails would leave one thin spike."""
    margin = 0.4 * (high - low)
    edges = np.unique(np.linspace(max(low - margin, ordered[0]), min(high + margin, ordered[-1]), bins + 1))
    below = np.searchsorted(ordered, edges)
    below[-1] = np.searchsorted(ordered, edges[-1], "right")
    return Histogram(tuple(edges.tolist()), tuple((np.diff(below) / len(ordered) / np.diff(edges)).tolist()))


def symmetric_interval(ordered: Floats, p: float) -> tuple[float, float]:
    """JCGM 101, 7.7.2."""
    q = _steps(ordered, p)
    start = (len(ordered) - q + 1) // 2 - 1
    return float(ordered[start]), float(ordered[start + q])


def shortest_interval(ordered: Floats, p: float) -> tuple[float, float]:
    q = _steps(ordered, p)
    start = int(np.argmin(ordered[q:] - ordered[:-q]))
    return float(ordered[start]), float(ordered[start + q])


def _steps(ordered: Floats, p: float) -> int:
    return min(int(p * len(ordered) + 0.5), len(ordered) - 1)
