"""P. Fotowicz, "Ocena niepewności wskazania przyrządu pomiarowego", beyond its printed figures."""

import math

import pytest
from scipy import optimize

from budgets.metrology import budget_file
from budgets.metrology.coverage import pn_factor
from tests import independent
from tests.metrology.helpers import result_of
from tests.reference.test_publications import example
from tests.worked_example import PRINTED_K, PRINTED_U, balance

TABLE_3 = [(float(each.of), float(each.printed)) for each in example("fotowicz Table 3: where").figures]


@pytest.mark.parametrize(("k", "printed_limit"), TABLE_3)
def test_table_of_k_follows_from_one_rectangle_and_one_normal(k, printed_limit):
    def excess(r_u):
        U = (k - 0.005) * math.hypot(r_u, 1)
        return independent.coverage(U, rectangles=[r_u * math.sqrt(3)], sigma=1) - 0.95

    limit = optimize.brentq(excess, 0.1, 12, xtol=1e-10)
    assert limit == pytest.approx(printed_limit, abs=0.001)
    assert pn_factor(limit - 1e-6, 0.95) == k
    assert pn_factor(limit + 1e-6, 0.95) == round(k - 0.01, 2)


def test_the_balance_of_the_other_tests_is_the_published_one():
    assert budget_file.parse(balance()) == budget_file.parse(example("fotowicz Tables 1").budget)
    ranges = result_of().distinct_ranges
    assert [str(each.U_rounded) for each in ranges] == PRINTED_U
    assert [str(each.k) for each in ranges] == PRINTED_K
