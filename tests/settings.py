"""The product's settings, with a data folder that is nobody's real one."""

import atexit
import os
import shutil
import tempfile

os.environ["LABCALC_DATA"] = tempfile.mkdtemp(prefix="labcalc-test-")
atexit.register(shutil.rmtree, os.environ["LABCALC_DATA"], ignore_errors=True)
os.environ.pop("LABCALC_HOSTS", None)

from labcalc.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Spares each test client a scan of all static files.
WHITENOISE_AUTOREFRESH = True
