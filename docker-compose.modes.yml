# Part of docker-compose.yml, which picks one of these by whether DOMAIN and TRUST_PROXY are set.
services:
  http: &http
    command: ${FAKEBOOK_COMMAND:-demo --in-place}
    ports:
      - "${FAKEBOOK_BIND:-127.0.0.1}:${PORT:-3000}:${PORT:-3000}"
    environment:
      # The demo keeps to its own prefix, so its sample accounts never reach a real network.
      # Fakebook leaves the command's options out of it.
      REDIS_PREFIX: "${FAKEBOOK_COMMAND:-demo}:"

  https:
    command: ${FAKEBOOK_COMMAND:-serve}
    ports:
      - "${HTTP_PORT:-80}:${HTTP_PORT:-80}"
      - "${HTTPS_PORT:-443}:${HTTPS_PORT:-443}"
    environment:
      REDIS_PREFIX: "${FAKEBOOK_COMMAND:-serve}:"

  # Your own proxy has ports 80 and 443.
  http-proxied: *http
  https-proxied: *http
