import math

import numpy as np
import pytest
from scipy import stats

from budgets.metrology.coverage import Sum, whole_dof
from budgets.metrology.distributions import Distribution
from budgets.metrology.monte_carlo import shortest_interval, simulate, symmetric_interval
from tests import independent

STUDENT = Distribution("student-t", 0.3, 4)
RECTANGLE = Distribution.within("rectangular", 1)


def test_each_rule_by_hand():
    u_c = math.sqrt(0.09 + 1 / 3)
    t_4 = stats.t.ppf(0.975, 4)
    found = Sum([STUDENT, RECTANGLE], 0.95).side_by_side()
    assert found["fixed"].k == 2
    assert found["geometric"].k == pytest.approx(math.hypot(t_4 * 0.3, 0.95) / u_c)
    assert found["algebraic"].k == pytest.approx((t_4 * 0.3 + 1) / u_c)
    assert found["dominant"].k == pytest.approx(0.95 * math.sqrt(3))
    assert found["welch-satterthwaite"].k == pytest.approx(stats.t.ppf(0.975, int(u_c**4 / (0.3**4 / 4))))
    assert found["pn"].k == 1.82  # r_u = 1.925 in the paper's table
    for each in found.values():
        assert each.covers == pytest.approx(independent.coverage(each.U, rectangles=[1], student=(0.3, 4)))


@pytest.mark.parametrize(("p", "k", "expected"), [(0.9545, None, 2), (0.96, None, 3), (0.99, 2.5, 2.5)])
def test_fixed_k(p, k, expected):
    assert Sum([RECTANGLE], p, k).side_by_side()["fixed"].k == expected


def test_a_triangle_counts_as_its_two_rectangles():
    assert Sum([Distribution.within("triangular", 2)], 0.95).r_u == pytest.approx(1)


@pytest.mark.parametrize(("dof", "whole"), [(8 - 1e-12, 8), (7.9999, 7), (0.4, 1), (math.inf, math.inf)])
def test_degrees_of_freedom_are_truncated(dof, whole):
    assert whole_dof(dof) == whole


def test_monte_carlo_finds_the_interval_of_four_rectangles():
    """JCGM 101, 9.2.3: u = 2.00 and ±3.88."""
    run = simulate([Distribution("rectangular", 1)] * 4, 0.95, 10**6, seed=1)
    assert (run.mean, run.u, run.U) == pytest.approx((0, 2, 3.88), abs=0.01)
    assert run.shortest == pytest.approx((-3.88, 3.88), abs=0.1)


def test_monte_carlo_repeats_with_its_seed_only():
    first, again, other = (simulate([STUDENT, RECTANGLE], 0.95, 100_000, seed) for seed in (1, 1, 2))
    assert first == again
    assert first.interval != other.interval


@pytest.mark.parametrize(("dof", "has_mean", "has_u"), [(1, False, False), (2, True, False), (3, True, True)])
def test_monte_carlo_states_no_moment_that_does_not_exist(dof, has_mean, has_u):
    run = simulate([Distribution("student-t", 1, dof)], 0.95, 10_000, seed=1)
    assert (run.mean is not None, run.u is not None) == (has_mean, has_u)


def test_intervals_of_a_lopsided_sample():
    squares = np.arange(1.0, 101) ** 2
    assert symmetric_interval(squares, 0.9) == (5**2, 95**2)
    assert shortest_interval(squares, 0.9) == (1, 91**2)
