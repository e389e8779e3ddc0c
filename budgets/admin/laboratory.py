from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.http import HttpRequest

from budgets.admin.base import RecordAdmin
from budgets.forms.laboratory import LaboratoryForm
from budgets.models import Laboratory, User


@admin.register(Laboratory)
class LaboratoryAdmin(RecordAdmin[Laboratory]):
    form = LaboratoryForm
    fields = [*LaboratoryForm.Meta.fields, "logo", "upload", "remove", "kept"]
    readonly_fields = ["logo"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Laboratory | None = None) -> bool:
        return request.user.is_superuser

    def has_delete_permission(self, request: HttpRequest, obj: Laboratory | None = None) -> bool:
        return False


@admin.register(User)
class PeopleAdmin(UserAdmin[User]):
    def has_delete_permission(self, request: HttpRequest, obj: User | None = None) -> bool:
        """People are made inactive instead: records name them, and with no user left anyone could set up."""
        return False
