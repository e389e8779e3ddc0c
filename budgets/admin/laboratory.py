from django.contrib import admin
from django.http import HttpRequest

from budgets.admin.base import RecordAdmin
from budgets.forms.laboratory import LaboratoryForm
from budgets.models import Laboratory
from budgets.moved import moved_to


@admin.register(Laboratory)
class LaboratoryAdmin(RecordAdmin[Laboratory]):
    form = LaboratoryForm
    fields = [*LaboratoryForm.Meta.fields, "logo", "upload", "remove", "kept"]
    readonly_fields = ["logo"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False


__getattr__ = moved_to("budgets.admin.people", "PeopleAdmin")
