"""The product's settings, cut off from any real installation that the environment names."""

import atexit
import os
import shutil
import tempfile
import zlib

for name in [name for name in os.environ if name.startswith("TANPAN_") and not name.startswith("TANPAN_TEST_")]:
    del os.environ[name]
os.environ["TANPAN_HOME"] = tempfile.mkdtemp(prefix="tanpan-test-")
os.environ["DATABASE_URL"] = os.environ.get("TANPAN_TEST_DATABASE_URL", "")
os.environ["REDIS_URL"] = os.environ["EMAIL_URL"] = ""
os.environ["TANPAN_TAIPOWER_URL"] = os.environ["TANPAN_FACILITIES_URL"] = "off"
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each process that a test starts would compile Tanpan again
atexit.register(shutil.rmtree, os.environ["TANPAN_HOME"], ignore_errors=True)

from tanpan.settings import *  # noqa: E402, F403

CELERY_TASK_ALWAYS_EAGER = True
CELERY_TASK_EAGER_PROPAGATES = True
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # or each test client would list the static files again
if DATABASE_URL:  # noqa: F405
    # Each checkout has its own, and pytest-django adds each parallel worker's name.
    DATABASES["default"]["TEST"] = {"NAME": f"test_tanpan_{zlib.crc32(os.fsencode(__file__)):08x}"}  # noqa: F405
