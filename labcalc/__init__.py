"""The Django project and the `labcalc` command."""
