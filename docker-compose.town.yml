# The larger set-up: several web processes, a worker, and a Redis that fails over. See docs/scaling.md.
#   docker compose -f docker-compose.town.yml up -d
# On one machine it outlives any one Redis container, but not the machine.

x-settings: &settings
  REDIS_SENTINELS: sentinel-1:26379,sentinel-2:26379,sentinel-3:26379
  REDIS_SENTINEL_NAME: fakebook
  REDIS_WAIT: ${REDIS_WAIT:-}
  # With no S3_URL, photos go to the volume that the web and the worker share.
  S3_URL: ${S3_URL:-}
  S3_REGION: ${S3_REGION:-}
  S3_ACCESS_KEY_ID: ${S3_ACCESS_KEY_ID:-}
  S3_SECRET_ACCESS_KEY: ${S3_SECRET_ACCESS_KEY:-}
  SITE_NAME: ${SITE_NAME:-}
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
  METRICS_TOKEN: ${METRICS_TOKEN:-}
  NIGHTLY_BACKUPS: ${NIGHTLY_BACKUPS:-}
  KEEP_ORIGINALS: ${KEEP_ORIGINALS:-}
  BACKUP_TO: ${BACKUP_TO:-}
  BACKUP_PASSPHRASE: ${BACKUP_PASSPHRASE:-}
  BACKUP_S3_REGION: ${BACKUP_S3_REGION:-}
  BACKUP_S3_ACCESS_KEY_ID: ${BACKUP_S3_ACCESS_KEY_ID:-}
  BACKUP_S3_SECRET_ACCESS_KEY: ${BACKUP_S3_SECRET_ACCESS_KEY:-}
  DELETION_GRACE_DAYS: ${DELETION_GRACE_DAYS:-}

x-fakebook: &fakebook
  build: .
  init: true
  restart: unless-stopped
  networks: [default, redis]
  volumes:
    - town-files:/data
  depends_on:
    sentinel-1: { condition: service_healthy }
    sentinel-2: { condition: service_healthy }
    sentinel-3: { condition: service_healthy }

# Redis and Sentinel record a failover in their configuration, so the file is written once and kept in the volume.
x-redis: &redis
  image: redis:7-alpine
  restart: unless-stopped
  command:
    - sh
    - -c
    - |
      [ -f /data/redis.conf ] || printf '%s\n' "$$CONFIG" "$$ROLE" > /data/redis.conf
      exec docker-entrypoint.sh redis-server /data/redis.conf $$FLAGS
  healthcheck:
    # While it loads its data, Redis answers with an error that redis-cli does not count as a failure.
    test: redis-cli -p $${REDIS_PORT:-6379} ping | grep -q PONG
    interval: 2s
    timeout: 2s
    retries: 60

x-master: &master
  CONFIG: |
    protected-mode no
    appendonly yes
    appendfsync everysec
    save ""
    maxmemory-policy noeviction
    zset-max-listpack-entries 256

x-replica: &replica
  <<: *master
  ROLE: replicaof ${REDIS_NETWORK:-172.29.84}.11 6379

x-sentinel: &sentinel
  <<: *redis
  environment:
    FLAGS: --sentinel
    REDIS_PORT: 26379
    CONFIG: |
      port 26379
      sentinel monitor fakebook ${REDIS_NETWORK:-172.29.84}.11 6379 2
      sentinel down-after-milliseconds fakebook 5000
      sentinel failover-timeout fakebook 30000
  depends_on:
    redis-1: { condition: service_healthy }
    redis-2: { condition: service_healthy }
    redis-3: { condition: service_healthy }

services:
  web:
    <<: *fakebook
    command: serve
    ports:
      - "${FAKEBOOK_BIND:-127.0.0.1}:${PORT:-3000}:${PORT:-3000}"
    environment:
      <<: *settings
      PORT: ${PORT:-3000}
      WORKERS: ${WORKERS:-4}
      JOBS: "off"

  worker:
    <<: *fakebook
    command: worker
    environment: *settings
    # The image's check asks for a page, and a worker serves none.
    healthcheck:
      disable: true

  # Addresses are fixed: Docker forgets a stopped container's name just when the Sentinels need it.
  redis-1:
    <<: *redis
    environment: *master
    volumes: ["redis-1:/data"]
    networks: { redis: { ipv4_address: "${REDIS_NETWORK:-172.29.84}.11" } }

  redis-2:
    <<: *redis
    environment: *replica
    volumes: ["redis-2:/data"]
    networks: { redis: { ipv4_address: "${REDIS_NETWORK:-172.29.84}.12" } }

  redis-3:
    <<: *redis
    environment: *replica
    volumes: ["redis-3:/data"]
    networks: { redis: { ipv4_address: "${REDIS_NETWORK:-172.29.84}.13" } }

  sentinel-1:
    <<: *sentinel
    volumes: ["sentinel-1:/data"]
    networks: { redis: { ipv4_address: "${REDIS_NETWORK:-172.29.84}.21" } }

  sentinel-2:
    <<: *sentinel
    volumes: ["sentinel-2:/data"]
    networks: { redis: { ipv4_address: "${REDIS_NETWORK:-172.29.84}.22" } }

  sentinel-3:
    <<: *sentinel
    volumes: ["sentinel-3:/data"]
    networks: { redis: { ipv4_address: "${REDIS_NETWORK:-172.29.84}.23" } }

networks:
  redis:
    internal: true
    ipam:
      config:
        - subnet: ${REDIS_NETWORK:-172.29.84}.0/24
          # Keeps the web and the worker off the fixed addresses.
          ip_range: ${REDIS_NETWORK:-172.29.84}.128/25

volumes:
  town-files:
  redis-1:
  redis-2:
  redis-3:
  sentinel-1:
  sentinel-2:
  sentinel-3:
