"""The errors of a simulated population of converters with unequal quanta."""

import numpy as np

from budgets.metrology.budget_file.interval import Converter, Population
from budgets.metrology.distributions import Floats

_AT_ONCE = 2**20


def simulated_errors(converter: Converter, population: Population) -> Floats:
    codes, spread = 2**converter.bits, float(population.spread)
    generator = np.random.Generator(np.random.PCG64(population.seed))
    # In nominal quanta until the end.
    errors = generator.uniform(0, codes, (population.converters, population.measurements))
    batch = max(_AT_ONCE // codes, 1)
    for start in range(0, population.converters, batch):
        values = errors[start : start + batch]
        thresholds = generator.uniform(1 - spread, 1 + spread, (len(values), codes))
        np.cumsum(thresholds, axis=1, out=thresholds)
        if population.reference == "ratiometric":
            thresholds *= codes / thresholds[:, -1:]
        for own, measured in zip(thresholds, values, strict=True):
            measured -= np.searchsorted(own[:-1], measured) + 0.5
    errors *= float(converter.span) / codes
    return errors.ravel()
