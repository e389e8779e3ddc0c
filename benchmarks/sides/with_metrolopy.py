"""MetroloPy, with its models built before the clock starts. Each `sim` discards the draws before it."""

from functools import partial

from metrolopy import TrapezoidalDist, UniformDist, gummy

from benchmarks import problems
from benchmarks.sides.serving import serve


def interval(total: gummy) -> list[float]:
    total.sim(problems.DRAWS)
    low, high = total.cisim
    return [(high - low) / 2]


def mass(deviation: gummy) -> list[float]:
    deviation.sim(problems.DRAWS)
    return [deviation.xsim, deviation.usim, *deviation.cisim]


def _rectangle(value: float, half_width: float) -> gummy:
    return gummy(UniformDist(center=value, half_width=half_width))


def _sum_model() -> gummy:
    parts = problems.whole_range()
    error = gummy(TrapezoidalDist(-parts.largest_error, parts.largest_error, parts.beta))
    total = gummy(0, parts.scatter) + gummy(0, parts.calibration) + _rectangle(0, parts.half_step) + error
    total.p, total.cimethod = problems.P, "symmetric"
    return total


def _mass_model() -> gummy:
    deviation = problems.mass(
        **{symbol: gummy(*given) for symbol, given in problems.MASS_NORMALS.items()},
        **{symbol: _rectangle(*given) for symbol, given in problems.MASS_RECTANGLES.items()},
    )
    deviation.p, deviation.cimethod = problems.P, "shortest"
    return deviation


if __name__ == "__main__":
    serve(interval=partial(interval, _sum_model()), mass=partial(mass, _mass_model()))
