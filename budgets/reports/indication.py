"""An indication budget's result as tables and sentences, the same for page, PDF and terminal."""

from dataclasses import dataclass
from decimal import Decimal

from budgets.metrology.budget_file import IndicationBudget
from budgets.metrology.budget_file.indication import Extra
from budgets.metrology.indication import IndicationResult, RangeResult
from budgets.metrology.messages import SHAPES, span
from budgets.reports import coverage, figures, formulas, inputs, statements
from budgets.reports.figures import figure, plain, with_unit
from budgets.reports.table import Head, Row, Table, words

OWN_ROWS = {
    "scatter": ("δx_s", "Scatter of readings"),
    "resolution": ("δx_d", "Resolution"),
    "error": ("δx_e", "Error of indication"),
    "calibration": ("δx_c", "Calibration"),
}


@dataclass(frozen=True)
class RangeReport:
    budget: IndicationBudget
    result: RangeResult
    is_whole: bool

    @property
    def span(self) -> str:
        return span(self.result.low, self.result.high)

    @property
    def name(self) -> str:
        return with_unit(self.span, self.budget.unit) + (" (whole range)" if self.is_whole else "")

    @property
    def k(self) -> str:
        return figures.factor(self.result.k, self.result.method)

    @property
    def U(self) -> str:
        return plain(self.result.U_rounded)

    @property
    def expansion(self) -> str:
        result = self.result
        return f"U = k · u_c = {self.k} · {figure(result.u_c, 4)} = {figure(result.U, 4)}"

    @property
    def ratio(self) -> str:
        return f"r_u = {figure(self.result.r_u)}"

    @property
    def worst_point(self) -> str:
        point, budget = self.result.worst_point, self.budget
        return (
            f"At the worst point, {with_unit(plain(point.nominal), budget.unit)}, where the error is "
            f"{with_unit(plain(point.error), budget.result_unit)}, ±U covers "
            f"{figures.covered(self.result.worst_point_coverage, budget.p)}\u00a0% of readings."
        )

    @property
    def components(self) -> Table:
        result, unit = self.result, self.budget.result_unit
        names = [*OWN_ROWS.values()] + [
            (f"δx_{i}", self._source(each)) for i, each in enumerate(self.budget.extra, 1)
        ]
        rules = formulas.own_formulas(self.budget, result)
        rules += map(formulas.formula_of, self.budget.extra, result.components[len(OWN_ROWS) :])
        rows = []
        for (symbol, source), rule, each in zip(names, rules, result.components, strict=True):
            shape, u, share = each.distribution, figure(each.u), result.share(each)
            texts = [symbol, source, "0", SHAPES[shape.shape], formulas.divisor(each), u, "1", u]
            rows.append(
                Row([*texts, figures.share(share), figures.dof(shape.dof)], f"u = {rule} = {u}", share)
            )
        total = ["u_c", "Combined", *[""] * 5, figure(result.u_c), "100.0", figures.dof(result.effective_dof)]
        heads = [
            Head("Symbol", numeric=False, symbols=True),
            words("Source"),
            Head("Estimate", unit=unit),
            words("Distribution"),
            Head("Divisor"),
            Head(symbol="u", unit=unit),
            Head("Sensitivity"),
            Head("Contribution", unit=unit),
            Head("Share", unit="%", shares=True),
            Head(symbol="ν"),
        ]
        return Table(heads, [*rows, Row(total, formulas.combined(result), strong=True)])

    @property
    def methods(self) -> Table:
        return coverage.methods_table(
            self.budget, self.budget.result_unit, self.result.method, self.result.coverage
        )

    @property
    def simulation(self) -> str:
        run = (
            self.result.coverage["monte-carlo"].simulation if "monte-carlo" in self.result.coverage else None
        )
        return coverage.simulation_in_words(run, self.budget, self.budget.result_unit)

    def _source(self, extra: Extra) -> str:
        if not extra.relative and not (extra.spec and extra.spec.percent_of_reading):
            return extra.name
        end = max(self.result.low, self.result.high, key=Decimal.copy_abs)
        return f"{extra.name} (at {with_unit(plain(end), self.budget.unit)})"


@dataclass(frozen=True)
class IndicationReport:
    result: IndicationResult

    @property
    def budget(self) -> IndicationBudget:
        return self.result.budget

    @property
    def title(self) -> str:
        return self.budget.title or "Uncertainty of indication"

    @property
    def parts(self) -> list[RangeReport]:
        whole = self.result.whole
        return [RangeReport(self.budget, each, each == whole) for each in self.result.distinct_ranges]

    @property
    def main_part(self) -> int:
        return self.result.distinct_ranges.index(self.result.whole)

    @property
    def whole(self) -> RangeReport:
        return self.parts[self.main_part]

    @property
    def paragraphs(self) -> list[str]:
        pooled = with_unit(figure(self.result.pooled.s), self.budget.result_unit)
        return [
            f"Pooled s = {pooled}, with {self.result.pooled.dof} degrees of freedom.",
            self.statement,
            self.omissions,
        ]

    @property
    def statement(self) -> str:
        return statements.statement(self.result)

    @property
    def omissions(self) -> str:
        return statements.omissions(self.budget)

    @property
    def summary(self) -> Table:
        budget, unit = self.budget, self.budget.result_unit
        heads = [words("Range", budget.unit), Head(symbol="u_c", unit=unit), Head(symbol="k")]
        heads.append(Head(symbol="U", unit=unit, key=True))
        if budget.method == "monte-carlo":
            heads += [Head(label, unit=unit) for label in ("Mean", "From", "To")]
        heads += [Head("Really covers", unit="%"), Head("At the worst point", unit="%")]
        rows = []
        for each in self.parts:
            result = each.result
            texts = [each.span + (" (whole)" if each.is_whole else ""), figure(result.u_c), each.k, each.U]
            texts += (
                coverage.simulated_figures(result.own.simulation, budget) if result.own.simulation else []
            )
            texts += [
                figures.covered(value, budget.p) for value in (result.own.covers, result.worst_point_coverage)
            ]
            rows.append(Row(texts, strong=each.is_whole))
        return Table(heads, rows)

    @property
    def points(self) -> Table:
        return inputs.points_table(self.budget)

    @property
    def series(self) -> Table:
        return inputs.series_table(self.result)

    @property
    def readings(self) -> list[inputs.ListedSeries]:
        return [inputs.ListedSeries(number, each) for number, each in enumerate(self.result.series, 1)]

    @property
    def extras(self) -> Table:
        return inputs.extras_table(self.budget)

    @property
    def resolution(self) -> str:
        return inputs.resolution_in_words(self.budget)
