from budgets.models.budgets import Budget, BudgetSeries, BudgetSource
from budgets.models.certificates import Certificate, Point
from budgets.models.files import StoredFile
from budgets.models.instruments import Instrument, MeasuringRange
from budgets.models.laboratory import Laboratory, User
from budgets.models.record import Record
from budgets.models.series import Reading, Series

__all__ = [
    "Budget",
    "BudgetSeries",
    "BudgetSource",
    "Certificate",
    "Instrument",
    "Laboratory",
    "MeasuringRange",
    "Point",
    "Reading",
    "Record",
    "Series",
    "StoredFile",
    "User",
]
