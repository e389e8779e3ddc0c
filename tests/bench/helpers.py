from decimal import Decimal

from scipy import optimize

from budgets.metrology.bench import Requirement, evaluate_reading
from tests.independent import coverage
from tests.metrology.helpers import result_of, summaries

# With 27 degrees of freedom the scatter is normal, with u = 0.02.
SERIES = summaries(*[(x, "0.02", 10) for x in (1, 5, 9)])


def instrument(points, **changes):
    """Readings and errors in volts, with a step of 0.01."""
    return result_of(**{"unit": "V", "error_unit": None, "points": points, "series": SERIES} | changes)


def read(result, x, lower=None, upper=None, rule="simple", r="1"):
    limits = [None if each is None else Decimal(each) for each in (lower, upper)]
    requirement = None if limits == [None, None] else Requirement(*limits, rule, Decimal(r))
    return evaluate_reading(result, Decimal(x), requirement)


def half_width(p=0.95, **parts):
    """The U that covers p, by the independent integration."""
    return optimize.brentq(lambda U: coverage(U, **parts) - p, 1e-4, 5, xtol=1e-12)
