# `docker compose up` runs the demo at http://127.0.0.1:3000.
# For a real network, set FAKEBOOK_COMMAND=serve in .env. See docs/running.md.
services:
  fakebook:
    build: .
    command: ${FAKEBOOK_COMMAND:-demo --in-place}
    init: true
    restart: unless-stopped
    ports:
      - "${FAKEBOOK_BIND:-127.0.0.1}:${PORT:-3000}:${PORT:-3000}"
    environment:
      PORT: ${PORT:-3000}
      REDIS_URL: redis://redis:6379
      # The demo keeps to its own prefix, so its sample accounts never reach a real network.
      # Fakebook leaves the command's options out of it.
      REDIS_PREFIX: "${FAKEBOOK_COMMAND:-demo}:"
      SITE_NAME: ${SITE_NAME:-}
      PUBLIC_URL: ${PUBLIC_URL:-}
      SIGNUP: ${SIGNUP:-}
      TRUST_PROXY: ${TRUST_PROXY:-}
      LOG_LEVEL: ${LOG_LEVEL:-}
      SMTP_URL: ${SMTP_URL:-}
      MAIL_FROM: ${MAIL_FROM:-}
      PUSH_HOSTS: ${PUSH_HOSTS:-}
      WORKERS: ${WORKERS:-}
      METRICS_TOKEN: ${METRICS_TOKEN:-}
      NIGHTLY_BACKUPS: ${NIGHTLY_BACKUPS:-}
      DELETION_GRACE_DAYS: ${DELETION_GRACE_DAYS:-}
    volumes:
      - files:/data
    depends_on:
      redis:
        condition: service_healthy

  redis:
    image: redis:7-alpine
    command: redis-server --appendonly yes --appendfsync always --save "" --maxmemory-policy noeviction --zset-max-listpack-entries 256
    restart: unless-stopped
    volumes:
      - redis:/data
    healthcheck:
      # While it loads its data, Redis answers with an error that redis-cli does not count as a failure.
      test: redis-cli ping | grep -q PONG
      interval: 2s
      timeout: 2s
      retries: 60

volumes:
  files:
  redis:
