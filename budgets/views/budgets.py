"""The list of budgets, and choosing what one rests on."""

from django.contrib import messages
from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from budgets.forms.budgets import BudgetForm
from budgets.forms.lists import SearchForm
from budgets.models import Budget, MeasuringRange
from budgets.services.budgets import draft_for, save_budget
from budgets.views.common import actor, deletion, posted, saved
from budgets.views.listing import listing


def index(request: HttpRequest) -> HttpResponse:
    budgets = Budget.objects.select_related("certificate__instrument").annotate(
        instrument=F("certificate__instrument__inventory_number"), valid_until=F("certificate__valid_until")
    )
    context = listing(
        budgets,
        SearchForm(request.GET),
        searched=["title", "instrument", "certificate__instrument__name", "certificate__number"],
        sorts={
            "id": "Number",
            "title": "Title",
            "instrument": "Instrument",
            "valid_until": "Certificate valid until",
            "updated_at": "Changed",
        },
        default="-updated_at",
    )
    context["empty"] = not context["page"] and not Budget.objects.exists()
    return render(request, "budgets/index.html", context)


def add(request: HttpRequest, pk: int) -> HttpResponse:
    measuring_range = get_object_or_404(MeasuringRange, pk=pk)
    budget = draft_for(measuring_range)
    if not budget.certificate_id or not measuring_range.series.exists():
        messages.warning(
            request, "A budget needs a certificate and at least one series. Add what is missing."
        )
        return redirect(measuring_range.instrument)
    return _form(request, budget)


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    return _form(request, get_object_or_404(Budget, pk=pk))


def delete(request: HttpRequest, pk: int) -> HttpResponse:
    budget = get_object_or_404(Budget, pk=pk)
    return deletion(
        request, budget, back=budget.get_absolute_url(), then=budget.measuring_range.get_absolute_url()
    )


def _form(request: HttpRequest, budget: Budget) -> HttpResponse:
    form = BudgetForm(posted(request), instance=budget)
    if saved(form, lambda: save_budget(actor=actor(request), budget=budget, series=form.series)):
        return redirect(budget)
    return render(
        request, "budgets/form.html", {"form": form, "instrument": budget.measuring_range.instrument}
    )
