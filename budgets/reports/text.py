"""A result for a terminal."""

import textwrap

from budgets.metrology.indication import IndicationResult
from budgets.reports import figures
from budgets.reports.indication import IndicationReport
from budgets.reports.table import Table


def as_text(result: IndicationResult) -> str:
    report = IndicationReport(result)
    pooled = figures.with_unit(figures.figure(result.pooled.s), result.budget.result_unit)
    blocks = [
        report.title,
        _laid_out(report.summary),
        f"Pooled s = {pooled}, with {result.pooled.dof} degrees of freedom.",
        *(textwrap.fill(each, 100) for each in (report.statement, report.omissions)),
        *(textwrap.fill(f"Warning ({each.code}): {each.message}", 100) for each in result.warnings),
    ]
    # A file's text must not reach the terminal as control codes.
    return "".join(c if c.isprintable() or c == "\n" else " " for c in "\n\n".join(blocks))


def _laid_out(table: Table) -> str:
    lines = [[str(head) for head in table.heads]]
    lines += [[cell.text + " " * len(cell.padding) for cell in cells] for _, cells in table.lines()]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    return "\n".join(
        "  ".join(
            text.rjust(width) if head.numeric else text.ljust(width)
            for head, text, width in zip(table.heads, line, widths, strict=True)
        ).rstrip()
        for line in lines
    )
