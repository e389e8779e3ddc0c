from decimal import Decimal

import pytest

from budgets.metrology.rounding import round_uncertainty, round_value


@pytest.mark.parametrize(
    ("U", "digits", "mode", "expected"),
    [
        (0.0996, 2, "ea", "0.10"),
        (0.0735, 2, "nearest", "0.074"),
        (0.145, 2, "nearest", "0.15"),
        (0.1 + 0.04, 2, "up", "0.14"),
        (0.1401, 2, "up", "0.15"),
        (0.991, 2, "up", "1.0"),
        (0.0208, 1, "ea", "0.02"),
        (0.0211, 1, "ea", "0.03"),
        (0.0211, 1, "nearest", "0.02"),
        (0.0949, 1, "ea", "0.1"),
        (678, 2, "ea", "680"),
        (2, 2, "ea", "2.0"),
        (1.234e-9, 2, "ea", "0.0000000012"),
        (0, 2, "ea", "0"),
    ],
)
def test_uncertainty(U, digits, mode, expected):
    assert f"{round_uncertainty(U, digits, mode):f}" == expected


@pytest.mark.parametrize(
    ("value", "U", "expected"),
    [
        (68.05, 1.2, "68.1"),
        (-68.05, 1.2, "-68.1"),
        (12345, 678, "12350"),
        (-0.0004, 0.25, "0.00"),
        (1.23456, 0.0996, "1.23"),
        (0.1 + 0.2, 0, "0.3"),
        (1e20, 1e-15, "100000000000000000000.0000000000000000"),
    ],
)
def test_value_takes_the_place_of_U(value, U, expected):
    assert f"{round_value(value, round_uncertainty(U)):f}" == expected


def test_the_place_is_kept_for_large_uncertainties():
    assert round_uncertainty(996).as_tuple() == Decimal("1.0E3").as_tuple()
