from typing import Any, TypeVar

from django.contrib import admin

from budgets.forms.numbers import NumberField
from budgets.models import Record
from budgets.models.fields import NumberText
from budgets.services.records import save_record

Kind = TypeVar("Kind", bound=Record)

# The admin site builds fields in its own way, whatever the form's Meta says.
NUMBER_FIELDS: Any = {NumberText: {"form_class": NumberField}}


class RecordAdmin(admin.ModelAdmin[Kind]):
    def save_model(self, request: Any, obj: Kind, form: Any, change: bool) -> None:
        save_record(actor=request.user, record=obj)


def kept_rows(formset: Any) -> list[Any]:
    """The records that an inline will hold once it is saved."""
    return [
        form.instance for form in formset.forms if form.cleaned_data and not form.cleaned_data.get("DELETE")
    ]
