# docker build -f deploy/Dockerfile -t vitrine .
# Any Debian or Alpine image with Node.js 20.19 or later will do.
ARG BASE_IMAGE=docker.io/library/node:22-bookworm-slim

FROM ${BASE_IMAGE} AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM ${BASE_IMAGE}
RUN if command -v apk >/dev/null; then \
      apk add --no-cache ca-certificates ffmpeg tini; \
    else \
      apt-get update && apt-get install -y --no-install-recommends ca-certificates ffmpeg tini \
      && rm -rf /var/lib/apt/lists/*; \
    fi \
    && mkdir /data /backups && chown 1000:1000 /data /backups \
    && ln -s /app/dist/cli/main.js /usr/local/bin/vitrine
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/package.json /app/LICENSE ./
COPY --from=build /app/protos protos
COPY --from=build /app/dist dist

# With fewer arenas, glibc gives back the memory that decoding photos frees.
ENV NODE_ENV=production MALLOC_ARENA_MAX=2 GALLERY_HOST=0.0.0.0 GALLERY_DATA=/data
USER 1000:1000
EXPOSE 8080
# tini reaps what a decoder that was killed leaves behind.
ENTRYPOINT ["tini", "--", "vitrine"]
CMD ["serve"]
