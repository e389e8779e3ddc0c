"""The budget file: the one document from which every figure is computed."""

from budgets.metrology.budget_file.indication import IndicationBudget
from budgets.metrology.budget_file.reading import MAX_BYTES, dumps, loads, parse

__all__ = ["MAX_BYTES", "IndicationBudget", "dumps", "loads", "parse"]
