# A shared server. Put POSTGRES_PASSWORD (letters and digits) in .env; see docs/operating.md.
name: tanpan

x-tanpan: &tanpan
  build: .
  pull_policy: build # otherwise `up` would start the image of the release before
  restart: unless-stopped
  environment:
    DATABASE_URL: postgres://tanpan:${POSTGRES_PASSWORD:?set it in .env}@database/tanpan
    REDIS_URL: redis://broker:6379/0
    TANPAN_HOSTS: ${TANPAN_HOSTS:-}
    TANPAN_TLS_PROXY: ${TANPAN_TLS_PROXY:-false}
    TANPAN_URL: ${TANPAN_URL:-}
    TANPAN_SECRET_KEY: ${TANPAN_SECRET_KEY:-}
    TANPAN_LANGUAGE: ${TANPAN_LANGUAGE:-}
    TANPAN_IDLE_MINUTES: ${TANPAN_IDLE_MINUTES:-30}
    TANPAN_TAIPOWER_URL: ${TANPAN_TAIPOWER_URL:-}
    TANPAN_FACILITIES_URL: ${TANPAN_FACILITIES_URL:-}
    TANPAN_MOENV_KEY: ${TANPAN_MOENV_KEY:-}
    TANPAN_FETCH_SECONDS: ${TANPAN_FETCH_SECONDS:-120}
    EMAIL_URL: ${EMAIL_URL:-}
    TANPAN_MAIL_FROM: ${TANPAN_MAIL_FROM:-tanpan@localhost}
  volumes:
    - home:/data
  depends_on:
    migrate:
      condition: service_completed_successfully
    broker:
      condition: service_healthy

services:
  migrate:
    <<: *tanpan
    command: tanpan migrate
    restart: "no"
    depends_on:
      database:
        condition: service_healthy

  web:
    <<: *tanpan
    command: gunicorn tanpan.wsgi --bind 0.0.0.0:8000 --workers 3 --threads 4 --timeout 120
    ports:
      - 127.0.0.1:8000:8000
    healthcheck:
      test: python -c "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/health/')"
      start_period: 30s

  worker:
    <<: *tanpan
    command: celery -A tanpan worker --concurrency 2
    healthcheck:
      test: celery -A tanpan inspect ping --destination celery@$$(hostname)
      start_period: 30s

  beat:
    <<: *tanpan
    command: celery -A tanpan beat
    healthcheck:
      test: find /data/last-sweep -mmin -2 | grep -q .
      start_period: 60s

  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: tanpan
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: pg_isready -h 127.0.0.1 -U tanpan
      interval: 5s
      retries: 20

  broker:
    image: redis:7
    restart: unless-stopped
    command: redis-server --save ""
    healthcheck:
      test: redis-cli ping
      interval: 5s

volumes:
  home:
  database:
