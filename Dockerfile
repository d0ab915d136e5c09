# Fakebook needs Node 20.19 or newer: pull again if the local image is older.
FROM node:20-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
# The native modules ship their binaries inside their packages, so no install script needs to run.
RUN npm ci --ignore-scripts --no-audit
COPY tsconfig.json ./
COPY scripts scripts
COPY src src
COPY public public
RUN npm run build && npm prune --omit=dev --ignore-scripts --no-audit \
  && find src -name '*.ts' -delete

FROM node:20-bookworm-slim
# Caddy runs only when DOMAIN is set, and ffmpeg only for video and sound.
RUN apt-get update && apt-get install --yes --no-install-recommends caddy ca-certificates ffmpeg \
  && rm -rf /var/lib/apt/lists/*
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY package.json LICENSE ./
# Only the Lua scripts are left in it.
COPY --from=build /app/src src
COPY views views
COPY public/icons public/icons
RUN chmod +x dist/cli.js && ln -s /app/dist/cli.js /usr/local/bin/fakebook \
  && mkdir /data && chown node:node /data

ENV NODE_ENV=production HOST=0.0.0.0 PORT=3000 DATA_DIR=/data
USER node
VOLUME /data
EXPOSE 3000 80 443
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:' + process.env.PORT + '/readyz').then((answer) => process.exit(answer.ok ? 0 : 1))"]
ENTRYPOINT ["fakebook"]
CMD ["serve"]
