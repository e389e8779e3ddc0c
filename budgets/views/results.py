"""A budget's page, its charts and its downloads."""

from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache

from budgets.forms.options import OptionsForm
from budgets.metrology import budget_file
from budgets.metrology.budget_file import IndicationBudget
from budgets.metrology.evaluation import AnyResult, evaluate
from budgets.metrology.notices import Refusal
from budgets.models import Budget, Laboratory
from budgets.reports.kinds import AnyReport, report_of
from budgets.reports.model import ModelReport
from budgets.reports.pdf import PangoMissing, render_pdf
from budgets.reports.spreadsheets import MEDIA_TYPES, budget_workbook
from budgets.services.budgets import certificates_for, save_budget
from budgets.services.documents import document_of, sources_of
from budgets.services.entries import by_nominal
from budgets.views.common import actor, chart, download, posted, saved


@never_cache
def page(request: HttpRequest, pk: int) -> HttpResponse:
    edited = get_object_or_404(Budget, pk=pk)
    form = OptionsForm(posted(request), budget=edited)
    in_place = "HX-Request" in request.headers
    if saved(form, lambda: save_budget(actor=actor(request), budget=edited)) and not in_place:
        return redirect(edited)
    # Read again, so that the figures are always those of what is stored, and so those of the PDF.
    budget = Budget.objects.get(pk=pk)
    context: dict[str, Any] = {"budget": budget, "form": form, "in_place": in_place, **_records(budget)}
    try:
        report = report_of(evaluate(document_of(budget)))
    except Refusal as refused:
        context["problems"] = refused.problems
    else:
        if isinstance(report, ModelReport):
            report = replace(report, links={place: each.link for place, each in sources_of(budget).items()})
        index = _chosen_part(request, report)
        context |= {
            "report": report,
            "chosen": report.parts[index] if report.parts else None,
            "chosen_index": index,
        }
    return render(request, "budgets/result.html" if in_place else "budgets/page.html", context)


def _records(budget: Budget) -> dict[str, Any]:
    """What an indication budget rests on, and what it could."""
    if not (measuring_range := budget.measuring_range):
        return {}
    newest = certificates_for(measuring_range).first()
    return {
        "instrument": measuring_range.instrument,
        "series": by_nominal(budget.series.select_related("measuring_range")),
        "unused_series": measuring_range.series.exclude(budgets=budget).count(),
        "newer_certificate": newest if newest != budget.certificate else None,
    }


def _of_result(view: Callable[[HttpRequest, AnyResult], HttpResponse]) -> Callable[..., HttpResponse]:
    """A budget that cannot be computed leads back to its page, which says why."""

    @wraps(view)
    def wrapped(request: HttpRequest, pk: int) -> HttpResponse:
        budget = get_object_or_404(Budget, pk=pk)
        try:
            return view(request, evaluate(document_of(budget)))
        except PangoMissing as missing:
            messages.error(request, str(missing))
        except Refusal:
            pass
        return redirect(budget)

    return never_cache(wrapped)


@_of_result
def overview(request: HttpRequest, result: AnyResult) -> HttpResponse:
    from budgets.reports.charts.budget import overview_chart

    return chart(overview_chart(result))


@_of_result
def density(request: HttpRequest, result: AnyResult) -> HttpResponse:
    from budgets.reports.charts.budget import part_chart

    return chart(part_chart(result, _chosen_part(request, report_of(result))))


@_of_result
def pdf(request: HttpRequest, result: AnyResult) -> HttpResponse:
    logo = Laboratory.current().logo
    content = render_pdf(result, bytes(logo.content) if logo else None)
    return download(content, f"{_file_name(result)}.pdf", "application/pdf")


@_of_result
def file(request: HttpRequest, result: AnyResult) -> HttpResponse:
    return download(budget_file.dumps(result.budget), f"{_file_name(result)}.json", "application/json")


@_of_result
def workbook(request: HttpRequest, result: AnyResult) -> HttpResponse:
    return download(budget_workbook(result), f"{_file_name(result)}.xlsx", MEDIA_TYPES["xlsx"])


def _file_name(result: AnyResult) -> str:
    budget = result.budget
    subject = budget.instrument.inventory_number if isinstance(budget, IndicationBudget) else ""
    return f"{budget.report.number} {subject or budget.title[:60]}"


def _chosen_part(request: HttpRequest, report: AnyReport) -> int:
    """The range or result that the request names, or else the main one."""
    asked = request.POST.get("part") or request.GET.get("part")
    return next((index for index in range(len(report.parts)) if str(index) == asked), report.main_part)
