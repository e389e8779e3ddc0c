import math
from decimal import Decimal

import pytest

from tests import independent
from tests.metrology.helpers import component, result_of, rows, summaries

ROOT_3 = math.sqrt(3)
INTERVALS = [{"up_to": 30, "step": "0.1"}, {"up_to": 5, "step": "0.01"}]


def ends(result):
    return [(each.low, each.high) for each in result.ranges]


def test_chosen_ranges_hold_the_points_between_their_ends():
    result = result_of(points=rows((1, "0.02"), (2, "-0.3"), (5, "0.1"), (30, 0)), ranges=[[5, 30], [1, 5]])
    assert ends(result) == [(1, 5), (5, 30)]
    assert component(result.ranges[0], "error").u == pytest.approx(math.sqrt((0.3**2 + 0.02**2) / 6))


def test_averaging_divides_the_scatter():
    result = result_of(series=summaries((1, "0.06", 30)), readings_averaged=4)
    assert component(result.whole, "scatter").u == pytest.approx(0.03)


@pytest.mark.parametrize(("n", "shape", "method"), [(28, "normal", "pn"), (27, "student-t", "convolution")])
def test_27_degrees_of_freedom_decide_shape_and_method(n, shape, method):
    whole = result_of(series=summaries((1, "0.06", n))).whole
    assert (component(whole, "scatter").distribution.shape, whole.method) == (shape, method)


def test_local_scatter_takes_the_series_inside_or_else_the_neighbours():
    result = result_of(
        series=summaries((1, 1, 40), ("1.5", 2, 5), (20, 3, 5), (20, 4, 5), (25, 9, 5)), scatter="local"
    )
    variances = [each.scatter.s**2 for each in result.ranges]
    assert variances == pytest.approx([(39 + 4 * 4) / 43, 29 / 3, 29 / 3, 106 / 3])
    assert [each.method for each in result.ranges] == ["pn", "convolution", "convolution", "convolution"]


def test_a_step_applies_up_to_and_including_its_limit():
    assert [str(each.step) for each in result_of(resolution=INTERVALS).distinct_ranges] == [
        "0.01",
        "0.01",
        "0.1",
        "0.1",
        "0.1",
    ]


def test_a_range_that_starts_on_a_limit_still_meets_the_step_below():
    result = result_of(resolution=[{"up_to": 5, "step": 1}, {"up_to": 30, "step": "0.1"}])
    assert [str(each.step) for each in result.ranges] == ["1", "1", "1", "0.1"]


def test_the_last_step_serves_a_reference_just_over_its_limit():
    assert result_of(resolution=INTERVALS, points=rows((1, 0), ("30.004", 0))).whole.step == Decimal("0.1")


def test_an_analog_scale_is_read_to_a_tenth_of_a_division():
    whole = result_of(resolution=None, scale_division="0.2").whole
    assert component(whole, "resolution").u == pytest.approx(0.02 / math.sqrt(12))


def test_a_correction_is_the_error_reversed():
    points = [{"nominal": x, "correction": c, "U": 1, "k": 2} for x, c in ((1, "0.20"), (2, "0.0"))]
    assert [str(point.error) for point in result_of(points=points).whole.points] == ["-0.20", "0.0"]


@pytest.mark.parametrize(
    ("figures", "expected"),
    [
        ([(0, 0), (50, 1), ("50.5", -2), (100, 0)], ["0", "50.5", "100"]),
        ([(0, 0), (80, 1), ("80.51", 2), (100, 0)], ["0", "80", "80.51", "100"]),
        ([(1, 0), ("1.02", 1), (100, 0)], ["1", "1.02", "100"]),
        ([(0, 0), (50, 1, "0.2"), ("50.1", -1, "0.1"), (100, 0)], ["0", "50", "100"]),
        ([(0, 0), ("99.2", 1), ("99.6", 2), (100, 1)], ["0", "99.6", "100"]),
    ],
)
def test_close_rows_are_one_point_and_the_worse_row_stands_for_it(figures, expected):
    assert [str(point.nominal) for point in result_of(points=rows(*figures)).whole.points] == expected


def test_the_worst_point_uses_its_own_calibration():
    changes = {"points": rows((1, "0.10", "0.02"), (2, "0.09", "0.30")), "series": summaries((1, "0.02", 30))}
    whole = result_of(**changes).whole
    assert component(whole, "calibration").u == pytest.approx(0.08)

    def covered(U):
        return [
            independent.coverage(U, rectangles=[0.005], sigma=math.hypot(0.02, u), offset=error)
            for error, u in ((0.10, 0.01), (0.09, 0.15))
        ]

    assert whole.worst_point.nominal == 2
    assert whole.worst_point_coverage == pytest.approx(min(covered(whole.U)), abs=1e-12)
    assert min(covered(result_of(method="worst-point", **changes).whole.U)) == pytest.approx(0.95, abs=1e-12)


@pytest.mark.parametrize(
    ("known", "u", "shape"),
    [
        ({"u": 2}, 2, "normal"),
        ({"u": 2, "dof": 3}, 2, "normal"),
        ({"u": 2, "distribution": "u-shaped"}, 2, "u-shaped"),
        ({"u": 2, "unit": "µg"}, 0.002, "normal"),
        ({"U": 3, "k": 2}, 1.5, "normal"),
        ({"U": 3, "p": 0.99}, 3 / 2.5758293, "normal"),
        ({"U": 3, "p": 0.95, "dof": 4}, 3 / 2.7764451, "student-t"),
        ({"half_width": 3}, ROOT_3, "rectangular"),
        ({"half_width": 3, "distribution": "triangular"}, 3 / math.sqrt(6), "triangular"),
        ({"half_width": 3, "beta": 0.5}, 3 * math.sqrt(1.25 / 6), "trapezoidal"),
        ({"limits": [-3, 3]}, ROOT_3, "rectangular"),
        ({"resolution": 6}, ROOT_3, "rectangular"),
        ({"accuracy_class": 0.5, "span": 600}, ROOT_3, "rectangular"),
        ({"spec": {"percent_of_reading": 0.01, "digits": 3, "step": 1}}, 2 * ROOT_3, "rectangular"),
        (
            {"spec": {"percent_of_reading": 0.01, "percent_of_span": 0.001, "span": 300}, "unit": "g"},
            2 * ROOT_3,
            "rectangular",
        ),
        ({"readings": [1, 2, 3]}, 1 / ROOT_3, "student-t"),
        ({"s": 3, "n": 4, "dof": 20}, 1.5, "student-t"),
        ({"results": [{"value": 0, "u": 3}, {"value": 1, "u": 4}]}, 2.4, "normal"),
        ({"u": "1e-4", "relative": True}, 3, "normal"),
        ({"u": 100, "unit": "ppm", "relative": True}, 3, "normal"),
    ],
    ids=str,
)
def test_extra_components(known, u, shape):
    drift = component(result_of(extra=[{"name": "drift", **known}]).whole, "drift")
    assert (drift.u, drift.distribution.shape) == (pytest.approx(u), shape)


def test_a_relative_component_is_taken_at_the_end_of_larger_magnitude():
    result = result_of(
        points=rows((-40, 0), (10, 0), (20, 0)), extra=[{"name": "x", "u": "1e-3", "relative": True}]
    )
    assert [component(each, "x").u for each in result.distinct_ranges] == pytest.approx([40, 20, 40])


def test_monte_carlo_runs_only_when_asked_for():
    assert "monte-carlo" not in result_of().whole.coverage
    coverage = result_of(monte_carlo={"draws": 200_000}).whole.coverage
    assert coverage["monte-carlo"].k == pytest.approx(coverage["convolution"].k, rel=0.005)
