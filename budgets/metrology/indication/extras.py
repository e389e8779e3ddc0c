"""Extra components (drift, temperature, eccentricity) in the budget's error unit."""

from decimal import Decimal

from budgets.metrology import units
from budgets.metrology.budget_file import IndicationBudget
from budgets.metrology.components import Component, from_knowledge
from budgets.metrology.notices import Refusal, at, refusal


def extra_components(budget: IndicationBudget, reading: float) -> list[Component]:
    """`reading` is the range's end of larger magnitude, in the error unit."""
    components = []
    for index, extra in enumerate(budget.extra):
        if extra.relative:
            scale = reading * float(_fraction(extra.unit or "", index))
            components.append(from_knowledge(extra.name, extra, 1.0).scaled(scale))
        else:
            with at("extra", index, "unit"):
                scale = float(units.factor(extra.unit or budget.result_unit, budget.result_unit))
            components.append(from_knowledge(extra.name, extra, reading / scale).scaled(scale))
    return components


def _fraction(unit: str, index: int) -> Decimal:
    try:
        return units.factor(unit, "")
    except Refusal:
        raise refusal("not-a-fraction", "extra", index, "unit", unit=unit) from None
