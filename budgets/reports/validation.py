"""The record of `labcalc validate`, as text and as a PDF."""

import datetime
import itertools
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from django.template.loader import render_to_string

from budgets.reports.pdf import typeset
from budgets.validation.comparing import Trial

_WIDTH = 110
_HEADS = ("Figure", "Expected", "Obtained", "Tolerance", "Result")


@dataclass(frozen=True)
class ValidationRecord:
    trials: Sequence[Trial]
    installation: Mapping[str, str]
    run_at: datetime.datetime

    scope = (
        "The expected figures come from transcriptions and scans of the publications, and were not checked "
        "against the originals. Compare them with the laboratory's own copies before relying on this record.",
        "It shows only whether this installation's calculations reproduce these examples. It does not cover "
        "the pages, imports, database or reports, nor every method and option. It is not a statement of "
        "conformity with any standard: the laboratory decides whether the software is fit for its use.",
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
        return {"Date": self.run_at.isoformat(" ", "seconds"), **self.installation}

    @property
    def verdict(self) -> str:
        figures = [each.passed for trial in self.trials for each in trial.comparisons]
        if self.passed:
            return f"Passed: all {len(figures)} figures of {len(self.trials)} examples are within tolerance."
        return (
            f"FAILED: {sum(not each.passed for each in self.trials)} of {len(self.trials)} examples. "
            f"{figures.count(False)} of {len(figures)} figures are missing or out of tolerance."
        )

    def as_pdf(self) -> bytes:
        return typeset(render_to_string("reports/validation.html", {"record": self, "heads": _HEADS}))

    def as_text(self) -> str:
        lines = [f"{name}: {value}" for name, value in self.facts.items()]
        for source, trials in itertools.groupby(self.trials, lambda trial: trial.source):
            lines += ["", source, "=" * len(source)]
            for trial in trials:
                lines += ["", trial.title, *_lines(trial)]
        for paragraph in (*self.scope, self.verdict):
            lines += ["", *textwrap.wrap(paragraph, _WIDTH)]
        return "\n".join(lines)


def _lines(trial: Trial) -> Iterator[str]:
    for paragraph in (trial.note, trial.fault and f"FAIL: it could not be computed. {trial.fault}"):
        yield from textwrap.wrap(paragraph, _WIDTH, initial_indent="  ", subsequent_indent="  ")
    rows = [
        (each.name, each.expected, each.obtained, each.tolerance, "pass" if each.passed else "FAIL")
        for each in trial.comparisons
    ]
    widths = [max(map(len, column)) for column in zip(_HEADS, *rows, strict=True)]
    for name, *cells in [_HEADS, *rows] if rows else ():
        yield "  ".join(["", name.ljust(widths[0]), *map(str.rjust, cells, widths[1:])])
