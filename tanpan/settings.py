"""Settings, all from the environment. With nothing set, Tanpan runs embedded."""

import re
from pathlib import Path

import environ

from tanpan.home import SQLITE_FILE, home_folder, is_demo, secret_key

env = environ.Env()

PACKAGE = Path(__file__).resolve().parent
# A wheel has templates/ and static/ inside the package; a checkout has them beside it.
ASSETS = PACKAGE if (PACKAGE / "templates").is_dir() else PACKAGE.parent

DEMO = is_demo()
HOME = home_folder()
# The demo never touches a real installation's database or queue.
DATABASE_URL = "" if DEMO else env.str("DATABASE_URL", "")
REDIS_URL = "" if DEMO else env.str("REDIS_URL", "")

DEBUG = env.bool("TANPAN_DEBUG", False)
SECRET_KEY = env.str("TANPAN_SECRET_KEY", "") or secret_key(HOME)
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *re.findall(r"[^\s,，、]+", env.str("TANPAN_HOSTS", ""))]

INSTALLED_APPS = [
    "tanpan",
    "tanpan.accounts",
    "plans",
    "reports",
    "inventory",
    "factors",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "django_htmx",
]
MIDDLEWARE = [
    "tanpan.logs.identified",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "tanpan.middleware.encodable_text",
    "tanpan.middleware.language",
    "tanpan.middleware.browser_policy",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "tanpan.limits.size_limits",
    "tanpan.middleware.idle_sign_out",
    "tanpan.unsaved.KeepTyped",
    "tanpan.middleware.SignInRequired",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
ROOT_URLCONF = "tanpan.urls"
WSGI_APPLICATION = "tanpan.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "tanpan.views.installation",
            ],
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "factors.templatetags.figures",
                "inventory.templatetags.cells",
                "inventory.templatetags.navigation",
                "inventory.templatetags.review_lists",
                "inventory.templatetags.unsaved",
                "reports.templatetags.country",
                "reports.templatetags.reporting",
            ],
        },
    }
]
FORM_RENDERER = "tanpan.views.FormRenderer"

if DATABASE_URL:
    DATABASES = {"default": env.db_url_config(DATABASE_URL) | {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}}
else:
    DATABASES = {
        "default": {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": HOME / SQLITE_FILE,
            "OPTIONS": {
                "transaction_mode": "IMMEDIATE",
                "timeout": 30,
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA temp_store=MEMORY",
            },
        }
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
CACHES = {"default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache", "OPTIONS": {"MAX_ENTRIES": 10_000}}}

SWEEP_SECONDS = env.float("TANPAN_SWEEP_SECONDS", 30)
TASK_APP_MODULE = "tanpan.celery"
CELERY_BROKER_URL = REDIS_URL or "memory://localhost/"
# The memory broker's default polling would add about a second to every save.
CELERY_BROKER_TRANSPORT_OPTIONS = (
    {"socket_connect_timeout": 1, "socket_timeout": 5, "max_retries": 0} if REDIS_URL else {"polling_interval": 0.05}
)
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
# Report files come last, since someone is waiting for the rest. In Redis 9 is the lowest priority, and none the highest.
CELERY_TASK_ROUTES = {"reports.build": {"priority": 9}}
CELERY_WORKER_DISABLE_PREFETCH = bool(REDIS_URL)  # or a busy worker would already hold a file when a save arrives
CELERY_TASK_IGNORE_RESULT = True
CELERY_BEAT_SCHEDULE = {
    "sweep": {"task": "inventory.sweep", "schedule": SWEEP_SECONDS, "options": {"expires": SWEEP_SECONDS}}
}
CELERY_BEAT_SCHEDULE_FILENAME = str(HOME / "beat-schedule")

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
    {"NAME": "tanpan.accounts.validators.NotRecent"},
]
PASSWORD_RESET_TIMEOUT = 3600
IDLE_MINUTES = env.int("TANPAN_IDLE_MINUTES", 30)
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "sign-in"
# Cookies ignore the port, so the demo and a real installation on one machine need different names.
SESSION_COOKIE_NAME = "tanpan_demo_session" if DEMO else "tanpan_session"
CSRF_COOKIE_NAME = "tanpan_csrf"
CSRF_FAILURE_VIEW = "tanpan.views.form_expired"

if env.bool("TANPAN_TLS_PROXY", False):
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = True
    SECURE_SSL_REDIRECT = SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
    SECURE_REDIRECT_EXEMPT = [r"^health/$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600

PUBLIC_URL = env.str("TANPAN_URL", "").rstrip("/")
EMAIL_URL = "" if DEMO else env.str("EMAIL_URL", "")
if EMAIL_URL:
    vars().update(env.email_url_config(EMAIL_URL))
DEFAULT_FROM_EMAIL = env.str("TANPAN_MAIL_FROM", "tanpan@localhost")
EMAIL_TIMEOUT = 10

# Asked only when a steward checks for new figures.
TAIPOWER_URL = (
    env.str("TANPAN_TAIPOWER_URL", "") or "https://service.taipower.com.tw/data/opendata/apply/file/d007012/001.csv"
)
FACILITIES_URL = env.str("TANPAN_FACILITIES_URL", "") or "https://data.moenv.gov.tw/api/v2/ghg_p_01"
MOENV_KEY = env.str("TANPAN_MOENV_KEY", "").strip()
FETCH_SECONDS = env.float("TANPAN_FETCH_SECONDS", 120)

LANGUAGES = [("zh-hant", "正體中文"), ("en", "English")]
LANGUAGE_CODE = "en" if env.str("TANPAN_LANGUAGE", "").lower().startswith("en") else "zh-hant"
LANGUAGE_COOKIE_NAME = "tanpan_language"
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = [PACKAGE / "locale"]
TIME_ZONE = "Asia/Taipei"
USE_TZ = True

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static"]
WHITENOISE_USE_FINDERS = True
STORAGES = {
    "default": {"BACKEND": "tanpan.storage.DurableStorage"},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
MEDIA_ROOT = HOME / "files"
DATA_UPLOAD_MAX_MEMORY_SIZE = 5 * 2**19  # 2.5 MB, apart from files
DATA_UPLOAD_MAX_NUMBER_FIELDS = 3000
DATA_UPLOAD_MAX_NUMBER_FILES = 100

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "plain": {
            "class": "tanpan.logs.Formatter",
            "format": "{asctime} {levelname} [{request_id}] {name}: {message}",
            "style": "{",
        }
    },
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "tanpan.requests": {"level": "INFO" if REDIS_URL else "WARNING"},
        "waitress.queue": {"level": "ERROR"},
    },
}
