from collections.abc import Sequence

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet

from budgets.metrology import indication
from budgets.models import Budget, Certificate, Laboratory, MeasuringRange, Point, Series, User
from budgets.models.fields import refusals_as_errors
from budgets.services.documents import document_of
from budgets.services.records import save_record


def certificates_for(measuring_range: MeasuringRange) -> QuerySet[Certificate]:
    """Those that a budget of this range can rest on, newest first."""
    points = measuring_range.points.filter(state=Point.State.AS_LEFT)
    return Certificate.objects.filter(pk__in=points.values("certificate"))


def draft_for(measuring_range: MeasuringRange) -> Budget:
    """An unsaved budget with the laboratory's defaults and the newest certificate."""
    laboratory = Laboratory.current()
    budget = Budget(
        title=f"{measuring_range.instrument.name}: {measuring_range}"[:300],
        measuring_range=measuring_range,
        options={
            "p": laboratory.p,
            "rounding": {"digits": laboratory.rounding_digits, "mode": laboratory.rounding_mode},
        },
    )
    if newest := certificates_for(measuring_range).first():
        budget.certificate = newest
    return budget


def check_budget(budget: Budget, series: Sequence[Series] | None = None) -> None:
    """Raises the core's refusal, whose paths let a form put each problem at its field."""
    indication.check(document_of(budget, series))


@transaction.atomic
def save_budget(*, actor: User | None, budget: Budget, series: Sequence[Series] | None = None) -> None:
    """`series` replace those that the budget uses; None keeps them."""
    if any(each.measuring_range_id != budget.measuring_range_id for each in series or ()):
        raise ValidationError("A budget can use only series of its own measuring range.")
    save_record(actor=actor, record=budget)
    if series is not None:
        budget.series.set(series)
    with refusals_as_errors():
        check_budget(budget)
