"""Measurement equations. A user's text is parsed into a tree of known operations, and never executed."""

from budgets.metrology.equations.parsing import is_symbol, parse_equation
from budgets.metrology.equations.tree import Equation, Node

__all__ = ["Equation", "Node", "is_symbol", "parse_equation"]
