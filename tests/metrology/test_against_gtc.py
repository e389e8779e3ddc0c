"""Random models, built at once as text for Labcalc and as uncertain numbers for GTC."""

import math
import operator
import random

import GTC
import pytest

from tests.metrology.models import evaluated

OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
}
# Each with the arguments at which it is defined and well conditioned.
FUNCTIONS = {
    "sqrt": (GTC.sqrt, 0.1, 1e3),
    "exp": (GTC.exp, -3, 3),
    "ln": (GTC.log, 0.1, 1e3),
    "log10": (GTC.log10, 0.1, 1e3),
    "sin": (GTC.sin, -9, 9),
    "cos": (GTC.cos, -9, 9),
    "tan": (GTC.tan, -1.4, 1.4),
    "asin": (GTC.asin, -0.9, 0.9),
    "acos": (GTC.acos, -0.9, 0.9),
    "atan": (GTC.atan, -9, 9),
    "sinh": (GTC.sinh, -3, 3),
    "cosh": (GTC.cosh, -3, 3),
    "tanh": (GTC.tanh, -3, 3),
    "asinh": (GTC.asinh, -9, 9),
    "acosh": (GTC.acosh, 1.1, 9),
    "atanh": (GTC.atanh, -0.9, 0.9),
    "abs": (GTC.magnitude, -9, -0.1),
}


def expression(rng, leaves, depth):
    if not depth:
        return rng.choice(leaves)
    text, number = expression(rng, leaves, depth - 1)
    if rng.random() < 0.4 and (
        fit := [name for name, (_, low, high) in FUNCTIONS.items() if low < number.x < high]
    ):
        name = rng.choice(fit)
        return f"{name}({text})", FUNCTIONS[name][0](number)
    other_text, other = expression(rng, leaves, rng.randrange(depth))
    signs = "+-*" + "/" * (abs(other.x) > 0.1) + "^" * (0.1 < number.x < 9 and abs(other.x) < 3)
    sign = rng.choice(signs)
    return f"({text} {sign} {other_text})", OPERATORS[sign](number, other)


def independent_input(rng):
    value, size, dof = rng.uniform(-3, 3), 10 ** rng.uniform(-4, -2), rng.randint(2, 40)
    readings = [value + rng.gauss(0, size) for _ in range(rng.randint(3, 8))]
    return rng.choice(
        [
            ({"value": value, "u": size, "dof": dof}, GTC.ureal(value, size, dof)),
            ({"value": value, "half_width": size}, GTC.ureal(value, GTC.type_b.uniform(size))),
            (
                {"value": value, "half_width": size, "distribution": "u-shaped"},
                GTC.ureal(value, GTC.type_b.arcsine(size)),
            ),
            ({"readings": readings}, GTC.type_a.estimate(readings)),
            (
                {"value": value, "components": [{"U": size, "k": 2}, {"s": size, "n": 4, "dof": dof}]},
                GTC.ureal(value, size / 2) + GTC.ureal(0, size / 2, dof),
            ),
        ]
    )


@pytest.mark.parametrize("seed", range(150))
def test_value_u_c_and_degrees_of_freedom_agree(seed):
    rng = random.Random(seed)
    known = {f"x{i}": independent_input(rng) for i in range(rng.randint(2, 5))}
    keys = {}
    if seed % 3 == 1:
        columns = [[level + rng.gauss(0, 0.01) for _ in range(6)] for level in (0.5, 2)]
        known |= dict(
            zip(
                "ab",
                zip(
                    [{"readings": each} for each in columns],
                    GTC.type_a.multi_estimate_real(columns),
                    strict=True,
                ),
                strict=True,
            )
        )
        keys["paired"] = [["a", "b"]]
    elif seed % 3 == 2:
        known |= {
            name: ({"value": x, "u": 0.01}, GTC.ureal(x, 0.01, independent=False))
            for name, x in (("a", 0.5), ("b", 2))
        }
        GTC.set_correlation(r := rng.uniform(-0.95, 0.95), known["a"][1], known["b"][1])
        keys["correlations"] = [["a", "b", r]]

    leaves = [(symbol, number) for symbol, (_, number) in known.items()]
    first_text, first = expression(rng, leaves, 4)
    second_text, second = expression(rng, [*leaves, ("y", first)], 4)
    # These terms keep a chance cancellation, such as x0 - x0, from leaving only rounding noise to compare.
    linked = " + a*b" if keys else ""
    peers = [
        first + known["x0"][1] / 7,
        second + known["x1"][1] / 7 + (known["a"][1] * known["b"][1] if keys else 0),
    ]
    equations = [f"y = {first_text}", "v = y + x0/7", f"w = {second_text} + x1/7{linked}"]
    result = evaluated(*equations, inputs={symbol: entry for symbol, (entry, _) in known.items()}, **keys)

    for ours, peer in zip(result.outputs[1:], peers, strict=True):
        assert (ours.value, ours.u_c) == pytest.approx((peer.x, peer.u), rel=1e-9, abs=0)
        assert ours.dof == pytest.approx(peer.df, rel=1e-9) or (math.isinf(peer.df) and ours.dof > 1e20)
    assert result.output_correlations[-1][2] == pytest.approx(GTC.get_correlation(*peers), abs=1e-9)
