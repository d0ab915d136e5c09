# `docker compose up` runs the demo at http://127.0.0.1:3000.
# For a real network, set FAKEBOOK_COMMAND=serve in .env, or DOMAIN=family.example.org for https.
# See docs/running.md and docs/going-online.md.
services:
  fakebook:
    build: .
    init: true
    restart: unless-stopped
    extends:
      file: docker-compose.modes.yml
      service: http${DOMAIN:+s}${TRUST_PROXY:+-proxied}
    environment:
      PORT: ${PORT:-3000}
      REDIS_URL: redis://redis:6379
      SITE_NAME: ${SITE_NAME:-}
      DOMAIN: ${DOMAIN:-}
      HTTP_PORT: ${HTTP_PORT:-}
      HTTPS_PORT: ${HTTPS_PORT:-}
      ACME_URL: ${ACME_URL:-}
      ACME_ROOT: ${ACME_ROOT:-}
      FIRST_ACCOUNT: ${FIRST_ACCOUNT:-}
      PUBLIC_URL: ${PUBLIC_URL:-}
      SIGNUP: ${SIGNUP:-}
      OIDC_ISSUER: ${OIDC_ISSUER:-}
      OIDC_CLIENT_ID: ${OIDC_CLIENT_ID:-}
      OIDC_CLIENT_SECRET: ${OIDC_CLIENT_SECRET:-}
      OIDC_NAME: ${OIDC_NAME:-}
      OIDC_ADMIT_ALL: ${OIDC_ADMIT_ALL:-}
      TRUST_PROXY: ${TRUST_PROXY:-}
      LOG_LEVEL: ${LOG_LEVEL:-}
      SMTP_URL: ${SMTP_URL:-}
      MAIL_FROM: ${MAIL_FROM:-}
      PUSH_HOSTS: ${PUSH_HOSTS:-}
      WORKERS: ${WORKERS:-}
      METRICS_TOKEN: ${METRICS_TOKEN:-}
      NIGHTLY_BACKUPS: ${NIGHTLY_BACKUPS:-}
      KEEP_ORIGINALS: ${KEEP_ORIGINALS:-}
      BACKUP_TO: ${BACKUP_TO:-}
      BACKUP_PASSPHRASE: ${BACKUP_PASSPHRASE:-}
      BACKUP_S3_REGION: ${BACKUP_S3_REGION:-}
      BACKUP_S3_ACCESS_KEY_ID: ${BACKUP_S3_ACCESS_KEY_ID:-}
      BACKUP_S3_SECRET_ACCESS_KEY: ${BACKUP_S3_SECRET_ACCESS_KEY:-}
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
