from dataclasses import replace
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from budgets.metrology import budget_file
from budgets.metrology.convolution import Convolution
from budgets.metrology.distributions import Distribution
from budgets.metrology.indication import evaluate

seeded = settings(derandomize=True, deadline=None, max_examples=60, database=None)


def decimals(low, high, places=3):
    return st.integers(low, high).map(lambda n: Decimal(n).scaleb(-places))


@st.composite
def budgets(draw):
    nominals = draw(st.lists(decimals(-500, 3000, 1), min_size=2, max_size=5, unique=True))
    nominals += [x * Decimal("1.001") for x in draw(st.lists(st.sampled_from(nominals), max_size=2))]
    row = {"error": decimals(-300, 300), "U": decimals(1, 100), "k": decimals(19, 26, 1)}
    readings = st.lists(decimals(99_990, 100_010, 5), min_size=2, max_size=12)
    series = st.fixed_dictionaries({"nominal": st.sampled_from(nominals), "readings": readings})
    return {
        "kind": "indication",
        "unit": "g",
        "error_unit": "mg",
        "resolution": draw(decimals(1, 50)),
        "points": [{"nominal": x} | draw(st.fixed_dictionaries(row)) for x in nominals],
        "series": draw(st.lists(series, min_size=1, max_size=4)),
        "scatter": draw(st.sampled_from(["pooled", "local"])),
        "p": draw(st.sampled_from(["0.68", "0.95", "0.99"])),
        "extra": [{"name": "drift", "half_width": draw(decimals(0, 20, 7)), "relative": True}],
    }


def assert_same(first, second, factor=1):
    a, b = (evaluate(budget_file.parse(each)) for each in (first, second))
    assert [each.code for each in a.warnings] == [each.code for each in b.warnings]
    for one, other in zip((*a.ranges, a.whole), (*b.ranges, b.whole), strict=True):
        assert one.U_rounded * factor == other.U_rounded
        assert one.worst_point_coverage == pytest.approx(other.worst_point_coverage, abs=1e-9)
        for method, coverage in one.coverage.items():
            assert coverage.U * factor == pytest.approx(other.coverage[method].U, rel=1e-9)


def with_points(budget, change):
    return budget | {"points": [row | change(row) for row in budget["points"]]}


@seeded
@given(budgets())
def test_the_error_unit_changes_nothing(budget):
    in_micrograms = with_points(budget, lambda row: {"error": row["error"] * 1000, "U": row["U"] * 1000})
    assert_same(budget, in_micrograms | {"error_unit": "µg", "resolution": budget["resolution"] * 1000}, 1000)


@seeded
@given(budgets())
def test_the_unit_of_readings_changes_nothing(budget):
    series = [
        {"nominal": each["nominal"] / 1000, "readings": [x / 1000 for x in each["readings"]]}
        for each in budget["series"]
    ]
    in_kilograms = with_points(budget, lambda row: {"nominal": row["nominal"] / 1000})
    assert_same(budget, in_kilograms | {"unit": "kg", "series": series})


@seeded
@given(budgets(), st.data())
def test_the_order_of_points_and_series_changes_nothing(budget, data):
    assert_same(
        budget, budget | {key: data.draw(st.permutations(budget[key])) for key in ("points", "series")}
    )


@seeded
@given(budgets(), st.data())
def test_the_sign_of_errors_changes_nothing(budget, data):
    signs = st.sampled_from([1, -1])
    assert_same(budget, with_points(budget, lambda row: {"error": row["error"] * data.draw(signs)}))


# U-shaped components are left out: the theorem (Birnbaum, 1948) is about distributions with one peak.
sizes = st.floats(-3, 0).map(lambda exponent: 10**exponent)
one_peak = st.one_of(
    st.builds(Distribution, st.sampled_from(["normal", "rectangular", "triangular"]), sizes),
    st.builds(Distribution, st.just("student-t"), sizes, st.integers(1, 60)),
    st.builds(Distribution, st.just("trapezoidal"), sizes, beta=st.floats(0, 1)),
)


@settings(seeded, max_examples=200)
@given(st.lists(one_peak, min_size=1, max_size=5), st.floats(1, 5), st.sampled_from([0.5, 0.95, 0.9999]))
def test_U_never_falls_when_a_component_grows(parts, growth, p):
    grown = [replace(parts[0], u=parts[0].u * growth), *parts[1:]]
    assert Convolution(grown).half_width(p) >= Convolution(parts).half_width(p) * (1 - 1e-8)
