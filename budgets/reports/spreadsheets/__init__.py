"""Spreadsheets: plain tables, and budgets with live formulas."""

from budgets.reports.spreadsheets.budgets import budget_workbook
from budgets.reports.spreadsheets.plain import MEDIA_TYPES, table_as
from budgets.reports.spreadsheets.sheet import Figure

__all__ = ["MEDIA_TYPES", "Figure", "budget_workbook", "table_as"]
