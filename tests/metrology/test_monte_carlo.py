import threading

import numpy as np
import pytest

from budgets.metrology import budget_file, cores, monte_carlo
from budgets.metrology.evaluation import evaluate
from tests.metrology.models import evaluated, exact, last, normal, within
from tests.worked_example import balance

# Enough for the sorting to be shared, with a last block that is not full.
SETTINGS = {"draws": 300_001, "seed": 7}
MASS = "dm = (m + d)*(1 + (air - 1.2)*(1/W - 1/R)) - 100000"
MASS_INPUTS = {
    "m": normal(100_000, 0.05),
    "d": normal(1.234, 0.02),
    "air": within(1.2, 0.1),
    "W": within(8000, 1000),
    "R": within(8000, 50),
}


def mass():
    return evaluated(MASS, inputs=MASS_INPUTS, monte_carlo=SETTINGS)


def linked_and_partly_undefined():
    inputs = {
        "a": {"value": 1, "components": [{"u": 0.3}, {"half_width": 0.5, "distribution": "u-shaped"}]},
        "b": normal(2, 0.4, distribution="student-t", dof=5),
        "V": {"readings": [1, 2, 4, 3]},
        "I": {"readings": [2, 3, 4, 4]},
    }
    links = {"correlations": [["a", "b", 0.3]], "paired": [["V", "I"]]}
    return evaluated("y = sqrt(a)*b + V*I", inputs=inputs, monte_carlo=SETTINGS, **links)


def instrument():
    return evaluate(budget_file.parse(balance(monte_carlo=SETTINGS, ranges=[[1, 30]])))


@pytest.mark.parametrize("run", [mass, linked_and_partly_undefined, instrument])
def test_the_digits_are_the_same_on_any_number_of_cores(run, monkeypatch):
    results = []
    for count in (1, 2, 3, 4):
        monkeypatch.setattr(cores, "usable", lambda count=count: count)
        results.append(run().as_json())
    assert results == [results[0]] * 4


def test_a_seed_keeps_its_draws():
    """`labcalc verify` recomputes approved revisions, so a faster way must draw the same numbers."""
    blocks = []
    for index in range(19):
        rng, size = np.random.default_rng([7, index]), 2**14
        m, d = 100_000 + rng.normal(0, 0.05, size), 1.234 + rng.normal(0, 0.02, size)
        air, W, R = (x + rng.uniform(-a, a, size) for x, a in ((1.2, 0.1), (8000, 1000), (8000, 50)))
        blocks.append((m + d) * (1 + (air - 1.2) * (1 / W - 1 / R)) - 100_000)
    draws = np.sort(np.concatenate(blocks)[:300_001])
    run = mass().outputs[0].simulation
    expected = (draws.mean(), draws.std(ddof=1), draws[7499], draws[292_500])
    assert (run.mean, run.u, *run.interval) == pytest.approx(expected, rel=1e-10)


def test_draws_that_are_read_again_are_not_overwritten():
    equations = ("b = (a)", "c = -(b)*(k)", "y = (c) + 2*(a) + (b)*(b) + c - a*a + (k)*b")
    y = last(*equations, inputs={"a": normal(3, 1), "k": exact(2)})
    assert y["coverage"]["monte-carlo"]["interval"] == pytest.approx([0, 0], abs=1e-12)


@pytest.mark.parametrize("p", [0.5, 0.95, 0.9999])
@pytest.mark.parametrize(
    "arranged",
    [
        lambda x: x,
        np.sort,
        lambda x: -np.sort(x),
        np.round,
        np.zeros_like,
        lambda x: x[:1000],
        lambda x: np.where(np.arange(len(x)) % 30_000 == 20_000, np.nan, x),
    ],
    ids=["random", "rising", "falling", "ties", "equal", "few", "undefined"],
)
def test_the_tails_alone_give_the_interval_of_the_sorted_draws(arranged, p):
    values = arranged(np.random.default_rng(1).normal(size=100_000))
    expected = monte_carlo.symmetric_interval(np.sort(values), p)
    assert monte_carlo.symmetric_interval_unsorted(values, p) == expected


def test_a_fault_in_another_thread_reaches_the_caller(monkeypatch):
    monkeypatch.setattr(cores, "usable", lambda: 2)
    caller, both_at_work = threading.current_thread(), threading.Barrier(2, timeout=30)

    def work(piece):
        both_at_work.wait()
        if threading.current_thread() is not caller:
            raise MemoryError

    with pytest.raises(MemoryError):
        cores.each(work, [1, 2])
