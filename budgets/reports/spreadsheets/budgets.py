"""A budget as a workbook whose u, contributions, u_c and U are formulas that an assessor can follow."""

from budgets import __version__
from budgets.metrology.evaluation import AnyResult
from budgets.metrology.indication import IndicationResult
from budgets.metrology.model import ModelResult
from budgets.reports.kinds import report_of
from budgets.reports.spreadsheets import indication, interval, model
from budgets.reports.spreadsheets.sheet import Book


def budget_workbook(result: AnyResult) -> bytes:
    book, report = Book(), report_of(result)
    sheet = book.sheet("Result")
    sheet.add([report.title], bold=True)
    sheet.add([f"{result.budget.report.number} Draft. Made by Labcalc {__version__}.".strip()])
    sheet.add()
    if isinstance(result, IndicationResult):
        indication.write(book, sheet, result)
    elif isinstance(result, ModelResult):
        model.write(book, sheet, result)
    else:
        interval.write(book, sheet, result)
    sheet.add()
    fixed = "Coverage factors and sensitivities are Labcalc's figures: they do not follow changes made here."
    for text in (report.statement, fixed, *(f"Warning: {each.message}" for each in result.warnings)):
        sheet.add([text])
    return book.finished()
