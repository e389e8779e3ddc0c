"""What the method reads from a set of errors, given one by one or as a histogram."""

import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

import numpy as np

from budgets.metrology import monte_carlo
from budgets.metrology.budget_file.interval import Histogram
from budgets.metrology.distributions import Floats

Bin = tuple[Fraction, Fraction, Fraction]


@dataclass(frozen=True)
class Errors:
    count: float
    mean: float
    sigma: float
    U: float
    split: tuple[float, float]
    histogram: monte_carlo.Histogram


def of_sample(errors: Floats, p: Decimal) -> Errors:
    def holding(sizes: Floats) -> float:
        rank = math.ceil(Fraction(p) * len(sizes))
        return float(np.partition(sizes, rank - 1)[rank - 1]) if rank else 0.0

    ordered = np.sort(errors)
    split = (0.0 - holding(-ordered[ordered < 0]), holding(ordered[ordered > 0]))
    bins = min(max(round(math.sqrt(len(ordered))), 5), monte_carlo.BINS)
    picture = monte_carlo.histogram_of(ordered, float(ordered[0]), float(ordered[-1]), bins)
    U = holding(np.abs(ordered))
    return Errors(len(ordered), float(ordered.mean()), float(ordered.std(ddof=1)), U, split, picture)


def of_histogram(histogram: Histogram, p: Decimal) -> Errors:
    """In exact fractions, so that a share which is reached on an edge does not slip past an empty bin."""
    edges, counts = ([Fraction(each) for each in figures] for figures in (histogram.edges, histogram.counts))
    total = sum(counts, Fraction(0))
    bins = [(a, b, count / total / (b - a)) for (a, b), count in zip(pairwise(edges), counts, strict=True)]
    mean, square = (sum(density * (b**n - a**n) / n for a, b, density in bins) for n in (2, 3))
    negative = [(max(-b, Fraction(0)), -a, density) for a, b, density in bins if a < 0]
    positive = [(max(a, Fraction(0)), b, density) for a, b, density in bins if b > 0]
    share = Fraction(p)
    return Errors(
        count=float(total),
        mean=float(mean),
        sigma=math.sqrt(square - mean**2),
        U=_holding(negative + positive, share),
        split=(0.0 - _holding(negative, share), _holding(positive, share)),
        histogram=monte_carlo.Histogram(tuple(map(float, edges)), tuple(float(each[2]) for each in bins)),
    )


def _holding(bins: list[Bin], share: Fraction) -> float:
    """The least size below which lies this share of the bins, which may overlap."""
    missing = share * sum((b - a) * density for a, b, density in bins)
    changes = sorted(change for a, b, density in bins for change in ((a, density), (b, -density)))
    density = Fraction(0)
    for (start, change), (end, _) in pairwise(changes):
        density += change
        if missing and density * (end - start) >= missing:
            return float(start + missing / density)
        missing -= density * (end - start)
    return 0.0
