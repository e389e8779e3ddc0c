"""Coverage probabilities by another road than the product's: in real space, at 50 digits.

Rectangles and a normal have a closed form by inclusion and exclusion. One Student t or one
U-shaped component is then integrated numerically.
"""

from itertools import product

from mpmath import mp, mpf


def _ramp(y, order, sigma):
    """The `order`-fold integral of the normal distribution function."""
    if not sigma or abs(y) > 40 * sigma:
        before, current = mpf(0), mpf(y > 0)
    else:
        before, current = mp.npdf(y, 0, sigma), mp.ncdf(y, 0, sigma)
    for n in range(1, order + 1):
        before, current = current, (y * current + sigma**2 * before) / n
    return current


def _corners(rectangles):
    return [
        (mp.fprod(signs), mp.fdot(signs, rectangles)) for signs in product((1, -1), repeat=len(rectangles))
    ]


def coverage(U, *, rectangles=(), sigma=0, student=None, arcsine=None, offset=0):
    """P(|offset + Z| ≤ U). `student` is (scale, ν) and `arcsine` a half-width."""
    with mp.workdps(50):
        U, sigma, rectangles = mpf(U), mpf(sigma), [mpf(a) for a in rectangles]
        corners, volume = _corners(rectangles), mp.fprod(2 * a for a in rectangles)

        def within(shift):
            with mp.workdps(50):
                ends = [(1, U - offset - shift), (-1, -U - offset - shift)]
                terms = (e * s * _ramp(x + c, len(rectangles), sigma) for e, x in ends for s, c in corners)
                return mp.fsum(terms) / volume

        if not student and not arcsine:
            return float(within(0))
        kinks = {
            e * U - offset + c + j * sigma for e in (1, -1) for _, c in corners for j in (-9, -3, 0, 3, 9)
        }
    with mp.workdps(18):
        if arcsine:
            angles = sorted({0, mp.pi, *(mp.acos(x / arcsine) for x in kinks if abs(x) < arcsine)})
            return float(
                mp.quad(lambda a: within(arcsine * mp.cos(a)), angles, method="gauss-legendre") / mp.pi
            )
        scale, dof = map(mpf, student)
        with mp.workdps(50):
            height = mp.gamma((dof + 1) / 2) / (mp.gamma(dof / 2) * mp.sqrt(dof * mp.pi) * scale)
        decades = {sign * scale * 4**j for sign in (1, -1) for j in range(25)}
        edges = sorted(kinks | {x for x in decades | {0} if min(kinks) < x < max(kinks)})

        def weighted(x):
            return within(x) * height * mp.exp(-(dof + 1) / 2 * mp.log1p((x / scale) ** 2 / dof))

        return float(mp.quad(weighted, edges, method="gauss-legendre", maxdegree=4))
