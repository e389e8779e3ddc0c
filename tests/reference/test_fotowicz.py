"""P. Fotowicz, "Ocena niepewności wskazania przyrządu pomiarowego"."""

import math

import pytest
from scipy import optimize

from budgets.metrology.coverage import pn_factor
from tests import independent
from tests.metrology.helpers import component, result_of
from tests.worked_example import PRINTED_K, PRINTED_U

# Table 3: the largest r_u for k = 1.96, 1.95 … 1.66. A scan's 1.648 for k = 1.86 is a misread 1.548.
LIMITS = """
    0.5090 0.6985 0.8240 0.9280 1.0220 1.1110 1.1980 1.2840 1.3700 1.4580 1.5480
    1.6410 1.7380 1.8390 1.9460 2.0600 2.1820 2.3135 2.4560 2.6120 2.7845 2.9765
    3.1930 3.4410 3.7300 4.0740 4.4925 5.0235 5.7350 6.7760 8.5975
"""
TABLE_3 = [((196 - row) / 100, float(limit)) for row, limit in enumerate(LIMITS.split())]


@pytest.mark.parametrize(("k", "printed_limit"), TABLE_3)
def test_table_of_k_follows_from_one_rectangle_and_one_normal(k, printed_limit):
    def excess(r_u):
        U = (k - 0.005) * math.hypot(r_u, 1)
        return independent.coverage(U, rectangles=[r_u * math.sqrt(3)], sigma=1) - 0.95

    limit = optimize.brentq(excess, 0.1, 12, xtol=1e-10)
    assert limit == pytest.approx(printed_limit, abs=0.001)
    assert pn_factor(limit - 1e-6, 0.95) == k
    assert pn_factor(limit + 1e-6, 0.95) == round(k - 0.01, 2)


@pytest.mark.parametrize(("r_u", "k"), [(0, 1.96), (9, 1.65), (20, 1.65), (1e9, 1.65), (math.inf, 1.65)])
def test_ends_of_the_table_of_k(r_u, k):
    assert pn_factor(r_u, 0.95) == k


def test_table_5_and_equation_17():
    ranges = result_of().distinct_ranges
    assert [str(each.U_rounded) for each in ranges] == PRINTED_U
    assert [str(each.k) for each in ranges] == PRINTED_K


def test_table_4():
    assert [round(component(each, "error").u, 3) for each in result_of().ranges] == [
        0.009,
        0.022,
        0.046,
        0.091,
    ]


def test_equations_11_to_16():
    whole = result_of().whole
    assert [round(each.u, 3) for each in whole.components[1:]] == [0.003, 0.082, 0.025]
    assert (round(whole.u_c, 3), round(whole.r_u, 3)) == (0.089, 0.921)


def test_table_1_whose_s_are_printed_ten_times_too_large():
    result = result_of()
    assert [round(10 * each.scatter.s, 3) for each in result.series] == [0.250, 0.271, 0.263, 0.251, 0.277]
    assert (round(10 * result.pooled.s, 3), result.pooled.dof) == (0.262, 45)
