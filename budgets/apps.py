from django.apps import AppConfig
from django.contrib.admin import apps as admin
from django.utils.translation import gettext_lazy as _


class BudgetsConfig(AppConfig):
    default = True
    name = "budgets"
    verbose_name = _("Records")


class AdministrationConfig(admin.AdminConfig):
    default = False
    default_site = "budgets.views.admin_site.Administration"
