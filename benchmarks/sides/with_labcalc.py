"""Labcalc. Its Monte Carlo is timed as a user gets it: the whole budget, with its check of linearity."""

from functools import partial

from benchmarks import problems
from benchmarks.sides.serving import serve
from budgets.metrology import budget_file, indication, model
from budgets.metrology.convolution import Convolution
from budgets.metrology.distributions import Distribution


def interval(parts: list[Distribution]) -> list[float]:
    return [Convolution(parts).half_width(problems.P)]


def mass(budget: budget_file.ModelBudget) -> list[float]:
    run = model.evaluate(budget).outputs[0].simulation
    assert run and run.mean and run.u
    return [run.mean, run.u, *run.shortest]


def _components() -> list[Distribution]:
    budget = budget_file.loads(problems.BALANCE.read_bytes())
    assert isinstance(budget, budget_file.IndicationBudget)
    return [each.distribution for each in indication.evaluate(budget).whole.components]


def _mass_budget(draws: int) -> budget_file.ModelBudget:
    inputs = [
        {"symbol": symbol, "value": value, key: size}
        for key, given in (("u", problems.MASS_NORMALS), ("half_width", problems.MASS_RECTANGLES))
        for symbol, (value, size) in given.items()
    ]
    return budget_file.ModelBudget.model_validate(
        {"kind": "model", "model": [problems.MASS_MODEL], "inputs": inputs, "monte_carlo": {"draws": draws}}
    )


if __name__ == "__main__":
    serve(
        interval=partial(interval, _components()),
        mass=partial(mass, _mass_budget(problems.DRAWS)),
        tenfold_mass=partial(mass, _mass_budget(10 * problems.DRAWS)),
    )
