"""The admin site. Its forms are those of the pages, so the rules are the same."""

from django.contrib import admin

from budgets.admin import certificates, instruments, laboratory

__all__ = ["certificates", "instruments", "laboratory"]

admin.site.site_header = admin.site.site_title = "Labcalc administration"
admin.site.enable_nav_sidebar = False
admin.site.index_title = "Records"
