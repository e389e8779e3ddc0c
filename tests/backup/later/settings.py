from labcalc.settings import *  # noqa: F403
from labcalc.settings import INSTALLED_APPS

INSTALLED_APPS = [*INSTALLED_APPS, "tests.backup.later"]
