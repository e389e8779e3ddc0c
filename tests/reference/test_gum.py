"""JCGM 100:2008 (the GUM), annexes G and H. The figures are the printed ones, from a transcription."""

import pytest

from tests.metrology.helpers import codes
from tests.metrology.models import evaluated, exact, last, normal, within


def test_g_4_1_effective_degrees_of_freedom():
    inputs = {"a": normal(1, 0.0025, dof=9), "b": normal(1, 0.0057, dof=4), "c": normal(1, 0.0082, dof=14)}
    y = last("y = a*b*c", inputs=inputs)
    assert (round(y["u_c"], 4), round(y["dof"], 1), y["U_rounded"]) == (0.0103, 19.0, "0.022")


@pytest.mark.parametrize(("unit", "per_nm"), [("", 1), ("mm", 1e-6)])
def test_h_1_end_gauge(unit, per_nm):
    """Once in bare numbers of nanometres, and once in the GUM's own mix of units."""

    def u(name):
        return name if unit else ""

    inputs = {
        "l_s": {
            "value": "50.000623" if unit else 50000623,
            "unit": unit,
            "components": [{"u": 25, "dof": 18, "unit": u("nm")}],
        },
        "d": {
            "value": 215,
            "unit": u("nm"),
            "components": [{"u": 5.8, "dof": 24}, {"u": 3.9, "dof": 5}, {"u": 6.7, "dof": 8}],
        },
        "α_s": within(11.5e-6, 2e-6, unit=u("1/°C")),
        "θ": {
            "value": -0.1,
            "unit": u("°C"),
            "components": [{"u": 0.2}, {"half_width": 0.5, "distribution": "u-shaped"}],
        },
        "δα": within(0, 1e-6, dof=50, unit=u("1/°C")),
        "δθ": within(0, 0.05, dof=2, unit=u("°C")),
    }
    result = evaluated("l = l_s + d - l_s*(δα*θ + α_s*δθ)", inputs=inputs, p=0.99, monte_carlo=None)
    length = result.outputs[0]
    assert (round(length.value / per_nm), round(length.u_c / per_nm)) == (50000838, 32)
    assert (int(length.dof), round(length.own.k, 2)) == (16, 2.92)
    # H.1.7: the second-order terms raise u_c to 34 nm.
    assert round(length.simulation.u / per_nm) == 34
    assert "nonlinear" in codes(result)


def test_h_2_resistance_and_reactance():
    inputs = {
        "V": {"readings": [5.007, 4.994, 5.005, 4.990, 4.999], "unit": "V"},
        "I": {"readings": [19.663, 19.639, 19.640, 19.685, 19.678], "unit": "mA"},
        "φ": {"readings": [1.0456, 1.0438, 1.0468, 1.0428, 1.0433], "unit": "rad"},
    }
    result = evaluated("R = V/I*cos(φ)", "X = V/I*sin(φ)", "Z = V/I", inputs=inputs, paired=[["V", "I", "φ"]])
    assert [each.measurand.unit for each in result.outputs] == ["Ω"] * 3
    assert [round(each.value, 3) for each in result.outputs] == [127.732, 219.847, 254.260]
    assert [each.u_c for each in result.outputs] == pytest.approx([0.071, 0.295, 0.236], abs=0.0006)
    assert [round(r, 2) for *_, r in result.input_correlations] == [-0.36, 0.86, -0.65]
    assert [round(r, 3) for *_, r in result.output_correlations] == [-0.588, -0.485, 0.993]


def test_h_3_correction_from_a_fitted_line():
    inputs = {
        "y1": normal(-0.1712, 0.0029, dof=9),
        "y2": normal(0.00218, 0.00067, dof=9),
        "t": exact(30),
        "t0": exact(20),
    }
    b = last("b = y1 + y2*(t - t0)", inputs=inputs, correlations=[["y1", "y2", -0.930]])
    assert (round(b["value"], 4), round(b["u_c"], 4), b["dof"]) == (-0.1494, 0.0041, pytest.approx(9))
