import os

from django.conf import settings
from django.core.wsgi import get_wsgi_application

from tanpan.celery import start_embedded_worker

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tanpan.settings")

application = get_wsgi_application()

if not settings.REDIS_URL:
    start_embedded_worker(settings.SWEEP_SECONDS)
