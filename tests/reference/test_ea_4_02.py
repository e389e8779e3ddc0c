"""EA-4/02 M:2022, supplements. The figures are the printed ones, from a transcription."""

import pytest

from tests.metrology.models import exact, last, normal, within


def certified(value, U):
    return {"value": value, "U": U, "k": 2}


def test_s2_weight_of_10_kg():
    inputs = {
        "m_S": certified(10000.005, 0.045),
        "dm_D": within(0, 0.015),
        "dm": {"value": 0.020, "s": 0.025, "n": 3, "dof": 1000},
        "dm_C": within(0, 0.010),
        "dB": within(0, 0.010),
    }
    m = last("m_X = m_S + dm_D + dm + dm_C + dB", inputs=inputs, method="fixed")
    assert m["value_rounded"] == "10000.025"
    # The publication adds rounded terms, which costs it the last digit.
    assert (m["u_c"], m["U"]) == (pytest.approx(0.0292, abs=1e-4), pytest.approx(0.058, abs=1e-3))


def test_s3_resistor_of_10_kiloohm():
    inputs = {
        "R_S": certified(10000.053, 0.005),
        "dR_D": within(0.020, 0.010),
        "dR_TS": within(0, 0.00275),
        "r_C": within(1, 1e-6, "triangular"),
        "r": {"readings": [1.0000104, 1.0000107, 1.0000106, 1.0000103, 1.0000105]},
        "dR_TX": within(0, 0.0055),
    }
    R = last("R_X = (R_S + dR_D + dR_TS)*r_C*r - dR_TX", inputs=inputs, method="fixed")
    assert (R["value_rounded"], R["U_rounded"], round(R["u_c"], 5)) == ("10000.178", "0.017", 0.00833)


def test_s6_power_sensor():
    mismatch = {"M_Sr": 0.0008, "M_Sc": 0.014, "M_Xr": 0.0008, "M_Xc": 0.0168}
    inputs = {symbol: within(1, limit, "u-shaped") for symbol, limit in mismatch.items()} | {
        "K_S": certified(0.957, 0.011),
        "dK_D": within(-0.001, 0.002),
        "p_Cr": normal(1, 0.00142),
        "p_Cc": normal(1, 0.000142),
        "p": {"readings": [0.9772, 0.9671, 0.9836]},
    }
    K = last("K_X = (K_S + dK_D)*M_Sr*M_Xc/(M_Sc*M_Xr)*p_Cr*p_Cc*p", inputs=inputs, method="fixed")
    assert (K["value_rounded"], K["U_rounded"]) == ("0.933", "0.032")


def test_s9_multimeter_with_one_dominant_rectangle():
    inputs = {
        "V_iX": exact(100.1),
        "V_S": certified(100, 0.002),
        "dV_iX": within(0, 0.05),
        "dV_S": within(0, 0.011),
    }
    E = last("E_X = V_iX - V_S + dV_iX - dV_S", inputs=inputs, method="dominant", rounding={"digits": 1})
    assert (E["value_rounded"], E["U_rounded"], round(E["k"], 2), round(E["u_c"], 3)) == (
        "0.10",
        "0.05",
        1.65,
        0.030,
    )


def test_s10_calliper_with_two_dominant_rectangles():
    inputs = {
        "l_iX": exact(150.10, "mm"),
        "l_S": {"value": 150, "unit": "mm", "components": [{"half_width": 0.8, "unit": "µm"}]},
        "L_S": exact(150, "mm"),
        "α": exact(11.5e-6, "1/K"),
        "Δt": within(0, 2, unit="K"),
        "δl_iX": within(0, 25, unit="µm"),
        "δl_M": within(0, 50, unit="µm"),
    }
    E = last(
        "E_X = l_iX - l_S + L_S*α*Δt + δl_iX + δl_M",
        inputs=inputs,
        method="convolution",
        rounding={"digits": 1},
    )
    assert (E["value_rounded"], E["U_rounded"], round(E["k"], 2), round(E["u_c"], 3)) == (
        "0.10",
        "0.06",
        1.83,
        0.032,
    )
