from budgets.metrology import budget_file
from budgets.metrology.evaluation import evaluate

QUICK = {"draws": 100_000}


def model(*equations, inputs, **keys):
    """`inputs` maps each symbol to its keys."""
    listed = [{"symbol": symbol, **known} for symbol, known in inputs.items()]
    return {"kind": "model", "model": list(equations), "inputs": listed, "monte_carlo": QUICK} | keys


def evaluated(*equations, inputs, **keys):
    return evaluate(budget_file.parse(model(*equations, inputs=inputs, **keys)))


def last(*equations, inputs, **keys):
    """The JSON result of the last equation."""
    return list(evaluated(*equations, inputs=inputs, **keys).as_json()["outputs"].values())[-1]


def exact(value, unit=""):
    return {"value": value, "unit": unit}


def normal(value, u, unit="", **more):
    return {"value": value, "u": u, "unit": unit, **more}


def within(value, half_width, distribution="rectangular", **more):
    return {"value": value, "half_width": half_width, "distribution": distribution, **more}
