import math
from decimal import Decimal

import pytest
from scipy import stats

from budgets.metrology.bench import Requirement
from budgets.metrology.bench.conformity import decide_point
from budgets.metrology.budget_file.indication import Row
from budgets.metrology.notices import Refusal
from budgets.reports.bench.reading import ReadingReport
from tests.bench.helpers import half_width, instrument, read
from tests.independent import coverage
from tests.metrology.helpers import rows, summaries

POINTS = rows((-20, "0.1"), (20, "0.1"))
PARTS = {"rectangles": [0.005], "sigma": math.hypot(0.02, 0.025)}


@pytest.fixture(scope="module")
def meter():
    return instrument(POINTS)


@pytest.mark.parametrize("x", ["9.7", "9.85", "10.1", "10.4", "10.45"])
def test_the_probability_rests_on_the_corrected_value(meter, x):
    expected = coverage(0.3, offset=float(x) - 0.1 - 10, **PARTS)
    assert read(meter, x, "9.7", "10.3").decision.probability == pytest.approx(expected, abs=1e-9)


def test_one_limit_on_either_side(meter):
    below = coverage(50, offset=50 - 0.04, **PARTS)
    assert read(meter, "-5", upper="-5.06").decision.probability == pytest.approx(below, abs=1e-9)
    assert read(meter, "-5", lower="-5.06").decision.probability == pytest.approx(1 - below, abs=1e-9)


def test_the_tails_of_few_readings_count_even_with_a_far_limit():
    result = instrument(POINTS, series=summaries((1, "0.02", 3)))
    expected = coverage(0.3, offset=0.1, rectangles=[0.005], sigma=0.025, student=(0.02, 2))
    assert read(result, "10.2", "9.7", "10.3").decision.probability == pytest.approx(expected, abs=1e-7)
    for far in ("1e3", "1e6", "1e30"):
        assert read(result, "10.1", "10", far).decision.probability == pytest.approx(0.5, abs=1e-7)


def test_limits_are_in_the_unit_of_readings():
    result = instrument(POINTS, unit="g", error_unit="mg")
    decision = read(result, "10.0001", "9.99995", "10.0002", "guard-band", "0.5").decision
    w = 0.5 * half_width(**PARTS) / 1000
    assert list(map(float, decision.acceptance)) == pytest.approx([9.99995 + w, 10.0002 - w], abs=1e-11)
    assert decision.probability == pytest.approx(coverage(0.125, offset=0.075, **PARTS), abs=1e-9)


@pytest.mark.parametrize(
    ("x", "verdicts"),
    [
        ("10.33", ["pass", "pass", "pass"]),
        ("10.34", ["pass", "fail", "conditional-pass"]),
        ("10.4", ["pass", "fail", "conditional-pass"]),
        ("10.4000000001", ["fail", "fail", "conditional-fail"]),
        ("10.47", ["fail", "fail", "fail"]),
        ("9.8", ["pass", "fail", "conditional-pass"]),
        ("9.74", ["fail", "fail", "conditional-fail"]),
        ("9.73", ["fail", "fail", "fail"]),
    ],
)
def test_the_three_rules(meter, x, verdicts):
    """The corrected value is x − 0.1, and its U is 0.063."""
    rules = ("simple", "guard-band", "four-outcomes")
    assert [read(meter, x, "9.7", "10.3", rule).decision.verdict for rule in rules] == verdicts


def test_a_factor_without_a_last_digit_does_not_move_a_value_across_its_limit():
    result = instrument(rows((0, "0.5"), (20, "0.5")), unit="°F", error_unit="K")
    assert read(result, "10.9", upper="10").decision.verdict == "pass"
    assert read(result, "10.9", lower="10").decision.verdict == "pass"


def test_guard_bands_that_meet_leave_no_acceptance_zone(meter):
    reading = read(meter, "10.1", "9.95", "10.05", "guard-band")
    assert (reading.decision.verdict, reading.as_json()["conformity"]["acceptance"]) == ("fail", None)
    assert "no acceptance zone" in ReadingReport(reading).decision.acceptance
    assert read(meter, "10.1", "9.95", "10.05", "four-outcomes").decision.verdict == "conditional-pass"


def test_rounding_never_seems_to_contradict_the_verdict(meter):
    report = ReadingReport(read(meter, "10.40002", upper="10.3")).decision
    assert (report.verdict, report.value, report.acceptance) == ("Fail", "10.30002 V", "≤ 10.3 V")
    assert ReadingReport(read(meter, "1", upper="10")).decision.probability == "> 99.99"
    assert ReadingReport(read(meter, "1", lower="10")).decision.probability == "< 0.01"


def test_a_certificates_point_is_compared_as_decimals():
    row = Row(nominal=1, correction="0.1", U="0.2", k="2.5")
    decision = decide_point(row, Decimal("0.3"), "guard-band")
    assert (decision.value, decision.verdict) == (Decimal("-0.1"), "pass")
    normal = stats.norm(-0.1, 0.08)
    assert decision.probability == pytest.approx(normal.cdf(0.3) - normal.cdf(-0.3))
    assert decide_point(row, Decimal("0.2999"), "guard-band").verdict == "fail"


@pytest.mark.parametrize(("error", "probability"), [("0.3", 1), ("0.31", 0)])
def test_a_point_without_uncertainty(error, probability):
    assert decide_point(Row(nominal=1, error=error, U=0, k=2), Decimal("0.3")).probability == probability


@pytest.mark.parametrize(
    ("given", "code"),
    [
        ({}, "no-limit"),
        ({"lower": Decimal(2), "upper": Decimal(2)}, "limits-not-rising"),
        ({"upper": Decimal("NaN")}, "not-a-number"),
        ({"upper": Decimal(2), "rule": "lenient"}, "unknown-rule"),
        ({"upper": Decimal(2), "r": Decimal(-1)}, "out-of-bounds"),
    ],
)
def test_a_requirement_that_makes_no_sense_is_refused(given, code):
    with pytest.raises(Refusal) as refused:
        Requirement(**given)
    assert refused.value.problems[0].code == code
