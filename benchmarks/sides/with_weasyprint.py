"""The worked example's PDF: by Labcalc from the budget file, and by WeasyPrint from the finished HTML."""

import io
from functools import partial

import pypdf
import weasyprint

from benchmarks import problems
from benchmarks.sides.serving import serve
from budgets.metrology import budget_file
from budgets.metrology.evaluation import AnyResult, evaluate
from budgets.reports.pdf import render_html, render_pdf
from labcalc.terminal import set_up_templates


def whole() -> list[float]:
    return _pages(render_pdf(_result()))


def alone(html: str) -> list[float]:
    return _pages(weasyprint.HTML(string=html).write_pdf(pdf_variant="pdf/a-2b"))


def _result() -> AnyResult:
    return evaluate(budget_file.loads(problems.BALANCE.read_bytes()))


def _pages(pdf: bytes) -> list[float]:
    return [len(pypdf.PdfReader(io.BytesIO(pdf)).pages)]


if __name__ == "__main__":
    set_up_templates()
    serve(whole=whole, alone=partial(alone, render_html(_result())))
