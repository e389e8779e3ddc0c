import pytest

from budgets.metrology import everyday_units, units
from budgets.metrology.notices import Refusal


@pytest.mark.parametrize(
    ("source", "target", "expected"),
    [
        ("g", "mg", 1000),
        ("°C", "K", 1),
        ("℃", "mK", 1000),
        ("°C", "°F", 1.8),
        ("rpm", "Hz", 1 / 60),
        ("Nm", "cN·m", 100),
        ("°", "″", 3600),
        ("%", "ppm", 10_000),
        ("kΩ", "mΩ", 1e6),
        ("μm", "mm", 0.001),
        ("m³/h", "l/min", 1000 / 60),
        ("kOhm", "Ohm", 1000),
        ("m3/h", "l/min", 1000 / 60),
        ("°", "'", 60),
        ("VDC", "mV", 1000),
        ("mPas", "Pa·s", 0.001),
        ("W/(m·K)", "mW/cm/°C", 10),
        ("dBm", "dB", 1),
        ("kJ/mol K", "J/(mol·K)", 1000),
        ("mcd", "cd", 0.001),
        ("HRC", "HRC", 1),
        ("%RH", "%RH", 1),
    ],
)
def test_factor_between_differences(source, target, expected):
    assert float(units.factor(source, target)) == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("g", "mV"),
        ("g", "%"),
        ("°", "%"),
        ("%RH", "%"),
        ("dB", "%"),
        ("dBm", "mW"),
        ("m^9^9^9^9", "m"),
        ("(g", "g"),
    ],
)
def test_other_pairs_are_refused_by_name(source, target):
    with pytest.raises(Refusal) as refused:
        units.factor(source, target)
    assert f"{source} and {target}" in str(refused.value)


def test_everyday_units_are_exactly_those_of_pint():
    # pH is a label, and Pint takes mcd for a microday.
    for name in everyday_units.UNITS.keys() - {"pH", "mcd"}:
        assert units.unit_named(name) == units.from_pint(name), name
