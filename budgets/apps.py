from django.apps import AppConfig
from django.contrib.admin import apps as admin


class BudgetsConfig(AppConfig):
    default = True
    name = "budgets"
    verbose_name = "Records"


class AdministrationConfig(admin.AdminConfig):
    default = False
    default_site = "budgets.views.admin_site.Administration"
