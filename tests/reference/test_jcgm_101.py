"""JCGM 101:2008, clause 9. The figures are the printed ones, from a transcription."""

import pytest

from tests.metrology.helpers import codes
from tests.metrology.models import evaluated, exact, last, normal, within

MILLION = {"draws": 10**6}


def test_9_2_3_four_rectangles():
    inputs = {f"X{i}": normal(0, 1, distribution="rectangular") for i in range(4)}
    coverage = last("Y = X0 + X1 + X2 + X3", inputs=inputs, monte_carlo=MILLION)["coverage"]
    assert (round(coverage["welch-satterthwaite"]["U"], 2), round(coverage["convolution"]["U"], 2)) == (
        3.92,
        3.88,
    )
    assert coverage["monte-carlo"]["interval"] == pytest.approx([-3.88, 3.88], abs=0.02)


def test_9_3_mass_calibration():
    inputs = {
        "m_Rc": normal(100000, 0.050),
        "dm_Rc": normal(1.234, 0.020),
        "rho_a": within(1.20, 0.10),
        "rho_W": within(8000, 1000),
        "rho_R": within(8000, 50),
        "rho_a0": exact(1.2),
        "m_nom": exact(100000),
    }
    equation = "dm = (m_Rc + dm_Rc)*(1 + (rho_a - rho_a0)*(1/rho_W - 1/rho_R)) - m_nom"
    result = evaluated(equation, inputs=inputs, monte_carlo=MILLION)
    dm, run = result.outputs[0], result.outputs[0].simulation
    assert (round(dm.value, 4), round(dm.u_c, 4)) == (1.2340, 0.0539)
    assert (run.mean, run.u) == pytest.approx((1.2341, 0.0754), abs=0.0004)
    assert run.shortest == pytest.approx((1.0834, 1.3825), abs=0.005)
    assert "nonlinear" in codes(result)


@pytest.mark.parametrize(
    ("x1", "u_c", "mean", "u", "shortest"),
    [(0, 0, 50, 50, (0, 150)), (0.010, 100, 150, 112, (0, 367)), (0.050, 500, 2551, 502, (1590, 3543))],
)
def test_9_4_2_comparison_loss_in_millionths(x1, u_c, mean, u, shortest):
    inputs = {"X1": normal(x1, 0.005), "X2": normal(0, 0.005)}
    dY = last("dY = X1^2 + X2^2", inputs=inputs, output_units={"dY": "ppm"}, monte_carlo=MILLION)
    run = dY["coverage"]["monte-carlo"]
    assert dY["u_c"] == pytest.approx(u_c)
    assert (run["mean"], run["u"]) == pytest.approx((mean, u), rel=0.006)
    assert run["shortest"] == pytest.approx(shortest, abs=0.05 * u)
