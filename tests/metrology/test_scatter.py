import random
import statistics
from decimal import Decimal

import pytest
from scipy import stats

from budgets.metrology import scatter


def test_a_large_common_value_costs_no_digits():
    readings = [Decimal(f"1{'0' * 35}.{digit}") for digit in (3, 4, 5)]
    assert scatter.of_readings(readings).s == pytest.approx(0.1, rel=1e-15)


def test_pooling_weighs_by_degrees_of_freedom():
    both = scatter.pooled([scatter.Scatter(1, 3), scatter.Scatter(3, 1)])
    assert (both.s**2, both.dof) == (pytest.approx((3 * 1 + 1 * 9) / 4), 4)


@pytest.mark.parametrize("seed", range(5))
def test_s_and_bartlett_agree_with_peers(seed):
    rng = random.Random(seed)
    samples = [[round(rng.gauss(0, 1 + i), 3) for _ in range(rng.randint(3, 12))] for i in range(3)]
    scatters = [scatter.of_readings([Decimal(str(x)) for x in sample]) for sample in samples]
    assert [each.s for each in scatters] == pytest.approx([statistics.stdev(each) for each in samples])
    assert scatter.bartlett_probability(scatters) == pytest.approx(stats.bartlett(*samples).pvalue)


@pytest.mark.parametrize("n", [3, 5, 10, 20, 100])
def test_grubbs_limit_agrees_with_the_beta_distribution_of_a_studentised_residual(n):
    expected = (n - 1) * (stats.beta(0.5, (n - 2) / 2).isf(0.05 / n) / n) ** 0.5
    assert scatter.grubbs_limit(n) == pytest.approx(expected)
