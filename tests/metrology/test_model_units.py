import math

import pytest

from budgets.metrology.notices import Refusal
from tests.metrology.models import evaluated, exact, last, normal

KNOWN = {
    "m": normal(2, 0.001, "kg"),
    "dm": normal(5, 1, "g"),
    "L": normal(30, 0.01, "cm"),
    "V": normal(10, 0.01, "V"),
    "I": normal(20, 0.01, "mA"),
    "θ": normal(30, 0.1, "°"),
    "e": normal(2, 0.1, "%"),
    "n": normal(120, 1, "rpm"),
    "G": normal(20, 0.1, "dB"),
    "P": normal(-10, 0.1, "dBm"),
    "H": normal(40, 1, "%RH"),
    "c": exact(0.5, "%RH/K"),
    "t": normal(20, 0.1, "°C"),
    "t2": normal(25, 0.1, "°C"),
    "f": normal(68, 0.18, "°F"),
    "dK": normal(0.5, 0.1, "K"),
    "dC": normal(0.5, 0.1, "°C"),
    "D": normal(150, 0.1, "ΔK"),
    "T": normal(300, 0.1, "K"),
}


def y_of(formula, unit=None):
    return last(f"y = {formula}", inputs=KNOWN, output_units={"y": unit} if unit else {})


@pytest.mark.parametrize(
    ("formula", "wanted", "value", "unit"),
    [
        ("dm + m", None, 2.005, "kg"),
        ("m + dm", "g", 2005, "g"),
        ("V/I", None, 500, "Ω"),
        ("V*I", "mW", 200, "mW"),
        ("m/L^3", None, 2 / 0.027, "kg/m³"),
        ("m/L^3", "g/cm3", 2 / 27, "g/cm3"),
        ("sqrt(L*L)", None, 30, "cm"),
        ("sin(θ)", None, 0.5, ""),
        ("asin(sin(θ))", None, 30, "°"),
        ("atan(L/L)", None, math.pi / 4, "rad"),
        ("L*θ", None, 5 * math.pi, "cm"),
        ("m*(1 + e)", None, 2.04, "kg"),
        ("dm/m", "ppm", 2500, "ppm"),
        ("n", "Hz", 2, "Hz"),
        ("n", "rps", 2, "rps"),
        ("G + P", None, 10, "dBm"),
        ("P - P/2*2", None, 0, "dB"),
        ("dK + t", None, 20.5, "°C"),
        ("2*pi*n", "rad/s", 4 * math.pi, "rad/s"),
        ("10^(G/20)", None, 10, ""),
        ("G + 20*log10(V/V/10)", None, 0, "dB"),
        ("P + G", "dBm", 10, "dBm"),
        ("H + c*dK", None, 40.25, "%RH"),
        ("t + dK", None, 20.5, "°C"),
        ("t + dC", None, 20.5, "°C"),
        ("t + D", "K", 443.15, "K"),
        ("t", "°F", 68, "°F"),
        ("t + dK", "°F", 68.9, "°F"),
        ("f", "°C", 20, "°C"),
        ("t", "K", 293.15, "K"),
        ("t", "ΔK", 20, "ΔK"),
        ("T", "°C", 26.85, "°C"),
        ("(t + t2)/2", "K", 295.65, "K"),
        ("t2 - t", "K", 5, "K"),
        ("t2 - t", "°F", 9, "°F"),
        ("t2 - t + dK", None, 5.5, "°C"),
        ("t2 - t + dK", "K", 5.5, "K"),
        ("kelvin(t)", "K", 293.15, "K"),
        ("kelvin(t)", None, 293.15, "K"),
        ("kelvin(t)", "°C", 20, "°C"),
        ("kelvin(t + dK)/T", None, 293.65 / 300, ""),
        ("kelvin(t) - kelvin(f)", "K", 0, "K"),
        ("T - kelvin(t)", "K", 6.85, "K"),
        ("kelvin(t) - dK", "°C", 19.5, "°C"),
        ("kelvin(t) + dK", "°C", 20.5, "°C"),
    ],
)
def test_values_come_out_in_their_unit(formula, wanted, value, unit):
    y = y_of(formula, wanted)
    assert (y["value"], y["unit"]) == (pytest.approx(value, abs=1e-9), unit)
    assert y["coverage"]["monte-carlo"]["mean"] == pytest.approx(value, abs=0.1 * y["u_c"] + 1e-9)


@pytest.mark.parametrize(
    ("formula", "wanted", "code"),
    [
        ("m + L", None, "dimensions-differ"),
        ("m + 1", None, "dimensions-differ"),
        ("G + e", None, "dimensions-differ"),
        ("H + e", None, "dimensions-differ"),
        ("exp(L)", None, "argument-has-unit"),
        ("2^L", None, "argument-has-unit"),
        ("L^e", None, "inexact-exponent"),
        ("m", "mV", "wrong-output-unit"),
        ("e", "dB", "wrong-output-unit"),
        ("P", "mW", "wrong-output-unit"),
        ("P", "dBW", "levels-differ"),
        ("t + dK", "K", "ambiguous-temperature"),
        ("t + dC", "K", "ambiguous-temperature"),
        ("T + dK", "°C", "ambiguous-temperature"),
        ("T - kelvin(t)", "°C", "ambiguous-temperature"),
        ("kelvin(t) - T", "°C", "ambiguous-temperature"),
        ("T - dK", "°C", "ambiguous-temperature"),
        ("H/c + dK", "°C", "ambiguous-temperature"),
        ("t - T", None, "kelvin-beside-degrees"),
        ("c*(T - t)", None, "kelvin-beside-degrees"),
        ("kelvin(t2) - t", None, "kelvin-beside-degrees"),
        ("t - f", None, "two-scales"),
        ("kelvin(t2 - t)", None, "not-a-temperature"),
        ("kelvin(m)", None, "not-a-temperature"),
    ],
)
def test_what_does_not_fit_is_refused(formula, wanted, code):
    with pytest.raises(Refusal) as refused:
        y_of(formula, wanted)
    assert refused.value.problems[0].code == code
    assert "{" not in str(refused.value)


def test_an_uncertainty_is_a_difference():
    y = y_of("t", "°F")
    assert (y["u_c"], y["inputs"]["t"]["sensitivity"], y["relative_U"]) == (
        pytest.approx(0.18),
        pytest.approx(1.8),
        None,
    )


def test_a_sensitivity_is_in_the_results_unit_per_the_inputs():
    assert y_of("V/I", "kΩ")["inputs"]["I"]["sensitivity"] == pytest.approx(-0.5 / 20)


@pytest.mark.parametrize(
    ("formula", "noted"),
    [
        ("m/t", True),
        ("c*t", True),
        ("t^2", True),
        ("(t + t2)/2", False),
        ("c*(t2 - t)", False),
        ("m/kelvin(t)", False),
    ],
)
def test_degrees_in_a_product_are_pointed_out(formula, noted):
    assert (
        "degrees-in-product" in [each.code for each in evaluated(f"y = {formula}", inputs=KNOWN).notes]
    ) == noted


@pytest.mark.parametrize(
    ("formula", "inputs", "code"),
    [("H/c", KNOWN, "no-offset"), ("t - x", KNOWN | {"x": normal(77, 1, "K")}, "kelvin-as-difference")],
)
def test_a_temperature_that_may_be_misread_is_warned_of(formula, inputs, code):
    assert [
        each.code for each in evaluated(f"y = {formula}", inputs=inputs, output_units={"y": "°C"}).warnings
    ] == [code]


def test_without_any_input_unit_a_results_unit_is_a_label():
    assert last("y = 2*x", inputs={"x": normal(3, 1)}, output_units={"y": "mg"})["value"] == 6


@pytest.mark.parametrize(
    ("formula", "unit", "code"), [("t2 - t + dC", "K", "doubtful-temperature"), ("n", "rad/s", "revolutions")]
)
def test_a_conversion_that_may_not_be_meant_is_warned_of(formula, unit, code):
    result = evaluated(f"y = {formula}", inputs=KNOWN, output_units={"y": unit})
    assert [each.code for each in result.warnings] == [code]


def test_a_label_is_not_taken_for_a_prefixed_unit():
    assert y_of("H*H")["unit"] == "%RH²"
