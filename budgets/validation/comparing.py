"""Expected against obtained. Whatever goes wrong is a failure on record, and the rest still runs."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from budgets.language import gettext, localised, pgettext, with_mark
from budgets.validation.examples import PUBLICATIONS, Example, Figure, publication
from budgets.validation.obtaining import computed


@dataclass(frozen=True)
class Comparison:
    name: str
    expected: str
    obtained: str
    tolerance: str
    passed: bool


@dataclass(frozen=True)
class Trial:
    """One example's run. `fault` is why it gave no figures."""

    source: str
    title: str
    note: str = ""
    comparisons: tuple[Comparison, ...] = ()
    fault: str = ""

    @property
    def passed(self) -> bool:
        return not self.fault and all(each.passed for each in self.comparisons)


def run_all() -> list[Trial]:
    trials = []
    for name in PUBLICATIONS:
        try:
            found = publication(name)
        except (OSError, ValueError) as fault:
            trials.append(Trial(f"{name}.json", gettext("Reading the examples"), fault=_named(fault)))
        else:
            trials += [run(found.source, example) for example in found.examples]
    return trials


def run(source: str, example: Example) -> Trial:
    title, note = gettext(example.title), gettext(example.note)
    try:
        value_of = computed(example)
    except Exception as fault:
        missing = tuple(_comparison(figure, gettext("none"), False) for figure in example.figures)
        return Trial(source, title, note, missing, _named(fault))
    return Trial(source, title, note, tuple(compare(each, value_of) for each in example.figures))


def compare(figure: Figure, value_of: Callable[[str], object]) -> Comparison:
    try:
        value = value_of(figure.of)
        if figure.text or value is None:
            return _comparison(
                figure, gettext("none") if value is None else str(value), value == figure.printed
            )
        number = Decimal(str(value)) * figure.times
    except Exception as fault:
        return _comparison(figure, _named(fault), False)
    passed = number.is_finite() and abs(number - Decimal(figure.printed)) <= figure.tolerance
    return _comparison(
        figure, f"{number:.{figure.places + 2}f}" if figure.tolerance else f"{number:f}", passed
    )


def _comparison(figure: Figure, obtained: str, passed: bool) -> Comparison:
    tolerance = with_mark(f"± {figure.tolerance:g}") if figure.tolerance else pgettext("tolerance", "exact")
    tolerance = gettext("same text") if figure.text else tolerance
    return Comparison(figure.label, localised(figure.printed), localised(obtained), tolerance, passed)


def _named(fault: Exception) -> str:
    return f"{type(fault).__name__}: {fault}"
