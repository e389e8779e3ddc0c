"""The sentences that say how U was found and what it leaves out."""

from decimal import Decimal

from budgets.metrology.budget_file import IndicationBudget
from budgets.metrology.coverage import Method
from budgets.metrology.indication import IndicationResult, RangeResult
from budgets.metrology.messages import span
from budgets.reports import figures

_HOW: dict[Method, str] = {
    "pn": "is that of a rectangle plus a normal distribution (PN method), for a coverage probability of {p}",
    "convolution": "follows from the exact convolution of the components, for a coverage probability of {p}",
    "welch-satterthwaite": (
        "is Student's t at the Welch–Satterthwaite degrees of freedom, for a coverage probability of {p}"
    ),
    "fixed": "was chosen, not derived; the table gives the probability that it really covers",
    "geometric": "follows from the geometric sum of the components' own intervals, each for {p}",
    "algebraic": "follows from adding the components' limits (the worst case); no probability is stated",
    "dominant": "is that of the largest component's distribution, for a coverage probability of about {p}",
    "monte-carlo": "follows from a Monte Carlo simulation (JCGM 101), for a coverage probability of {p}",
    "worst-point": "is the least that gives a coverage probability of {p} at every certificate point",
}


def how_found(method: Method, p: Decimal) -> str:
    return _HOW[method].format(p=figures.percent(p))


def statement(result: IndicationResult) -> str:
    budget = result.budget
    n = budget.readings_averaged
    subject = "a single uncorrected reading" if n == 1 else f"the uncorrected mean of {n} readings"
    sentences = [f"U is the expanded uncertainty of {subject}: the combined standard uncertainty times k."]
    by_method: dict[Method, list[RangeResult]] = {}
    for each in result.distinct_ranges:
        by_method.setdefault(each.method, []).append(each)
    for method, ranges in by_method.items():
        spans = figures.with_unit(", ".join(span(each.low, each.high) for each in ranges), budget.unit)
        where = f"In {spans} the" if len(by_method) > 1 else "The"
        low, high = (figures.factor(pick(each.k for each in ranges), method) for pick in (min, max))
        values = f"k = {low}" if low == high else f"k = {low} to {high}"
        sentences.append(f"{where} coverage factor {values} {how_found(method, budget.p)}.")
    return " ".join(sentences)


def omissions(budget: IndicationBudget) -> str:
    if not budget.extra:
        return "This budget leaves out drift since the calibration and the effects of the environment."
    names = ", ".join(extra.name for extra in budget.extra)
    return (
        "This budget leaves out drift since the calibration and the effects of the environment, "
        f"except as far as these added components cover them: {names}."
    )
