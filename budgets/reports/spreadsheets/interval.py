"""The sheets of a single measurement's interval."""

import math

from budgets.metrology.interval import IntervalResult
from budgets.reports.interval import IntervalReport
from budgets.reports.spreadsheets import formulas
from budgets.reports.spreadsheets.sheet import Book, Formula, Sheet


def write(book: Book, summary: Sheet, result: IntervalResult) -> None:
    budget, errors = result.budget, result.errors
    U: object = result.U
    sigma: object = errors.sigma if errors else math.nan
    if budget.errors and errors:
        sheet = book.sheet("Errors")
        sheet.add(["Error", "|Error|"], bold=True)
        for each in budget.errors:
            sheet.add([each, Formula("=ABS(A{row})", abs(float(each)))])
        sizes = f"Errors!B2:B{sheet.last}"
        U = Formula(f"=SMALL({sizes},ROUNDUP(ROUND({budget.p:f}*COUNT({sizes}),9),0))", result.U)
        sigma = Formula(f"=STDEV(Errors!A2:A{sheet.last})", errors.sigma)
    summary.add(["Figure", f"Value [{budget.unit}]"], bold=True)
    estimate, size = summary.add(["Estimate", result.estimate]), summary.add(["U", U])
    summary.add(["U, stated", formulas.stated(f"B{size}", result.U_rounded, budget.rounding)], bold=True)
    for name, sign, end in zip(("From", "To"), "-+", result.interval, strict=True):
        summary.add([name, Formula(f"=B{estimate}{sign}B{size}", end)])
    spread = summary.add(["σ", sigma])
    if result.U_of_mean is not None:
        summary.add(
            [
                f"U of the mean of {budget.averaged}",
                Formula(f"=2*B{spread}/SQRT({budget.averaged})", result.U_of_mean),
            ]
        )
    for label, text in IntervalReport(result).given:
        summary.add([label, text[:1000]])
