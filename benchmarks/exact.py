"""The worked example's U by another way than Labcalc's: in closed form, at 40 digits."""

import math
from itertools import product
from typing import Any

import mpmath

from benchmarks.problems import P, WholeRange


def exact_U(parts: WholeRange) -> float:
    """Each rectangle averages the normal's distribution function, so three take its third integral."""
    with mpmath.workdps(40):
        sigma = mpmath.hypot(parts.scatter, parts.calibration)
        widths = [a / sigma for a in parts.rectangles]

        def below(z: Any) -> Any:
            corners = product((1, -1), repeat=3)
            total = sum(
                math.prod(signs) * _third_integral(z + mpmath.fdot(signs, widths)) for signs in corners
            )
            return total / (8 * mpmath.fprod(widths))

        return float(sigma * mpmath.findroot(lambda z: 2 * below(z) - 1 - P, max(widths)))


def _third_integral(z: Any) -> Any:
    return ((z**3 + 3 * z) * mpmath.ncdf(z) + (z**2 + 2) * mpmath.npdf(z)) / 6
