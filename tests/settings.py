"""The product's settings, pointed at a throwaway data folder."""

import atexit
import os
import shutil
import sys
import tempfile

# The tests start hundreds of processes, and without bytecode each would compile LabCal anew.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False

os.environ["LABCAL_HOME"] = tempfile.mkdtemp(prefix="labcal-tests-")
os.environ["LANGUAGE"] = "en"
os.environ.pop("REDIS_URL", None)
os.environ.pop("EMAIL_URL", None)
os.environ["DATABASE_URL"] = os.environ.get("LABCAL_TEST_SUITE_DATABASE_URL", "")
atexit.register(shutil.rmtree, os.environ["LABCAL_HOME"], ignore_errors=True)

from labcal.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Allowances would carry over from test to test. Their own tests set them.
LABCAL_PUBLIC_RATE = 0
LABCAL_EVALUATION_RATE = 0
# So that a session's renewal never falls inside a count of queries.
SESSION_COOKIE_AGE = 7 * 24 * 3600
