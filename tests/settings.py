"""The product's settings, cut off from any real installation that the environment names."""

import atexit
import os
import shutil
import tempfile

for name in [name for name in os.environ if name.startswith("TANPAN_") and not name.startswith("TANPAN_TEST_")]:
    del os.environ[name]
os.environ["TANPAN_HOME"] = tempfile.mkdtemp(prefix="tanpan-test-")
os.environ["DATABASE_URL"] = os.environ.get("TANPAN_TEST_DATABASE_URL", "")
os.environ["REDIS_URL"] = os.environ["EMAIL_URL"] = ""
atexit.register(shutil.rmtree, os.environ["TANPAN_HOME"], ignore_errors=True)

from tanpan.settings import *  # noqa: E402, F403

CELERY_TASK_ALWAYS_EAGER = True
CELERY_TASK_EAGER_PROPAGATES = True
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
