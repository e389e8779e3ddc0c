"""A budget's input data, laid out so that an assessor can check it against the originals."""

from dataclasses import dataclass
from decimal import Decimal

from budgets.metrology.budget_file import IndicationBudget
from budgets.metrology.budget_file.component import Knowledge
from budgets.metrology.budget_file.model import Input, Part
from budgets.metrology.indication import IndicationResult
from budgets.metrology.indication.points import error_of
from budgets.metrology.indication.series import SeriesResult
from budgets.metrology.messages import SHAPES
from budgets.reports.figures import NONE, figure, plain, with_unit
from budgets.reports.table import Head, Row, Table, words

_MOST_LISTED = 1000
_WORDS = {
    "half_width": "half-width",
    "accuracy_class": "class",
    "resolution": "step",
    "spec": "data sheet",
    "spread": "spread as a fraction",
    "measurements": "measurements by each",
    "dof": "ν",
    "beta": "β",
    "percent_of_reading": "% of reading",
    "percent_of_span": "% of span",
}


@dataclass(frozen=True)
class ListedSeries:
    number: int
    result: SeriesResult

    @property
    def listed(self) -> list[str]:
        return [plain(each) for each in (self.result.series.readings or ())[:_MOST_LISTED]]

    @property
    def unlisted(self) -> int:
        return max(len(self.result.series.readings or ()) - _MOST_LISTED, 0)


def points_table(budget: IndicationBudget) -> Table:
    unit = budget.result_unit
    corrections = any(row.correction is not None for row in budget.points)
    heads = [Head("Nominal", unit=budget.unit), *[Head("Correction", unit=unit)] * corrections]
    heads += [Head("Error", unit=unit), Head(symbol="U", unit=unit), Head(symbol="k")]
    rows = []
    for row in budget.points:
        stated = [NONE if row.correction is None else plain(row.correction)] * corrections
        rows.append(Row([plain(row.nominal), *stated, *map(plain, (error_of(row), row.U, row.k))]))
    return Table(heads, rows)


def series_table(result: IndicationResult) -> Table:
    budget = result.budget
    heads = [words("Series"), Head("Nominal", unit=budget.unit), words("Date"), Head(symbol="n")]
    heads += [Head("Excluded"), Head(symbol="s", unit=budget.result_unit), Head(symbol="ν")]
    rows = []
    for number, each in enumerate(result.series, 1):
        series = each.series
        s = figure(each.scatter.s) if series.s is None else plain(series.s)
        texts = [
            number,
            plain(each.nominal),
            series.measured_on or NONE,
            series.count,
            len(series.excluded),
            s,
        ]
        rows.append(Row([*map(str, texts), str(each.scatter.dof)]))
    pooled = ["Pooled", "", "", "", "", figure(result.pooled.s), str(result.pooled.dof)]
    return Table(heads, [*rows, Row(pooled, strong=True)])


def extras_table(budget: IndicationBudget) -> Table:
    rows = []
    for extra in budget.extra:
        unit = (
            f"{extra.unit or 'fractions'} of the reading"
            if extra.relative
            else extra.unit or budget.result_unit
        )
        rows.append(Row([extra.name, knowledge_in_words(extra), unit, SHAPES[extra.shape]]))
    return Table([words("Component"), words("Given as"), words("In"), words("Distribution")], rows)


def knowledge_in_words(known: Knowledge) -> str:
    keys = set(Knowledge.model_fields) - {"distribution", "unit", "relative"}
    return in_words(known.model_dump(mode="json", include=keys, exclude_none=True))


def part_in_words(part: Part, input_unit: str) -> str:
    if budget := part.indication:
        instrument, certificate = budget.instrument, budget.certificate
        names = (
            f"{instrument.inventory_number} {instrument.name}".strip()
            or budget.title
            or "a calibrated instrument"
        )
        return f"a reading of {names}" + (f", certificate {certificate.number}" if certificate.number else "")
    unit = "" if isinstance(part, Input) else part.unit
    unit = f"{unit or 'fractions'} of the value" if part.relative else unit or input_unit
    return knowledge_in_words(part) + (f" (in {unit})" if unit else "")


def resolution_in_words(budget: IndicationBudget) -> str:
    unit = budget.result_unit
    if budget.scale_division:
        return f"scale division {with_unit(plain(budget.scale_division), unit)}, read to a tenth"
    if isinstance(budget.resolution, Decimal):
        return with_unit(plain(budget.resolution), unit)
    return "; ".join(
        f"{with_unit(plain(each.step), unit)} up to {with_unit(plain(each.up_to), budget.unit)}"
        for each in sorted(budget.resolution or (), key=lambda each: each.up_to)
    )


def in_words(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(
            f"{_WORDS.get(key, key)}{':' if isinstance(each, dict | list) else ' ='} {in_words(each)}"
            for key, each in value.items()
        )
    if isinstance(value, list):
        return "; ".join(map(in_words, value[:_MOST_LISTED])) + ("; …" if len(value) > _MOST_LISTED else "")
    return plain(str(value))
