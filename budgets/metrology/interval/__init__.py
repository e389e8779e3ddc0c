"""The interval of a single measurement, from the distribution of its errors (Jakubiec's method)."""

from budgets.metrology.interval.evaluation import IntervalResult, evaluate

__all__ = ["IntervalResult", "evaluate"]
