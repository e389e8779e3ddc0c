import math
import random

import numpy as np
import pytest
from scipy import stats

from budgets.metrology.convolution import Convolution
from budgets.metrology.distributions import Distribution
from tests import independent


def convolution(*, rectangles=(), sigma=0, student=None, arcsine=None):
    parts = [Distribution.within("rectangular", a) for a in rectangles] + [Distribution("normal", sigma)]
    if student:
        parts.append(Distribution("student-t", *student))
    if arcsine:
        parts.append(Distribution.within("u-shaped", arcsine))
    return Convolution(parts)


def assert_half_width(mix, p, tolerance, offset=0):
    U = convolution(**mix).half_width(p, offset)
    assert independent.coverage(U * (1 - tolerance), offset=offset, **mix) < p
    assert independent.coverage(U * (1 + tolerance), offset=offset, **mix) > p


@pytest.mark.parametrize("p", [0.5, 0.95, 0.9999])
@pytest.mark.parametrize(
    "mix",
    [
        {"rectangles": [0.105, 0.095, 0.005], "sigma": 0.036},
        {"rectangles": [1], "sigma": 0.0058},
        {"rectangles": [1, 1, 1, 1e-6], "sigma": 0.011},
        {"rectangles": [1], "sigma": 0.02, "student": (1, 1)},
        {"rectangles": [1], "sigma": 0.01, "student": (1e-3, 1.5)},
        {"sigma": 0.3, "student": (1, 4)},
        {"sigma": 0.02, "student": (1, 40)},
        {"sigma": 0.02, "student": (1, 41)},
        {"sigma": 0.5, "student": (1, 100_000)},
        {"sigma": 0.008, "arcsine": 1},
    ],
    ids=str,
)
def test_with_a_normal_part_of_a_hundredth_U_is_right_to_1e_8(mix, p):
    assert_half_width(mix, p, 1e-8)


@pytest.mark.parametrize("p", [0.5, 0.95, 0.9999])
@pytest.mark.parametrize(
    "mix",
    [
        {"rectangles": [1, 1]},
        {"rectangles": [1, 0.05]},
        {"rectangles": [1, 1e-4]},
        {"rectangles": [1, 1e-3, 1e-6]},
        {"rectangles": [1], "sigma": 1e-6},
        {"rectangles": [1e-6], "sigma": 1},
        {"rectangles": [1], "student": (1e-6, 1)},
        {"rectangles": [1], "student": (3e-5, 1)},
        {"rectangles": [1e-6], "student": (1, 1)},
        {"rectangles": [1, 0.3], "student": (0.01, 2)},
        {"rectangles": [1e-6], "arcsine": 1},
        {"rectangles": [1], "arcsine": 1},
    ],
    ids=str,
)
def test_for_any_mix_U_is_right_to_1e_5(mix, p):
    assert_half_width(mix, p, 1e-5)


@pytest.mark.parametrize("seed", range(40))
def test_random_mixes_of_rectangles_and_a_normal(seed):
    rng = random.Random(seed)
    mix = {
        "rectangles": [10 ** rng.uniform(-6, 0) for _ in range(rng.randint(2, 4))],
        "sigma": rng.choice([0, 10 ** rng.uniform(-6, 0)]),
    }
    assert_half_width(mix, rng.choice([0.5, 0.6827, 0.95, 0.99, 0.9999]), 1e-6)


@pytest.mark.parametrize("offset", [0.01, -1, 1e4])
@pytest.mark.parametrize("student", [None, (0.3, 2)])
def test_an_interval_about_a_known_error(offset, student):
    mix = {"rectangles": [0.2], "sigma": 0.1, "student": student}
    assert_half_width(mix, 0.95, 1e-9, offset)
    expected = independent.coverage(0.7, offset=offset, **mix)
    assert convolution(**mix).covers(0.7, offset) == pytest.approx(expected, abs=1e-11)


@pytest.mark.parametrize("p", [0.5, 0.95, 0.9999])
def test_two_cauchy_components_add_their_scales(p):
    total = Convolution([Distribution("student-t", 1, 1), Distribution("student-t", 3, 1)])
    assert total.half_width(p) == pytest.approx(4 * math.tan(p * math.pi / 2), rel=1e-8)


@pytest.mark.parametrize(
    ("part", "peer"),
    [
        (Distribution("normal", 2), stats.norm(0, 2)),
        (Distribution("student-t", 2, 3), stats.t(3, 0, 2)),
        (Distribution.within("rectangular", 2), stats.uniform(-2, 4)),
        (Distribution.within("triangular", 2), stats.triang(0.5, -2, 4)),
        (Distribution.within("trapezoidal", 2, beta=0.5), stats.trapezoid(0.25, 0.75, -2, 4)),
        (Distribution.within("u-shaped", 2), stats.arcsine(-2, 4)),
    ],
)
def test_each_shape_agrees_with_scipy(part, peer):
    alone = Convolution([part])
    for p in (0.5, 0.95):
        assert alone.half_width(p) == pytest.approx(peer.ppf((1 + p) / 2), rel=1e-9)
    assert alone.covers(1.5) == pytest.approx(2 * peer.cdf(1.5) - 1, abs=1e-8)
    x = np.array([-1.4, 0.3, 2.5])
    assert alone.density(x) == pytest.approx(peer.pdf(x), abs=1e-6)
    assert stats.kstest(part.draw(np.random.default_rng(1), 20_000), peer.cdf).pvalue > 0.001
