"""Monte Carlo (JCGM 101): seeded draws in blocks, and what is read from them."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from budgets.metrology import cores
from budgets.metrology.distributions import Distribution, Floats
from budgets.metrology.streams import BLOCK, stream

BINS = 80
# Shorter work is not worth a thread.
_PIECE = 2**18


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
    cores.each(lambda block: fill(stream(seed, block.start), block), cores.slices(draws, BLOCK))


def simulate(parts: Sequence[Distribution], p: float, draws: int, seed: int) -> Simulation:
    """Of a sum of independent components."""
    values = np.zeros(draws)

    def fill(generator: np.random.Generator, block: slice) -> None:
        for part in parts:
            values[block] += part.draw(generator, block.stop - block.start)

    in_blocks(draws, seed, fill)
    sort(values)
    return summary(values, parts, p, draws, seed)


def sort(values: Floats) -> None:
    """In place, with NaN last."""
    cores.each(np.ndarray.sort, halves(values))


def halves(values: Floats) -> list[Floats]:
    """Rearranges the draws into parts that can be sorted each alone."""
    if len(values) < _PIECE or cores.usable() < 2:
        return [values]
    middle = len(values) // 2
    values.partition(middle)
    return [values[:middle], values[middle:]]


def summary(ordered: Floats, parts: Iterable[Distribution], p: float, draws: int, seed: int) -> Simulation:
    """`parts` are the components behind the sorted draws: a heavy t among them leaves no mean or u."""
    heaviest = min((part.dof for part in parts if part.shape == "student-t" and part.u), default=math.inf)
    symmetric = symmetric_interval(ordered, p)
    # About the median, so that a large value with a small spread keeps its digits.
    median = float(ordered[len(ordered) // 2])
    pieces = [ordered[piece] for piece in cores.slices(len(ordered), _PIECE)]
    shift = math.fsum(cores.each(lambda piece: (piece - median).sum(), pieces)) / len(ordered)
    squares = math.fsum(cores.each(lambda piece: _squares(piece - median, shift), pieces))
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


def _squares(values: Floats, centre: float) -> float:
    values -= centre
    return float(np.square(values, out=values).sum())


def histogram_of(ordered: Floats, low: float, high: float, bins: int = BINS) -> Histogram:
    """Over the interval from `low` to `high` and a margin; far tails would leave one thin spike."""
    margin = 0.4 * (high - low)
    edges = np.unique(np.linspace(max(low - margin, ordered[0]), min(high + margin, ordered[-1]), bins + 1))
    below = np.searchsorted(ordered, edges)
    below[-1] = np.searchsorted(ordered, edges[-1], "right")
    return Histogram(tuple(edges.tolist()), tuple((np.diff(below) / len(ordered) / np.diff(edges)).tolist()))


def symmetric_interval(ordered: Floats, p: float) -> tuple[float, float]:
    """JCGM 101, 7.7.2."""
    low, high = _symmetric_ranks(ordered, p)
    return float(ordered[low]), float(ordered[high])


def symmetric_interval_unsorted(values: Floats, p: float) -> tuple[float, float]:
    """The same ends, picked from the tails alone."""
    low, high = _symmetric_ranks(values, p)
    pilot = np.sort(values[: 2**13])
    # Six standard errors beyond the tails' share of the first draws.
    expected = len(pilot) * (1 - p) / 2
    depth = min(int(expected + 6 * math.sqrt(expected)), len(pilot) - 1)
    lowest = values.compress(values <= pilot[depth])
    highest = values.compress(~(values < pilot[~depth]))  # With any NaN, which sorts last.
    high -= len(values) - len(highest)
    if low >= len(lowest) or high < 0:
        return symmetric_interval(np.sort(values), p)
    lowest.partition(low)
    highest.partition(high)
    return float(lowest[low]), float(highest[high])


def _symmetric_ranks(values: Floats, p: float) -> tuple[int, int]:
    q = _steps(values, p)
    start = (len(values) - q + 1) // 2 - 1
    return start, start + q


def shortest_interval(ordered: Floats, p: float) -> tuple[float, float]:
    q = _steps(ordered, p)
    start = int(np.argmin(ordered[q:] - ordered[:-q]))
    return float(ordered[start]), float(ordered[start + q])


def _steps(ordered: Floats, p: float) -> int:
    return min(int(p * len(ordered) + 0.5), len(ordered) - 1)
