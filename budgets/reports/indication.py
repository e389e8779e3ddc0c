"""An indication budget's result as tables and sentences, the same for page, PDF and terminal."""

from dataclasses import dataclass
from decimal import Decimal

from budgets.metrology.budget_file import IndicationBudget
from budgets.metrology.budget_file.indication import Extra
from budgets.metrology.indication import IndicationResult, RangeResult
from budgets.metrology.messages import METHODS, span
from budgets.metrology.monte_carlo import Simulation
from budgets.metrology.rounding import round_uncertainty, round_value
from budgets.reports import figures, formulas, inputs, statements
from budgets.reports.figures import NONE, SHAPES, figure, plain, with_unit
from budgets.reports.table import Head, Row, Table, words

_OWN_ROWS = [
    ("δx_s", "Scatter of readings"),
    ("δx_d", "Resolution"),
    ("δx_e", "Error of indication"),
    ("δx_c", "Calibration"),
]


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
        names = _OWN_ROWS + [(f"δx_{i}", self._source(each)) for i, each in enumerate(self.budget.extra, 1)]
        rules = formulas.own_formulas(self.budget, result)
        rules += map(formulas.formula_of, self.budget.extra, result.components[len(_OWN_ROWS) :])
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
        rounding, rows = self.budget.rounding, []
        for method, each in self.result.coverage.items():
            U = plain(round_uncertainty(each.U, rounding.digits, rounding.mode))
            texts = [
                METHODS[method],
                figures.factor(each.k, method),
                U,
                figures.covered(each.covers, self.budget.p),
            ]
            rows.append(Row(texts, strong=method == self.result.method))
        heads = [words("Method"), Head(symbol="k"), Head(symbol="U", unit=self.budget.result_unit)]
        return Table([*heads, Head("Really covers", unit="%")], rows)

    @property
    def simulation(self) -> str:
        if "monte-carlo" not in self.result.coverage or not (
            run := self.result.coverage["monte-carlo"].simulation
        ):
            return ""
        mean, low, high = self.simulated(run)
        shortest = " to ".join(self._at_place(end, run) for end in run.shortest)
        unit = f", in {self.budget.result_unit}" if self.budget.result_unit else ""
        return (
            f"Monte Carlo ({run.draws} draws, seed {run.seed}){unit}: mean {mean}, u {figure(run.u)}, "
            f"symmetric interval {low} to {high}, shortest interval {shortest}."
        )

    def simulated(self, run: Simulation) -> list[str]:
        return [self._at_place(value, run) for value in (run.mean, *run.interval)]

    def _at_place(self, value: float | None, run: Simulation) -> str:
        U = round_uncertainty(run.U, self.budget.rounding.digits, self.budget.rounding.mode)
        return NONE if value is None else plain(round_value(value, U))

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
    def ranges(self) -> list[RangeReport]:
        whole = self.result.whole
        return [RangeReport(self.budget, each, each == whole) for each in self.result.distinct_ranges]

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
        for each in self.ranges:
            result = each.result
            texts = [each.span + (" (whole)" if each.is_whole else ""), figure(result.u_c), each.k, each.U]
            texts += each.simulated(result.own.simulation) if result.own.simulation else []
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
