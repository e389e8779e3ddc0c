"""A budget's page, its charts and its downloads."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache

from budgets.forms.options import OptionsForm
from budgets.metrology import budget_file
from budgets.metrology.indication import IndicationResult, evaluate
from budgets.metrology.notices import Refusal
from budgets.models import Budget, Laboratory
from budgets.reports.indication import IndicationReport
from budgets.reports.pdf import PangoMissing, render_pdf
from budgets.services.budgets import certificates_for, save_budget
from budgets.services.documents import by_nominal, document_of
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
    measuring_range = budget.measuring_range
    newest = certificates_for(measuring_range).first()
    context: dict[str, Any] = {
        "budget": budget,
        "instrument": measuring_range.instrument,
        "form": form,
        "in_place": in_place,
        "series": by_nominal(budget.series.select_related("measuring_range")),
        "unused_series": measuring_range.series.exclude(budgets=budget).count(),
        "newer_certificate": newest if newest != budget.certificate else None,
    }
    try:
        report = IndicationReport(evaluate(document_of(budget)))
    except Refusal as refused:
        context["problems"] = refused.problems
    else:
        index = _chosen_range(request, report.result)
        context |= {"report": report, "chosen": report.ranges[index], "chosen_index": index}
    return render(request, "budgets/result.html" if in_place else "budgets/page.html", context)


def _of_result(view: Callable[[HttpRequest, IndicationResult], HttpResponse]) -> Callable[..., HttpResponse]:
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
def steps(request: HttpRequest, result: IndicationResult) -> HttpResponse:
    from budgets.reports.charts.budget import step_chart

    return chart(step_chart(result))


@_of_result
def density(request: HttpRequest, result: IndicationResult) -> HttpResponse:
    from budgets.reports.charts.budget import density_chart

    return chart(
        density_chart(result.distinct_ranges[_chosen_range(request, result)], result.budget.result_unit)
    )


@_of_result
def pdf(request: HttpRequest, result: IndicationResult) -> HttpResponse:
    logo = Laboratory.current().logo
    content = render_pdf(result, bytes(logo.content) if logo else None)
    return download(content, f"{_file_name(result)}.pdf", "application/pdf")


@_of_result
def file(request: HttpRequest, result: IndicationResult) -> HttpResponse:
    return download(budget_file.dumps(result.budget), f"{_file_name(result)}.json", "application/json")


def _file_name(result: IndicationResult) -> str:
    return f"{result.budget.report.number} {result.budget.instrument.inventory_number}"


def _chosen_range(request: HttpRequest, result: IndicationResult) -> int:
    """The index in the request, or else that of the whole range."""
    asked = request.POST.get("range") or request.GET.get("range")
    ranges = result.distinct_ranges
    return next((i for i in range(len(ranges)) if str(i) == asked), ranges.index(result.whole))
