"""The examples that `labcalc validate` runs, and what else is known about them."""

import copy
from decimal import Decimal

import pytest

from budgets.metrology import budget_file
from budgets.metrology.evaluation import evaluate
from budgets.validation.comparing import run
from budgets.validation.examples import PUBLICATIONS, publication
from tests.metrology.helpers import codes

EXAMPLES = {f"{name} {each.title}": each for name in PUBLICATIONS for each in publication(name).examples}


def example(start):
    [found] = [each for name, each in EXAMPLES.items() if name.startswith(start)]
    return found


def assert_as_printed(example):
    trial = run("", example)
    assert (trial.fault, [each for each in trial.comparisons if not each.passed]) == ("", [])
    assert len(trial.comparisons) == len(example.figures)


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_printed_figures(name):
    assert_as_printed(EXAMPLES[name])


@pytest.mark.parametrize("name", ["gum H.1", "jcgm-101 9.3"])
def test_examples_of_second_order_terms_are_flagged(name):
    assert "nonlinear" in codes(evaluate(budget_file.parse(example(name).budget)))


def test_the_end_gauge_in_bare_numbers_of_nanometres():
    gauge = example("gum H.1")
    budget = copy.deepcopy(gauge.budget)
    for each in budget["inputs"]:
        if each.pop("unit") == "mm":
            each["value"] = Decimal(each["value"]) * 10**6
        for part in each.get("components", ()):
            part.pop("unit", None)
    figures = [each.model_copy(update={"times": 1}) for each in gauge.figures]
    assert_as_printed(gauge.model_copy(update={"budget": budget, "figures": figures}))
    assert "nonlinear" in codes(evaluate(budget_file.parse(budget)))
