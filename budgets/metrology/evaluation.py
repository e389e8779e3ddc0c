"""The way in for a budget of any kind."""

import datetime

from budgets.metrology import indication, interval, model
from budgets.metrology.budget_file import AnyBudget, IndicationBudget, ModelBudget

AnyResult = indication.IndicationResult | model.ModelResult | interval.IntervalResult


def evaluate(budget: AnyBudget, today: datetime.date | None = None) -> AnyResult:
    """`today` is the day on which certificates must be valid, unless the file has a report date."""
    if isinstance(budget, IndicationBudget):
        return indication.evaluate(budget, today)
    if isinstance(budget, ModelBudget):
        return model.evaluate(budget, today)
    return interval.evaluate(budget)


def check(budget: AnyBudget) -> None:
    """Raises what `evaluate` would refuse, without the slow part. An interval is checked when read."""
    if isinstance(budget, IndicationBudget):
        indication.check(budget)
    elif isinstance(budget, ModelBudget):
        model.check(budget)
