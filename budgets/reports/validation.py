"""The record of `labcalc validate`, as text and as a PDF."""

import datetime
import itertools
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from django.template.loader import render_to_string

from budgets.language import Labels, current, gettext, pgettext
from budgets.reports.pdf import typeset
from budgets.translation import in_language
from budgets.validation.comparing import Trial

_WIDTH = 110
_FACTS = Labels(
    {
        "Date": "Date",
        "Software": "Software",
        "Libraries": "Libraries",
        "Platform": "Platform",
        "Computer": "Computer",
    }
)


@dataclass(frozen=True)
class ValidationRecord:
    trials: Sequence[Trial]
    installation: Mapping[str, str]
    run_at: datetime.datetime

    @property
    def scope(self) -> tuple[str, ...]:
        return (
            gettext(
                "The expected figures come from transcriptions and scans of the publications, and were not "
                "checked against the originals. Compare them with the laboratory's own copies before "
                "relying on this record."
            ),
            gettext(
                "It shows only whether this installation's calculations reproduce these examples. It does "
                "not cover the pages, imports, database or reports, nor every method and option. It is not "
                "a statement of conformity with any standard: the laboratory decides whether the software "
                "is fit for its use."
            ),
        )

    @property
    def passed(self) -> bool:
        return all(each.passed for each in self.trials)

    @property
    def software(self) -> str:
        return self.installation["Software"]

    @property
    def date(self) -> str:
        return self.run_at.isoformat(" ", "seconds")

    @property
    def facts(self) -> dict[str, str]:
        facts = {"Date": self.date, **self.installation}
        return {_FACTS.get(name, name): value for name, value in facts.items()}

    @property
    def verdict(self) -> str:
        figures = [each.passed for trial in self.trials for each in trial.comparisons]
        counts = {"figures": len(figures), "examples": len(self.trials)}
        if self.passed:
            return gettext(
                "Passed: all {figures} figures of {examples} examples are within tolerance."
            ).format(**counts)
        return gettext(
            "FAILED: {failed} of {examples} examples. "
            "{wrong} of {figures} figures are missing or out of tolerance."
        ).format(failed=sum(not each.passed for each in self.trials), wrong=figures.count(False), **counts)

    def as_pdf(self) -> bytes:
        context = {"record": self, "heads": _heads(), "language": current()}
        with in_language(current()):
            return typeset(render_to_string("reports/validation.html", context))

    def as_text(self) -> str:
        lines = [f"{name}: {value}" for name, value in self.facts.items()]
        for source, trials in itertools.groupby(self.trials, lambda trial: trial.source):
            lines += ["", source, "=" * len(source)]
            for trial in trials:
                lines += ["", trial.title, *_lines(trial)]
        for paragraph in (*self.scope, self.verdict):
            lines += ["", *textwrap.wrap(paragraph, _WIDTH)]
        return "\n".join(lines)


def _heads() -> tuple[str, ...]:
    return (
        pgettext("compared", "Figure"),
        gettext("Expected"),
        gettext("Obtained"),
        gettext("Tolerance"),
        gettext("Result"),
    )


def _lines(trial: Trial) -> Iterator[str]:
    fault = trial.fault and f"{gettext('FAIL: it could not be computed.')} {trial.fault}"
    for paragraph in (trial.note, fault):
        yield from textwrap.wrap(paragraph, _WIDTH, initial_indent="  ", subsequent_indent="  ")
    rows = [
        (
            each.name,
            each.expected,
            each.obtained,
            each.tolerance,
            gettext("pass") if each.passed else gettext("FAIL"),
        )
        for each in trial.comparisons
    ]
    widths = [max(map(len, column)) for column in zip(_heads(), *rows, strict=True)]
    for name, *cells in [_heads(), *rows] if rows else ():
        yield "  ".join(["", name.ljust(widths[0]), *map(str.rjust, cells, widths[1:])])
