"""Settings for both ways to run. docs/server.md lists the environment variables."""

import secrets
from datetime import timedelta
from pathlib import Path

import django_stubs_ext
import environ
from django.utils.translation import pgettext_lazy

from labcal import catalogues
from labcal.api import settings as api_settings
from labcal.environment import mail_server, whole_number
from labcal.home import data_folder, keep_secret

django_stubs_ext.monkeypatch()
env = environ.Env()

PACKAGE = Path(__file__).resolve().parent
# A wheel carries templates/ and static/ inside the package; a checkout has them beside it.
ASSETS = PACKAGE if (PACKAGE / "templates").is_dir() else PACKAGE.parent
LABCAL_HOME = data_folder()

DEBUG = False
SECRET_KEY = keep_secret(
    LABCAL_HOME / "keys" / "secret-key", lambda: secrets.token_urlsafe(50).encode()
).decode()
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *env.list("LABCAL_HOSTS", default=[])]

LABCAL_HTTPS = env.bool("LABCAL_HTTPS", default=False)
if LABCAL_HTTPS:
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = (
        env.bool("LABCAL_HSTS_SUBDOMAINS") if env.str("LABCAL_HSTS_SUBDOMAINS", default="") else True
    )
# How many proxies in front append to X-Forwarded-For. `labcal serve` takes the client's address from them.
LABCAL_PROXIES = whole_number("LABCAL_PROXIES", int(LABCAL_HTTPS), most=10)

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_otp",
    "django_otp.plugins.otp_static",
    "django_otp.plugins.otp_totp",
    "django_htmx",
    "django_filters",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "labcal.core",
    "labcal.mail",
    "budgets",
    "instruments",
    "certificates",
    "certificates.webhooks",
    "labcal",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "labcal.core.languages.LanguageMiddleware",
    "labcal.core.api.errors.ApiErrorMiddleware",
    "labcal.core.http.outages.LostBodyMiddleware",
    "labcal.core.http.sent_twice.SentTwiceMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "labcal.core.http.middleware.LabMiddleware",
    "labcal.core.accounts.sessions.IdleTimeOutMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "instruments.equipment.former_ids.FormerIdsMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "labcal.urls"
FORM_RENDERER = "labcal.core.forms.Renderer"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "labcal.core.templatetags.alignment",
                "labcal.core.templatetags.pages",
                "budgets.templatetags.budgets",
            ],
        },
    }
]

if env.str("DATABASE_URL", default=""):
    DATABASES = {"default": {**env.db("DATABASE_URL"), "CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}}
else:
    DATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": LABCAL_HOME / "labcal.sqlite3"}}
if "sqlite" in DATABASES["default"]["ENGINE"]:
    # IMMEDIATE makes writers queue instead of failing; FULL keeps a saved reading through a power cut.
    DATABASES["default"]["CONN_MAX_AGE"] = 300
    DATABASES["default"]["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 20,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
    }
else:
    # Or a database host that does not answer would hold each web thread for minutes.
    DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 5)
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "core.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "labcal.core.accounts.password_length.LongEnough", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
LOGIN_URL = "sign-in"
# The idle time-out: only activity saves a session, and a session expires this long after it was saved.
SESSION_COOKIE_AGE = 60 * whole_number("LABCAL_IDLE_MINUTES", 60, least=5)
PASSWORD_RESET_TIMEOUT = 24 * 3600

AXES_FAILURE_LIMIT = whole_number("LABCAL_LOCKOUT_ATTEMPTS", 5, least=1)
AXES_COOLOFF_TIME = timedelta(minutes=whole_number("LABCAL_LOCKOUT_MINUTES", 15, least=1))
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_CLIENT_IP_CALLABLE = "labcal.core.http.clients.client_network"
AXES_LOCKOUT_CALLABLE = "labcal.core.accounts.lockout.locked_reply"
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_DISABLE_ACCESS_LOG = True  # sign-ins go in the audit trail
# axes keeps the form of a failed attempt, but for these fields and `password`.
AXES_SENSITIVE_PARAMETERS = [
    "username",
    "current",
    "repeated",
    "code",
    "key",
    "csrfmiddlewaretoken",
    "form_id",
]
OTP_TOTP_ISSUER = "LabCal"
# Wrong codes count towards the lockout. A second, silent delay would refuse a right one with no reason given.
OTP_TOTP_THROTTLE_FACTOR = OTP_STATIC_THROTTLE_FACTOR = 0

# Requests a minute: to each public page from one address, and evaluations by one person. 0 is no limit.
LABCAL_PUBLIC_RATE = whole_number("LABCAL_PUBLIC_RATE", 120)
LABCAL_EVALUATION_RATE = whole_number("LABCAL_EVALUATION_RATE", 1000)

LABCAL_MAIL_IS_SET = bool(env.str("EMAIL_URL", default=""))
if LABCAL_MAIL_IS_SET:
    vars().update(mail_server(env.str("EMAIL_URL")))
    DEFAULT_FROM_EMAIL = env.str("LABCAL_MAIL_FROM", default="")
    if "@" not in DEFAULT_FROM_EMAIL:
        raise SystemExit("With EMAIL_URL, set LABCAL_MAIL_FROM to the address that mail is sent from.")
EMAIL_TIMEOUT = 20

LANGUAGE_CODE = "en"
# Each is named in itself, so that whoever cannot read the page can still find their own.
LANGUAGES = [("en", "English"), ("zh-hans", "简体中文"), ("ru", "Русский")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = [catalogues.LOCALE]
# Here, because every way of starting a checkout passes here. A wheel has nothing to compile.
catalogues.compile_stale()
FORMAT_MODULE_PATH = "labcal.formats"
TIME_ZONE = "UTC"
USE_TZ = True

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static"]
WHITENOISE_USE_FINDERS = True
FILTERS_EMPTY_CHOICE_LABEL = pgettext_lazy("a list's filter that is not set", "All")
# A session of 500 readings a point posts every cell of the point at once.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 50_000
FILE_UPLOAD_HANDLERS = [
    "django.core.files.uploadhandler.MemoryFileUploadHandler",
    "labcal.core.http.spooling.UploadHandler",
]

REST_FRAMEWORK = api_settings.REST_FRAMEWORK
SPECTACULAR_SETTINGS = api_settings.SPECTACULAR_SETTINGS
# Networks such as 10.0.0.0/8 that webhooks may reach although they are not public.
LABCAL_WEBHOOK_NETWORKS = env.list("LABCAL_WEBHOOK_NETWORKS", default=[])

REDIS_URL = env.str("REDIS_URL", default="")
CELERY_BROKER_URL = REDIS_URL or "memory://localhost/"
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, float] = (
    {"socket_connect_timeout": 2, "socket_timeout": 10} if REDIS_URL else {"polling_interval": 0.05}
)
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES: int | None = None
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_BEAT_SCHEDULE = {"sweep": {"task": "labcal.sweep", "schedule": 5.0, "options": {"expires": 5}}}
CELERY_BEAT_SCHEDULE_FILENAME = str(LABCAL_HOME / "beat-schedule")

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "ERROR"},
        "axes": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
