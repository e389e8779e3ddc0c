"""Records, mathematics and reports of uncertainty budgets."""

__version__ = "0.2.0"
