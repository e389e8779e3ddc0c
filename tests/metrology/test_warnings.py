import datetime

import pytest

from budgets.metrology import budget_file
from budgets.metrology.indication import evaluate
from tests.metrology.helpers import codes, result_of, rows, summaries
from tests.worked_example import balance

SOUND = {
    "points": rows((0, 0), (30, "0.01")),
    "series": summaries((0, "0.02", 10), (15, "0.02", 10), (30, "0.02", 10)),
}


def with_last(reading):
    return [*SOUND["series"][:2], {"nominal": 30, "readings": ["30.00000"] * 9 + [reading]}]


def at(*nominals, s=("0.02",) * 3, n=10):
    return summaries(*((x, each, n) for x, each in zip(nominals, s, strict=False)))


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, set()),
        ({"series": at(0, 15, 30, n=9)}, {"few-readings"}),
        ({"series": at(10, 20)}, {"few-series"}),
        ({"series": at(0, "9.99", 30)}, {"uneven-series"}),
        ({"series": at(-5, 15, 99)}, set()),
        ({"series": at(0, 15, 30, s=("0.02", "0.02", "0.06"))}, {"unequal-scatter"}),
        ({"series": at(0, 15, 30, s=("0.02", "0.02", "0.04"))}, set()),
        ({"series": at(0, 15, 30, s=(0, "0.011", "0.011"))}, {"unequal-scatter"}),
        ({"series": at(0, 15, 30, s=(0, "0.01", "0.01"))}, set()),
        ({"series": at(0, 15, 30, s=(0, 0, 0))}, {"no-scatter"}),
        ({"series": with_last("30.00003")}, {"outlier"}),
        ({"series": with_last("30.0000222")}, set()),
        ({"points": rows((0, 0), (30, "0.2"))}, {"error-exceeds-U"}),
        ({"points": rows((0, 0), (30, "0.2")), "method": "worst-point"}, set()),
        (
            {"series": [*at(0, 15), {"nominal": 30, "readings": ["3.00002", "2.99998"] * 5}]},
            {"far-from-nominal"},
        ),
        ({"method": "fixed", "k": "1.7"}, {"low-coverage"}),
        ({"method": "fixed", "k": "1.8"}, set()),
        ({"extra": [{"name": "x", "limits": [0, "0.01"]}]}, {"off-centre-limits"}),
        (
            {"extra": [{"name": "x", "results": [{"value": 0, "u": 1}, {"value": 3, "u": 1}]}]},
            {"inconsistent-results"},
        ),
        ({"extra": [{"name": "x", "results": [{"value": 0, "u": 1}, {"value": 2, "u": 1}]}]}, set()),
    ],
)
def test_each_warning_and_its_threshold(changes, expected):
    result = result_of(**SOUND | changes)
    assert codes(result) == expected
    assert all("{" not in warning.message for warning in result.warnings)


def test_welch_satterthwaite_is_exempt_from_low_coverage():
    result = result_of(**SOUND | {"series": summaries((15, "0.02", 2)), "method": "welch-satterthwaite"})
    assert result.whole.own.covers < 0.925
    assert "low-coverage" not in codes(result)


def test_an_outlier_is_quoted_and_still_counted():
    result = result_of(**SOUND | {"series": with_last("30.00100")})
    assert "30.00100 g" in next(each.message for each in result.warnings if each.code == "outlier")
    assert result.series[2].scatter.s == pytest.approx(0.1**0.5)


@pytest.mark.parametrize(("today", "expired"), [("2025-03-31", False), ("2025-04-01", True)])
def test_a_certificate_is_valid_through_its_last_day(today, expired):
    budget = budget_file.parse(balance(certificate={"number": "C-1", "valid_until": "2025-03-31"}))
    assert ("certificate-expired" in codes(evaluate(budget, datetime.date.fromisoformat(today)))) == expired
