"""The admin site. Its forms and services are those of the pages, so the rules are the same."""

from budgets.admin import certificates, instruments, laboratory, people

__all__ = ["certificates", "instruments", "laboratory", "people"]
