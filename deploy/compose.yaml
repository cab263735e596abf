# The chart's stack on one host. new-env.sh writes its secrets. See docs/compose.md.
name: vitrine

x-parts:
  hardened: &hardened
    restart: unless-stopped
    read_only: true
    cap_drop: [ALL]
    security_opt: [no-new-privileges:true]
  vitrine: &vitrine
    <<: *hardened
    image: ${VITRINE_IMAGE:-vitrine:local}
    env_file: [{ path: settings.env, required: false }]
    # A volume and not a tmpfs: whole videos pass through it.
    volumes: [/tmp]
    stop_grace_period: 50s
    healthcheck:
      test: [CMD, node, -e, "fetch('http://127.0.0.1:9090/readyz').then((r) => process.exit(r.ok ? 0 : 1))"]
      start_period: 2m
  places: &places
    GALLERY_URL: ${GALLERY_URL:-http://localhost:8080}
    GALLERY_INTERNAL_TOKEN: ${INTERNAL_TOKEN:?run new-env.sh}
    GALLERY_PHOTO_STORAGE: s3://photos
    GALLERY_CACHE_STORAGE: s3://cache
    GALLERY_S3_ENDPOINT: http://s3:8333
  service: &service
    <<: *places
    GALLERY_OPS_PORT: '9090'
    GALLERY_CATALOG_ADDRESS: catalog:50051
    GALLERY_ACCESS_ADDRESS: access:50051
  mongodb: &mongodb
    GALLERY_MONGODB_URL: mongodb://vitrine:${MONGODB_PASSWORD:?run new-env.sh}@mongodb:27017/vitrine
  nats: &nats
    GALLERY_NATS_URL: nats://vitrine:${NATS_PASSWORD:?run new-env.sh}@nats:4222
  photos: &photos
    GALLERY_PHOTO_S3_ACCESS_KEY: photo
    GALLERY_PHOTO_S3_SECRET_KEY: ${PHOTO_SECRET_KEY:?run new-env.sh}
  cache: &cache
    GALLERY_CACHE_S3_ACCESS_KEY: cache
    GALLERY_CACHE_S3_SECRET_KEY: ${CACHE_SECRET_KEY:?run new-env.sh}

services:
  catalog:
    <<: *vitrine
    command: [service, catalog]
    environment:
      <<: [*service, *mongodb, *nats]
      GALLERY_SERVICE: catalog
    networks: [default, database]
  access:
    <<: *vitrine
    command: [service, access]
    environment:
      <<: [*service, *mongodb, *nats]
      GALLERY_SERVICE: access
    networks: [default, database]
  scanner:
    <<: *vitrine
    command: [service, scanner]
    environment:
      <<: [*service, *nats, *photos]
      GALLERY_SERVICE: scanner
      GALLERY_SCAN_INTERVAL: ${SCAN_INTERVAL:-900}
  resizer:
    <<: *vitrine
    command: [service, resizer]
    environment:
      <<: [*service, *nats, *photos, *cache]
      GALLERY_SERVICE: resizer
    # The resizer fits its work into this.
    mem_limit: ${RESIZER_MEMORY:-2g}
  export:
    <<: *vitrine
    command: [service, export]
    environment:
      <<: [*service, *photos, *cache]
      GALLERY_SERVICE: export
  gateway:
    <<: *vitrine
    command: [service, gateway]
    environment:
      <<: [*service, *nats, *photos, *cache]
      GALLERY_SERVICE: gateway
      GALLERY_DELIVERY: x-accel
      GALLERY_TRUSTED_PROXIES: '["uniquelocal"]'
      GALLERY_SCANNER_ADDRESS: scanner:50051
      GALLERY_RESIZER_ADDRESS: resizer:50051
      GALLERY_EXPORT_ADDRESS: export:50051
      GALLERY_API_URL: http://127.0.0.1:8080${GALLERY_PATH:-}
      GALLERY_API_TOKEN: ${API_TOKEN:?run new-env.sh}
      GALLERY_OIDC_CLIENT_SECRET: ${OIDC_CLIENT_SECRET:-}
      GALLERY_MAIL_ADDRESS: ${SMTP_URL:+mail:50051}
      GALLERY_BACKUP_STORAGE: ${BACKUP_STORAGE:-/backups}
    volumes: [/tmp, backups:/backups]
  mail:
    <<: *vitrine
    profiles: [mail]
    command: [service, mail]
    environment:
      <<: [*service, *mongodb, *cache]
      GALLERY_SERVICE: mail
      GALLERY_RESIZER_ADDRESS: resizer:50051
      GALLERY_SMTP_URL: ${SMTP_URL:-}
      GALLERY_MAIL_FROM: ${MAIL_FROM:-}
    networks: [default, database]

  nginx-config:
    <<: *vitrine
    build: { context: .., dockerfile: deploy/Dockerfile }
    restart: 'no'
    healthcheck: { disable: true }
    user: '101:101'
    command:
      - nginx-config
      - --listen=0.0.0.0:8080
      - --gateway=gateway:8080
      - --dir=/tmp/nginx
      - --output=/tmp/nginx/nginx.conf
      - --stdout-logs
      - --trust=${TRUSTED_PROXIES:-127.0.0.1}
    environment: *places
    volumes: [nginx:/tmp]
  nginx:
    <<: *hardened
    image: docker.io/nginxinc/nginx-unprivileged:1.30.4-alpine
    entrypoint: [nginx, -e, stderr, -c, /tmp/nginx/nginx.conf, -g, daemon off;]
    volumes: [nginx:/tmp]
    ports: ['${LISTEN:-127.0.0.1:8080}:8080']
    # nginx looks these names up when it starts.
    depends_on:
      nginx-config: { condition: service_completed_successfully, restart: true }
      gateway: { condition: service_started, restart: true }
      s3: { condition: service_started, restart: true }

  mongodb:
    image: docker.io/library/mongo:7.0.41
    restart: unless-stopped
    user: mongodb
    entrypoint: [sh, /files/mongodb.sh]
    stop_grace_period: 60s
    environment:
      HOME: /tmp
      ROOT_PASSWORD: ${MONGODB_ROOT_PASSWORD:?run new-env.sh}
      PASSWORD: ${MONGODB_PASSWORD}
    volumes: [mongodb:/data/db, ../charts/vitrine/files:/files:ro]
    networks: [database]
  nats:
    <<: *hardened
    image: docker.io/library/nats:2.14.5-alpine
    entrypoint: [nats-server, --config, /files/nats.conf]
    environment:
      QUOTED_PASSWORD: '"${NATS_PASSWORD}"'
    volumes: [nats:/data, ../charts/vitrine/files:/files:ro]
  seaweedfs:
    image: docker.io/chrislusf/seaweedfs:4.48
    # s3 reaches it by a socket. Joining s3's network would fail after a reboot, if Docker started this one first.
    network_mode: none
    restart: unless-stopped
    entrypoint: [sh, /files/seaweedfs.sh]
    stop_grace_period: 60s
    environment:
      PHOTO_BUCKET: photos
      CACHE_BUCKET: cache
      PHOTO_ACCESS_KEY: photo
      PHOTO_SECRET_KEY: ${PHOTO_SECRET_KEY}
      CACHE_ACCESS_KEY: cache
      CACHE_SECRET_KEY: ${CACHE_SECRET_KEY}
      UPLOAD_ACCESS_KEY: upload
      UPLOAD_SECRET_KEY: ${UPLOAD_SECRET_KEY:?run new-env.sh}
    volumes: [s3:/data, sockets:/sockets, ../charts/vitrine/files:/files:ro]
  s3:
    <<: *hardened
    image: docker.io/nginxinc/nginx-unprivileged:1.30.4-alpine
    entrypoint: [nginx, -e, stderr, -c, /files/s3-front.conf, -g, daemon off;]
    ports: ['127.0.0.1:8333:8333']
    tmpfs: [/tmp]
    volumes: [sockets:/sockets, ../charts/vitrine/files:/files:ro]

networks:
  default: {}
  database: { internal: true }

volumes:
  backups: {}
  mongodb: {}
  nats: {}
  nginx: {}
  s3: {}
  sockets: {}
