import datetime
import math

import pytest
from scipy import stats

from budgets.metrology import budget_file, cores
from budgets.metrology.evaluation import evaluate
from budgets.metrology.model import simulation
from budgets.metrology.notices import Refusal
from tests.metrology.helpers import codes
from tests.metrology.models import evaluated, exact, last, model, normal, within
from tests.worked_example import balance

PAIR = {"a": normal(1, 0.3), "b": normal(2, 0.4)}
TOGETHER = {"a": {"readings": [1, 2, 3, 4, 5, 6, 7, 9]}, "b": {"readings": [2, 1, 4, 3, 6, 5, 9, 7]}}


@pytest.mark.parametrize(
    ("known", "value", "u"),
    [
        ({"readings": [1, 2, 6]}, 3, math.sqrt(7 / 3)),
        ({"limits": [9, 12]}, 10.5, math.sqrt(0.75)),
        ({"results": [{"value": 10, "u": 3}, {"value": 15, "u": 4}]}, 11.8, 2.4),
        ({"value": -50, "spec": {"percent_of_reading": 2, "digits": 2, "step": 1}}, -50, math.sqrt(3)),
        ({"value": 50, "unit": "V", "u": 0.01, "relative": True}, 50, 0.5),
        ({"value": 50, "unit": "V", "components": [{"u": 1, "unit": "%", "relative": True}]}, 50, 0.5),
        ({"unit": "g", "components": [{"readings": [1000, 3000], "unit": "mg"}, {"limits": [-3, 3]}]}, 2, 2),
        ({"value": 0, "components": [{"readings": [1, 3]}]}, 0, 1),
    ],
    ids=str,
)
def test_an_inputs_value_and_u(known, value, u):
    y = last("y = x", inputs={"x": known})
    assert (y["value"], y["u_c"]) == pytest.approx((value, u))


@pytest.mark.parametrize(
    ("reading", "unit", "u_c"),
    [(12, "g", 98e-6), (5000, "mg", 0.058), (30.00025, "g", 98e-6), (1, "g", 37e-6)],
)
def test_a_reading_brings_its_subrange(reading, unit, u_c):
    """The paper's u_c; on a shared point, that of the subrange with the larger U."""
    assert last("y = m", inputs={"m": {"value": reading, "unit": unit, "indication": balance()}})[
        "u_c"
    ] == pytest.approx(u_c, rel=0.015)


def test_a_reading_brings_only_the_warnings_that_concern_it():
    expired = balance(certificate={"number": "C", "valid_until": "2020-01-01"})
    for reading, exceeded in ((1.5, False), (20, True)):
        document = budget_file.parse(model("y = m", inputs={"m": {"value": reading, "indication": expired}}))
        found = codes(evaluate(document, datetime.date(2021, 1, 1)))
        assert ("error-exceeds-U" in found, "certificate-expired" in found) == (exceeded, True)


@pytest.mark.parametrize("r", [-1, -0.5, 0.5, 1])
def test_a_coefficient_enters_first_order_and_monte_carlo_alike(r):
    y = last("y = a + b", inputs=PAIR, correlations=[["b", "a", r]])
    expected = math.sqrt(0.25 + 2 * r * 0.12)
    assert (y["u_c"], y["coverage"]["monte-carlo"]["u"]) == (
        pytest.approx(expected),
        pytest.approx(expected, rel=0.01),
    )
    assert y["coverage"]["welch-satterthwaite"]["covers"] == pytest.approx(0.95, abs=0.003)
    assert [name for name, each in y["coverage"].items() if "not_applicable" in each] == [
        "pn",
        "convolution",
        "geometric",
        "dominant",
    ]


@pytest.mark.parametrize(
    "known", [within(0, 1), {"value": 0, "components": [{"half_width": 1}, {"u": 1e-6}]}]
)
def test_a_coefficient_is_the_copulas_parameter_unadjusted(known):
    """Two uniform variables under a Gaussian copula have the correlation (6/π)·asin(r/2)."""
    y = last("y = a - b", inputs={"a": known, "b": known}, correlations=[["a", "b", 0.8]], monte_carlo=None)
    assert y["coverage"]["monte-carlo"]["u"] ** 2 == pytest.approx(
        2 / 3 * (1 - 6 / math.pi * math.asin(0.4)), rel=0.01
    )


def test_full_correlation_can_cancel():
    result = evaluated(
        "y = a - b", inputs={"a": within(3, 0.1), "b": within(1, 0.1)}, correlations=[["a", "b", 1]]
    )
    assert (result.outputs[0].u_c, codes(result)) == (0, {"zero-uncertainty"})


def test_a_correlation_elsewhere_leaves_a_result_its_methods():
    assert (
        "k"
        in last("y = a + b", "z = 2*a", inputs=PAIR, correlations=[["a", "b", 0.5]])["coverage"][
            "convolution"
        ]
    )


def test_paired_readings_are_a_multivariate_t():
    differences = [a - b for a, b in zip(*(each["readings"] for each in TOGETHER.values()), strict=True)]
    U = stats.t.ppf(0.975, 7) * stats.sem(differences)
    y = last("y = a - b", inputs=TOGETHER, paired=[["a", "b"]], monte_carlo=None)
    assert (y["U"], y["coverage"]["monte-carlo"]["U"]) == (pytest.approx(U), pytest.approx(U, rel=0.005))


def test_a_paired_inputs_other_components_stay_independent():
    inputs = TOGETHER | {"a": {"components": [TOGETHER["a"], {"u": 2}]}}
    alone = last("y = a - b", inputs=TOGETHER, paired=[["a", "b"]])["u_c"]
    assert last("y = a - b", inputs=inputs, paired=[["a", "b"]])["u_c"] == pytest.approx(math.hypot(alone, 2))


def test_the_digits_depend_on_neither_cores_nor_batches(monkeypatch):
    def run():
        return evaluated("y = a*b", "z = y/a^2", inputs=PAIR, correlations=[["a", "b", 0.3]]).as_json()

    first = run()
    monkeypatch.setattr(cores, "usable", lambda: 1)
    monkeypatch.setattr(simulation, "_MOST_HELD", 1)
    assert run() == first


def test_monte_carlo_as_the_method_states_mean_and_interval():
    """x² of a standard normal x is χ² with one degree of freedom."""
    y = last("y = x^2", inputs={"x": normal(0, 1)}, method="monte-carlo", monte_carlo=None)
    assert (y["value"], y["first_order_value"], y["k"]) == (pytest.approx(1, abs=0.01), 0, None)
    assert y["coverage"]["monte-carlo"]["interval"] == pytest.approx(stats.chi2(1).interval(0.95), rel=0.03)


def test_undefined_draws_are_counted():
    warnings = evaluated("y = sqrt(x)", inputs={"x": within(1, 2)}).warnings
    assert "undefined for 25 % of" in next(
        each.message for each in warnings if each.code == "undefined-draws"
    )


@pytest.mark.parametrize(
    ("equation", "inputs", "keys", "expected"),
    [
        ("y = a + 1e9*b", PAIR, {}, set()),
        ("y = (x + 1e6) - 1e6 - x + a/1e6", PAIR | {"x": normal(1, 1)}, {}, set()),
        # exp departs from its tangent by about k·u/2 of the half-width.
        ("y = exp(x)", {"x": normal(0, 0.04)}, {}, set()),
        ("y = exp(x)", {"x": normal(0, 0.06)}, {}, {"nonlinear"}),
        ("y = exp(x)", {"x": normal(0, 0.06)}, {"monte_carlo": {"draws": 1000}, "p": 0.5}, {"nonlinear"}),
        ("y = abs(x)", {"x": normal(0, 1)}, {}, {"nonlinear", "zero-uncertainty"}),
        ("y = 3*x", {"x": exact(0.1)}, {}, {"zero-uncertainty"}),
        ("y = x", {"x": normal(1e12, 1e-5)}, {}, {"float-noise"}),
        ("y = x", {"x": {"readings": [1, 2, 3]}}, {"method": "fixed"}, {"low-coverage"}),
        ("y = x", {"x": {"value": 9, "components": [{"readings": [1, 2]}]}}, {}, {"mean-not-used"}),
        ("y = x", {"x": {"value": 9, "limits": [9, 11]}}, {}, {"off-centre-value"}),
        (
            "y = a + b",
            PAIR | {"a": normal(1, 1, dof=5)},
            {"correlations": [["a", "b", 0.1]]},
            {"correlated-dof"},
        ),
    ],
)
def test_warnings(equation, inputs, keys, expected):
    assert codes(evaluated(equation, inputs=inputs, **keys)) == expected


def test_inputs_on_one_certificate_are_pointed_out_until_they_are_correlated():
    inputs = {symbol: normal(1, 1, certificate={"number": "C-1"}) for symbol in "ab"}
    assert [each.code for each in evaluated("y = a + b", inputs=inputs).notes] == ["shared-certificate"]
    assert not evaluated("y = a + b", inputs=inputs, correlations=[["a", "b", 1]]).notes


@pytest.mark.parametrize(
    ("inputs", "keys", "code"),
    [
        ({"a": {"u": 1}}, {}, "no-value"),
        ({"a": {"value": 5, "readings": [1, 2]}}, {}, "value-and-mean"),
        ({"a": {"components": [{"readings": [1, 2]}, {"readings": [3, 4]}]}}, {}, "several-values"),
        ({"a": {"value": 1, "u": 1, "components": [{"u": 1}]}}, {}, "stray-key"),
        ({"a": {"value": 1, "distribution": "rectangular"}}, {}, "one-of"),
        ({"a": {"value": 1, "components": [{"name": "empty"}]}}, {}, "one-of"),
        ({"a": {"value": 1, "unit": "V", "components": [{"u": 1, "unit": "g"}]}}, {}, "units-differ"),
        ({"a": {"unit": "K", "components": [{"readings": [1, 2], "unit": "°C"}]}}, {}, "mean-on-other-scale"),
        ({"a": {"value": "30.00026", "indication": balance()}}, {}, "not-calibrated"),
        ({"a": {"value": 3, "indication": balance(ranges=[[1, 2], [5, 30]])}}, {}, "not-calibrated"),
        ({"a b": exact(1)}, {}, "not-a-symbol"),
        ({}, {"output_units": {"q": "g"}}, "not-a-result"),
        ({}, {"method": "worst-point"}, "indication-only"),
        ({}, {"correlations": [["a", "q", 0.5]]}, "not-an-input"),
        ({}, {"correlations": [["a", "a", 0.5]]}, "self-correlation"),
        ({}, {"correlations": [["a", "b", 1.01]]}, "correlation-over-one"),
        ({}, {"correlations": [["a", "b", 0.5], ["b", "a", 0.6]]}, "correlated-twice"),
        (
            {"c": normal(0, 1)},
            {"correlations": [["a", "b", 0.9], ["a", "c", 0.9]]},
            "impossible-correlations",
        ),
        ({}, {"correlations": [["a", "b", 0.5]], "method": "pn"}, "method-needs-independence"),
        ({}, {"paired": [["a", "b"]]}, "paired-without-readings"),
        (TOGETHER, {"paired": [["a"]]}, "paired-alone"),
        (TOGETHER, {"paired": [["a", "b"], ["b", "a"]]}, "paired-twice"),
        (TOGETHER | {"b": {"readings": [1, 2]}}, {"paired": [["a", "b"]]}, "paired-counts"),
        ({f"x{i}": normal(1, 1) for i in range(60)}, {"monte_carlo": {"draws": 10**7}}, "long-simulation"),
        ({f"x{i}": exact(1) for i in range(200)}, {}, "too-many"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_refusals(inputs, keys, code):
    with pytest.raises(Refusal) as refused:
        evaluated("y = a + b", inputs=PAIR | inputs, **keys)
    assert [each.code for each in refused.value.problems] == [code]
    assert "{" not in str(refused.value)


def test_a_mean_that_a_few_draws_decide_is_not_stated():
    y = last(
        "y = 10^(L/10)", inputs={"L": {"readings": [10.1, 10.6, 9.7]}}, method="monte-carlo", monte_carlo=None
    )
    assert (y["coverage"]["monte-carlo"]["mean"], y["value"]) == (None, pytest.approx(10 ** (30.4 / 30)))
