"""The uncertainty of an uncorrected reading of a calibrated instrument (Fotowicz's method)."""

from budgets.metrology.indication.evaluation import check, evaluate
from budgets.metrology.indication.result import IndicationResult, RangeResult

__all__ = ["IndicationResult", "RangeResult", "check", "evaluate"]
