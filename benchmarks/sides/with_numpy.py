"""Monte Carlo as a script that a metrologist would write."""

import numpy as np

from benchmarks import problems
from benchmarks.problems import DRAWS
from benchmarks.sides.serving import serve


def mass() -> list[float]:
    rng = np.random.default_rng()
    draws = problems.mass(
        **{symbol: rng.normal(x, u, DRAWS) for symbol, (x, u) in problems.MASS_NORMALS.items()},
        **{symbol: rng.uniform(x - a, x + a, DRAWS) for symbol, (x, a) in problems.MASS_RECTANGLES.items()},
    )
    draws.sort()
    inside = round(problems.P * DRAWS)
    start = np.argmin(draws[inside:] - draws[:-inside])
    return [draws.mean(), draws.std(ddof=1), draws[start], draws[start + inside]]


if __name__ == "__main__":
    serve(mass=mass)
