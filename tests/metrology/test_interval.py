import math
import statistics

import numpy as np
import pytest
from scipy import optimize, stats

from budgets.metrology import budget_file
from budgets.metrology.evaluation import evaluate
from budgets.metrology.notices import Refusal

CONVERTER = {"converter": {"bits": 8, "span": 1024}, "code": 245}


def result_of(**keys):
    return evaluate(
        budget_file.parse({"kind": "interval", **({} if "code" in keys else {"estimate": 100}), **keys})
    ).as_json()


def test_jakubiecs_worked_example():
    """J. Jakubiec, "Przedziałowy zapis wyniku pojedynczego pomiaru"."""
    assert result_of(U="4.2", **CONVERTER)["interval"] == pytest.approx([977.8, 986.2])


def test_a_list_of_errors():
    errors = [*range(-20, 81), 0]
    result = result_of(errors=errors, p="0.9", averaged=9)
    # 92 of 102 errors lie within ±70; 18 of the 20 negative and 72 of the 80 positive ones are 90 %.
    assert (result["U"], result["split"], result["interval"]) == (70, [-18, 72], [30, 170])
    assert result["U_of_mean"] == pytest.approx(2 * statistics.stdev(errors) / 3)
    assert [each["code"] for each in result["warnings"]] == ["off-centre-errors"]


def test_a_histogram_agrees_with_scipy():
    edges, counts = [-3, -1, 0.5, 1, 4], [2, 30, 0, 9]
    peer = stats.rv_histogram((np.array(counts), np.array(edges)), density=False)
    result = result_of(histogram={"edges": edges, "counts": counts})
    assert result["U"] == pytest.approx(optimize.brentq(lambda x: peer.cdf(x) - peer.cdf(-x) - 0.95, 0, 4))
    assert result["split"] == pytest.approx([peer.ppf(0.05 * peer.cdf(0)), peer.isf(0.05 * peer.sf(0))])
    assert result["sigma"] == pytest.approx(peer.std())


def test_a_share_reached_on_an_edge_does_not_pass_an_empty_bin():
    assert result_of(histogram={"edges": [0, 0.1, 5, 6], "counts": [95, 0, 5]})["U"] == 0.1


def test_ideal_converters_have_only_the_error_of_quantisation():
    result = result_of(population={"spread": 0}, **CONVERTER)
    assert (result["U"], result["sigma"]) == pytest.approx((0.95 * 2, 4 / math.sqrt(12)), rel=0.003)


@pytest.mark.parametrize(("reference", "steps"), [("current", 256 / 2), ("ratiometric", 256 / 6)])
def test_unequal_quanta_add_a_random_walk_or_a_bridge(reference, steps):
    """Averaged over the span, a walk of n steps has n/2 of one step's variance, and a bridge n/6."""
    result = result_of(population={"spread": 0.1, "reference": reference}, **CONVERTER)
    assert result["sigma"] == pytest.approx(4 * math.sqrt(1 / 12 + steps * 0.01 / 3), rel=0.02)


def test_a_mean_of_three_gets_no_U():
    result = result_of(errors=[-1, 1] * 100, averaged=3)
    assert (result["U_of_mean"], [each["code"] for each in result["warnings"]]) == (None, ["few-averaged"])


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({}, "one-of"),
        ({"errors": [1]}, "one-error"),
        ({"U": 1, "code": 1}, "needs-key"),
        ({"U": 1, **CONVERTER, "code": 256}, "out-of-bounds"),
        ({"histogram": {"edges": [0, 1], "counts": [1, 2]}}, "bins-differ"),
        ({"histogram": {"edges": [1, 0], "counts": [1]}}, "edges-not-rising"),
        ({"histogram": {"edges": [0, 1], "counts": [0]}}, "empty-histogram"),
        ({"population": {"spread": 0.1}, "converter": {"bits": 24, "span": 1}}, "large-population"),
    ],
)
def test_refusals(keys, code):
    with pytest.raises(Refusal) as refused:
        result_of(**keys)
    assert refused.value.problems[0].code == code
    assert "{" not in str(refused.value)
