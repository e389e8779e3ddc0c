from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import ValidationError
from django.http import HttpRequest

from budgets.admin.base import NUMBER_FIELDS, RecordAdmin, kept_rows
from budgets.forms.instruments import InstrumentForm, RangeForm
from budgets.models import Instrument, MeasuringRange
from budgets.services.instruments import NEEDS_A_RANGE
from budgets.services.records import delete_record, save_record


class RangeRows(forms.BaseInlineFormSet[MeasuringRange, Instrument, Any]):
    def clean(self) -> None:
        super().clean()
        if not any(self.errors) and not kept_rows(self):
            raise ValidationError(NEEDS_A_RANGE)


class RangeInline(admin.StackedInline[MeasuringRange, Instrument]):
    model = MeasuringRange
    form = RangeForm
    formset = RangeRows
    formfield_overrides = NUMBER_FIELDS

    def get_extra(self, request: HttpRequest, obj: Instrument | None = None, **kwargs: Any) -> int:
        return 0 if obj else 1


@admin.register(Instrument)
class InstrumentAdmin(RecordAdmin[Instrument]):
    form = InstrumentForm
    inlines = [RangeInline]
    list_display = ["inventory_number", "name", "maker", "model", "serial_number", "location", "status"]
    list_filter = ["status", "location"]
    search_fields = ["inventory_number", "name", "maker", "model", "serial_number"]

    def save_formset(self, request: Any, form: Any, formset: Any, change: bool) -> None:
        for measuring_range in formset.save(commit=False):
            save_record(actor=request.user, record=measuring_range)
        for measuring_range in formset.deleted_objects:
            delete_record(actor=request.user, record=measuring_range)
