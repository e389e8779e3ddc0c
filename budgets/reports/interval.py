"""The interval of a single measurement as tables and sentences."""

from dataclasses import dataclass

from budgets.metrology.budget_file import IntervalBudget
from budgets.metrology.interval import IntervalResult
from budgets.reports import figures, inputs
from budgets.reports.coverage import at_place_of, stated_U
from budgets.reports.figures import figure, plain, with_unit
from budgets.reports.table import Head, Row, Table, words


@dataclass(frozen=True)
class IntervalReport:
    result: IntervalResult
    parts: tuple[()] = ()
    main_part: int = 0

    @property
    def budget(self) -> IntervalBudget:
        return self.result.budget

    @property
    def title(self) -> str:
        return self.budget.title or "Interval of a single measurement"

    @property
    def stated(self) -> str:
        low, high = map(self._at_place, self.result.interval)
        return with_unit(f"[{low}, {high}]", self.budget.unit)

    @property
    def statement(self) -> str:
        return (
            f"The true value lies in {self.stated} with a probability of {figures.percent(self.budget.p)}: "
            "the estimate ± U, where U is the least size that holds this share of the errors."
        )

    @property
    def caveat(self) -> str:
        if self.result.U_of_mean is None:
            return ""
        return (
            "The U of the mean is 2σ/√N. It is for about 95 %, whatever p is, and only if the errors are "
            "centred on zero and independent from one measurement to the next."
        )

    @property
    def paragraphs(self) -> list[str]:
        return [self.statement, self.caveat]

    @property
    def summary(self) -> Table:
        result, budget = self.result, self.budget
        rows = [Row(["Estimate", self._at_place(result.estimate)])]
        rows.append(Row(["U of a single measurement", plain(result.U_rounded)], strong=True))
        if errors := result.errors:
            for side, limit in zip(("lower", "upper"), errors.split, strict=True):
                rows.append(Row([f"Split interval: {side} limit of the error", self._at_place(limit)]))
            rows.append(Row(["Mean of the errors", self._at_place(errors.mean)]))
            rows.append(Row(["Standard deviation σ of the errors", figure(errors.sigma)]))
        if result.U_of_mean is not None:
            rows.append(Row([f"U of the mean of {budget.averaged}", stated_U(result.U_of_mean, budget)]))
        return Table([words("Figure"), Head("Value", unit=budget.unit)], rows)

    @property
    def given(self) -> list[tuple[str, str]]:
        budget = self.budget
        labels = {"converter": "Converter", "code": "Code", "estimate": "Estimate", "errors": "Errors"}
        labels |= {"histogram": "Histogram", "U": "Known U", "population": "Simulated"}
        data = budget.model_dump(mode="json", include=set(labels), exclude_none=True)
        return [(label, inputs.in_words(data[key])) for key, label in labels.items() if key in data]

    def _at_place(self, value: float) -> str:
        return at_place_of(self.result.U, value, self.budget)
